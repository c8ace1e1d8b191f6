#pragma once

#include "blocks/uncompressed/plain.h"
#include "core/channel_layout.h"

/// Uncompressed formats that hold the same values in other places of the texel, for containers that name only some.
namespace texscope {

/// The bit fields of a texel. Empty for compressed formats, and for those whose texels share bits.
[[nodiscard]] std::vector<Component> fieldsOf(const BlockFormat& format);

struct StandIn {
    const BlockFormat* format = nullptr;
    /// For each channel of the original, the channel of `format` that holds it.
    Swizzle places = kNoSwizzle;
};

/// Every format of the table that has each field of `format` at the same width and type. Its further fields get what
/// a GPU reads for a missing channel.
[[nodiscard]] std::vector<StandIn> standInsFor(const BlockFormat& format);

/// `standIn` must be one of those for the format of `texels`.
[[nodiscard]] BlockImage repacked(const BlockView& texels, const StandIn& standIn);

} // namespace texscope
