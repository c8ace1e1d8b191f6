#pragma once

#include "document/reading/document_builder.h"
#include "payload/block_stream.h"

/// What .basis and KTX2 share for XUASTC, XUBC7 and UASTC HDR 6×6, whose slices each decode alone to GPU blocks.
namespace texscope {

/// Null for a codec whose slices are plain blocks.
[[nodiscard]] const BlockStreamCodec* blockStreamCodecOf(UniversalCodec codec);

/// Lists each slice's own header and streams in the structure, claims the bytes of the slices, and gives the document
/// a payload that decodes them. It comes last: the document must have its slices, its `universal` and its native
/// format, which becomes the sRGB profile of ASTC if the slices ask for that.
void attachBlockStreams(DocumentBuilder& builder);

} // namespace texscope
