#pragma once

#include "blocks/astc/layout.h"
#include "blocks/astc/partitions.h"

namespace texscope::astc {

/// The two colours of each partition.
using Endpoints = std::array<std::array<Rgba, 2>, 4>;

/// A flat LDR block of any size, decoded as far as the blend of its endpoints.
struct UnpackedBlock {
    /// A void extent, or an illegal block. Both endpoints are its colour, and all its weights are 0.
    bool isSolid = false;
    Layout layout{};
    RangeIndex endpointRange = 0;
    Endpoints endpoints{};
    Pattern partitionOf{};
    std::array<Pattern, 2> weights{}; ///< Out of 64: by plane, and then by texel like `partitionOf`.

    [[nodiscard]] bool hasOneLine() const {
        return layout.partitions == 1 && layout.secondPlaneChannel == kNoSecondPlane;
    }
};

[[nodiscard]] UnpackedBlock unpack(Bits128 bits, Extent size);

/// The `decodeRows` of the flat LDR formats, in the linear profile and in the sRGB one.
void decodeLinearRows(const BlockView& blocks, RowRange blockRows, TexelStrip out);
void decodeSrgbRows(const BlockView& blocks, RowRange blockRows, TexelStrip out);

// The steps that do not depend on a block's size are in decode.cpp.

/// Section "LDR Endpoint Decoding". `v` holds the mode's widened values, named as they are there.
[[nodiscard]] std::array<Rgba, 2> decodeEndpoints(unsigned mode, std::array<int, 8>& v);
/// Gives the range that the endpoints are stored in, or nothing if the block is illegal.
std::optional<RangeIndex> readEndpoints(Bits128 bits, const Layout& layout, Endpoints& endpoints);
[[nodiscard]] Rgba decodeVoidExtent(Bits128 bits);

} // namespace texscope::astc
