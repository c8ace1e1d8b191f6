#pragma once

#include "document/reading/document_builder.h"

namespace texscope::pvr {

/// For each stored face of a cubemap, its place in the usual order: +X, −X, +Y, −Y, +Z, −Z.
using FaceOrder = std::array<uint32_t, 6>;
inline constexpr FaceOrder kUsualFaceOrder = {0, 1, 2, 3, 4, 5};

/// What version 3's metadata says that bears on reading the texels.
struct Metadata {
    FaceOrder faceOrder = kUsualFaceOrder;
    /// Set if it gives the channels different kinds of number, such as signed and unsigned.
    std::optional<ByteRange> mixedChannelTypes;
};

/// Lists the entries of `section`, which the file holds whole, and gives the document its orientation.
[[nodiscard]] Metadata readMetadata(DocumentBuilder& builder, ByteRange section, std::endian order,
                                    size_t channelCount);

} // namespace texscope::pvr
