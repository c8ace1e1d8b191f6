#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

/// A texture file that stands for one image of a larger document.
struct EmbeddedTexture {
    std::string name;
    Result<std::shared_ptr<const Document>> document;
    /// Where its bytes start, if the file holds them as they are.
    std::optional<uint64_t> offset;
    /// The place in the file that names it, at which its findings point if it has no `offset`.
    ByteRange reference;

    /// Turns a range of the texture into one of the file that holds it.
    [[nodiscard]] ByteRange inFile(ByteRange range) const {
        return offset ? ByteRange{*offset, range.offset}.following(range.length) : reference;
    }
};

/// Gives the document each texture's fields, regions, findings and first image, and a payload that decodes through
/// them.
void adoptEmbeddedTextures(DocumentBuilder& builder, std::vector<EmbeddedTexture> textures);

} // namespace texscope
