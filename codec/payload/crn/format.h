#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

namespace texscope::crn {

/// The two incompatible bitstreams that share the CRN header.
enum class Bitstream : uint8_t { Binomial, Unity };

enum class ColorKind : uint8_t {
    None,
    Dxt,
    EtcHalves, ///< Each half of a block has an endpoint.
    EtcWhole,  ///< One endpoint a block: ETC1S.
};

/// A value of the header's format field.
struct Format {
    std::string_view name;
    const BlockFormat* blocks; ///< Null for DXT3, which has a number but no bitstream.
    ColorKind color;
    uint8_t alphaParts; ///< Eight-byte parts that come from the alpha palettes; they precede the colour part.
    ChannelLayout layout{};

    [[nodiscard]] bool isEtc() const { return color == ColorKind::EtcHalves || color == ColorKind::EtcWhole; }
    [[nodiscard]] unsigned parts() const { return alphaParts + (color == ColorKind::None ? 0U : 1U); }
};

/// Null for a number that names no format.
[[nodiscard]] const Format* findFormat(uint64_t number);

} // namespace texscope::crn
