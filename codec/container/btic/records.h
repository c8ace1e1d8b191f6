#pragma once

#include "document/reading/field_reader.h"
#include "payload/btic/header.h"

/// The lumps that have fields (BTIC1 specification, "TagLayer", "CompLayer" and "BTIC1 Image").
namespace texscope::btic {

enum ImageFlag : uint8_t { kIntraFrame = 1, kPredictedFrame = 2 };

inline constexpr unsigned kLayerNameBytes = 32;
inline constexpr unsigned kComponentNameBytes = 8;

struct LayerRecord {
    std::string name;
    uint32_t id = 0;
    uint32_t flags = 0;
};

[[nodiscard]] LayerRecord readTagLayer(FieldReader& reader);
[[nodiscard]] LayerRecord readCompLayer(FieldReader& reader);
/// A CLID is a CompLayer without the name.
[[nodiscard]] LayerRecord readClid(FieldReader& reader);
[[nodiscard]] Header readImageHeader(FieldReader& reader);

[[nodiscard]] std::string labelOf(const Header& header);

} // namespace texscope::btic
