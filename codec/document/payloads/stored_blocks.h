#pragma once

#include "document/format_codes/format_codes.h"
#include "document/payload.h"
#include "document/reading/document_builder.h"

/// What the containers share whose slices are GPU blocks as they are.
namespace texscope {

/// Gives the document the format, its name unless it has one, and what the name says of colour and channels.
void adoptFormat(Document& document, const NamedFormat& named);

/// The images of one level, or of one layer or face of it, which follow each other.
struct StoredImages {
    uint32_t level = 0;
    uint32_t firstImage = 0;
    uint32_t layers = 1;     ///< Faces count as layers. Each has the depth of the level.
    uint64_t imageBytes = 0; ///< With any padding. A block of three dimensions holds several images in these.
    /// Where they start, or all of their supercompressed stream.
    ByteRange place;
    Compression compression = Compression::None;
    ByteRange entry{}; ///< The record that describes them.
};

/// Checks the number of surfaces in all levels against the limit. Faces count as layers.
Status checkSurfaceCount(const Document& document, uint64_t layers);

/// How many blocks deep a level is, which is how many times `imageBytes` each of its layers takes.
[[nodiscard]] uint32_t blockLayersAt(const Document& document, uint32_t level);

/// Adds a slice and a surface for each image, of the document's native format. Returns their plain bytes.
uint64_t addStoredImages(DocumentBuilder& builder, const StoredImages& images);

struct StoredLayout {
    /// Rows of texels may be padded, and so share out their slice's length evenly.
    bool padsRows = false;
    /// The size of the words that are big-endian; 1 for none.
    uint32_t swappedBytes = 1;
    /// Whether the format code is an sRGB one, in a container that has a mark apart from that.
    std::optional<bool> hasSrgbCode{};
};

/// Gives the document a payload that reads its slices as blocks of its native format. It comes last, because ASTC's
/// profile is chosen here, from the blocks and from whether the document is sRGB.
void attachStoredBlocks(DocumentBuilder& builder, StoredLayout layout = {});

/// For a surface of which only the first `presentBytes` are known, the state of each block, or of each 4×4 group of
/// uncompressed texels: `survivors` if all its bytes are there, and otherwise lost.
[[nodiscard]] std::vector<BlockState> statesOfPrefix(const BlockView& blocks, uint64_t presentBytes,
                                                     BlockState survivors);

} // namespace texscope
