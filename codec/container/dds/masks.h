#pragma once

#include "document/format_codes/format_codes.h"

namespace texscope::dds {

/// How the bits under the masks are meant.
enum class MaskKind : uint8_t {
    Color,
    Grey,             ///< The red mask is that of the luminance.
    Signed,           ///< Direct3D 9's bump maps.
    BumpAndLuminance, ///< Red and green are signed, and blue is not.
};

/// An uncompressed texel as the old header describes it. A channel that it lacks has the mask 0.
struct MaskedTexel {
    uint64_t bitCount = 0;
    std::array<uint32_t, 4> masks{};
    MaskKind kind = MaskKind::Color;

    bool operator==(const MaskedTexel&) const = default;
};

/// Without a format unless the masks are runs of bits that lie apart, inside a texel of one to four whole bytes.
[[nodiscard]] NamedFormat formatOfMasks(const MaskedTexel& texel);

} // namespace texscope::dds
