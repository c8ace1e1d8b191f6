#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

/// A texture file that stands for one image of a larger document.
struct EmbeddedTexture {
    std::string name;
    Result<std::shared_ptr<const Document>> document;
    /// Where its bytes start, if the file holds them as they are.
    std::optional<uint64_t> offset;
    /// What its findings point at otherwise.
    ByteRange mention;

    [[nodiscard]] ByteRange inFile(ByteRange range) const {
        return offset ? ByteRange{ByteRange{*offset, range.offset}.end(), range.length} : mention;
    }
};

/// Gives the document each part's fields, regions, findings and first image, and a payload that decodes through them.
void adoptParts(DocumentBuilder& builder, std::vector<EmbeddedTexture> parts);

} // namespace texscope
