#include "container/gltf/slots.h"

#include <array>

namespace texscope::gltf {
namespace {

using enum Reading;

/// From glTF 2.0, section 3.9, and from the specification of the extension that each row names.
constexpr auto kSlots = std::to_array<Slot>({
    {"", "normalTexture", Data},
    {"", "occlusionTexture", Data},
    {"", "emissiveTexture", Color},
    {"pbrMetallicRoughness", "baseColorTexture", Color},
    {"pbrMetallicRoughness", "metallicRoughnessTexture", Data},
    {"KHR_materials_anisotropy", "anisotropyTexture", Data},
    {"KHR_materials_clearcoat", "clearcoatTexture", Data},
    {"KHR_materials_clearcoat", "clearcoatRoughnessTexture", Data},
    {"KHR_materials_clearcoat", "clearcoatNormalTexture", Data},
    {"KHR_materials_diffuse_transmission", "diffuseTransmissionTexture", Alpha},
    {"KHR_materials_diffuse_transmission", "diffuseTransmissionColorTexture", Color},
    {"KHR_materials_iridescence", "iridescenceTexture", Data},
    {"KHR_materials_iridescence", "iridescenceThicknessTexture", Data},
    {"KHR_materials_pbrSpecularGlossiness", "diffuseTexture", Color},
    {"KHR_materials_pbrSpecularGlossiness", "specularGlossinessTexture", Color},
    {"KHR_materials_sheen", "sheenColorTexture", Color},
    {"KHR_materials_sheen", "sheenRoughnessTexture", Alpha},
    {"KHR_materials_specular", "specularTexture", Alpha},
    {"KHR_materials_specular", "specularColorTexture", Color},
    {"KHR_materials_transmission", "transmissionTexture", Data},
    {"KHR_materials_volume", "thicknessTexture", Data},
    {"ADOBE_materials_clearcoat_specular", "clearcoatSpecularTexture", Data},
    {"ADOBE_materials_clearcoat_tint", "clearcoatTintTexture", Color},
    {"VRMC_materials_mtoon", "shadeMultiplyTexture", Color},
    {"VRMC_materials_mtoon", "shadingShiftTexture", Data},
    {"VRMC_materials_mtoon", "matcapTexture", Color},
    {"VRMC_materials_mtoon", "rimMultiplyTexture", Color},
    {"VRMC_materials_mtoon", "outlineWidthMultiplyTexture", Data},
    {"VRMC_materials_mtoon", "uvAnimationMaskTexture", Data},
});

} // namespace

const Slot* findSlot(std::string_view owner, std::string_view name) {
    for (const Slot& slot : kSlots) {
        if (slot.owner == owner && slot.name == name)
            return &slot;
    }
    return nullptr;
}

} // namespace texscope::gltf
