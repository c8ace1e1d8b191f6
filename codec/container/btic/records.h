#pragma once

#include "document/reading/field_reader.h"
#include "payload/btic/header.h"

/// The lumps that have fields.
namespace texscope::btic {

enum ImageFlag : uint8_t { kIntraFrame = 1, kPredictedFrame = 2 };

struct LayerRecord {
    std::string name;
    uint32_t id = 0;
    uint32_t flags = 0;
};

[[nodiscard]] LayerRecord readTagLayer(FieldReader& reader);
/// A CLID is the same without the name.
[[nodiscard]] LayerRecord readComponent(FieldReader& reader, bool hasName);
[[nodiscard]] Header readImageHeader(FieldReader& reader);

[[nodiscard]] std::string labelOf(const Header& header);

} // namespace texscope::btic
