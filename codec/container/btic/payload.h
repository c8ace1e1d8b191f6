#pragma once

#include "document/format_codes/format_codes.h"
#include "document/reading/document_builder.h"
#include "payload/btic/header.h"

namespace texscope::btic {

struct DataLump {
    ByteBuffer content;
    bool isDeflated = false;
};

struct StoredImage {
    Header header;
    DataLump commands{};
    DataLump literals{};
    /// The image that a P-frame starts from.
    std::optional<uint32_t> reference{};
};

/// What an image decodes to, if its header passes `check`.
[[nodiscard]] NamedFormat formatOf(const Header& header);

/// `images` are the document's, in order.
void attachPayload(DocumentBuilder& builder, std::vector<StoredImage> images);

} // namespace texscope::btic
