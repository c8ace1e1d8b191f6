#include "container/gltf/slots.h"

#include <array>

namespace texscope::gltf {
namespace {

using enum SlotContent;

/// From glTF 2.0, section 3.9, and from the specification of the extension that each row names.
constexpr auto kSlots = std::to_array<Slot>({
    {.owner = "", .name = "normalTexture", .content = Data},
    {.owner = "", .name = "occlusionTexture", .content = Data},
    {.owner = "", .name = "emissiveTexture", .content = Color},
    {.owner = "pbrMetallicRoughness", .name = "baseColorTexture", .content = Color},
    {.owner = "pbrMetallicRoughness", .name = "metallicRoughnessTexture", .content = Data},
    {.owner = "KHR_materials_anisotropy", .name = "anisotropyTexture", .content = Data},
    {.owner = "KHR_materials_clearcoat", .name = "clearcoatTexture", .content = Data},
    {.owner = "KHR_materials_clearcoat", .name = "clearcoatRoughnessTexture", .content = Data},
    {.owner = "KHR_materials_clearcoat", .name = "clearcoatNormalTexture", .content = Data},
    {.owner = "KHR_materials_diffuse_transmission", .name = "diffuseTransmissionTexture", .content = Alpha},
    {.owner = "KHR_materials_diffuse_transmission", .name = "diffuseTransmissionColorTexture", .content = Color},
    {.owner = "KHR_materials_iridescence", .name = "iridescenceTexture", .content = Data},
    {.owner = "KHR_materials_iridescence", .name = "iridescenceThicknessTexture", .content = Data},
    {.owner = "KHR_materials_pbrSpecularGlossiness", .name = "diffuseTexture", .content = Color},
    {.owner = "KHR_materials_pbrSpecularGlossiness", .name = "specularGlossinessTexture", .content = Color},
    {.owner = "KHR_materials_sheen", .name = "sheenColorTexture", .content = Color},
    {.owner = "KHR_materials_sheen", .name = "sheenRoughnessTexture", .content = Alpha},
    {.owner = "KHR_materials_specular", .name = "specularTexture", .content = Alpha},
    {.owner = "KHR_materials_specular", .name = "specularColorTexture", .content = Color},
    {.owner = "KHR_materials_transmission", .name = "transmissionTexture", .content = Data},
    {.owner = "KHR_materials_volume", .name = "thicknessTexture", .content = Data},
    {.owner = "ADOBE_materials_clearcoat_specular", .name = "clearcoatSpecularTexture", .content = Data},
    {.owner = "ADOBE_materials_clearcoat_tint", .name = "clearcoatTintTexture", .content = Color},
    {.owner = "VRMC_materials_mtoon", .name = "shadeMultiplyTexture", .content = Color},
    {.owner = "VRMC_materials_mtoon", .name = "shadingShiftTexture", .content = Data},
    {.owner = "VRMC_materials_mtoon", .name = "matcapTexture", .content = Color},
    {.owner = "VRMC_materials_mtoon", .name = "rimMultiplyTexture", .content = Color},
    {.owner = "VRMC_materials_mtoon", .name = "outlineWidthMultiplyTexture", .content = Data},
    {.owner = "VRMC_materials_mtoon", .name = "uvAnimationMaskTexture", .content = Data},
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
