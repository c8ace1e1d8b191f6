#include "container/gltf/model.h"

#include "core/text.h"

#include <nlohmann/json.hpp>

namespace texscope::gltf {
namespace {

using Json = nlohmann::json;

constexpr const char* kExtension = "KHR_texture_basisu";

/// A member that is absent, or of something that is no object, is null.
const Json& member(const Json& object, const char* key) {
    static const Json null;
    const auto found = object.find(key);
    return found != object.end() ? *found : null;
}

Index numberOf(const Json& value) {
    return value.is_number_unsigned() ? Index(value.get<uint64_t>()) : std::nullopt;
}

std::string textOf(const Json& value) {
    return value.is_string() ? value.get<std::string>() : std::string();
}

template <class Read>
auto listOf(const Json& list, const Read& read) {
    std::vector<decltype(read(list))> items;
    for (size_t i = 0; list.is_array() && i < list.size(); ++i)
        items.push_back(read(list[i]));
    return items;
}

/// Extensions bring their own slots, whose names all end alike.
void findUses(const Json& part, std::vector<Texture>& textures, int depth) {
    constexpr int kDeepestSlot = 4;
    for (auto entry = part.begin(); part.is_structured() && depth < kDeepestSlot && entry != part.end(); ++entry) {
        const std::string slot = part.is_object() ? entry.key() : "";
        const Index texture = numberOf(member(*entry, "index"));
        const bool isColor = slot.ends_with("ColorTexture") || slot == "emissiveTexture" || slot == "diffuseTexture" ||
                             slot == "specularGlossinessTexture";
        if (!slot.ends_with("Texture") || !texture || *texture >= textures.size())
            findUses(*entry, textures, depth + (slot == "extras" ? kDeepestSlot : 1));
        else if (std::string& use = isColor ? textures[*texture].colorUse : textures[*texture].dataUse; use.empty())
            use = printable(asBytes(slot), 64);
    }
}

Model modelOf(const Json& root) {
    const auto lists = [&](const char* key) {
        return std::ranges::count(listOf(member(root, key), textOf), kExtension) != 0;
    };
    Model model{textOf(member(member(root, "asset"), "version")), textOf(member(member(root, "asset"), "generator")),
                lists("extensionsUsed"), lists("extensionsRequired")};
    model.images = listOf(member(root, "images"), [](const Json& j) {
        return ImageEntry{textOf(member(j, "name")), textOf(member(j, "uri")), textOf(member(j, "mimeType")),
                          numberOf(member(j, "bufferView"))};
    });
    model.views = listOf(member(root, "bufferViews"), [](const Json& j) {
        return BufferView{
            numberOf(member(j, "buffer")),
            {numberOf(member(j, "byteOffset")).value_or(0), numberOf(member(j, "byteLength")).value_or(0)}};
    });
    model.bufferUris = listOf(member(root, "buffers"), [](const Json& j) { return textOf(member(j, "uri")); });
    model.samplers = listOf(member(root, "samplers"), [](const Json& j) {
        return Sampler{numberOf(member(j, "minFilter")), numberOf(member(j, "wrapS")), numberOf(member(j, "wrapT"))};
    });
    model.textures = listOf(member(root, "textures"), [](const Json& j) {
        return Texture{numberOf(member(j, "sampler")), numberOf(member(j, "source")),
                       numberOf(member(member(member(j, "extensions"), kExtension), "source"))};
    });
    findUses(member(root, "materials"), model.textures, 0);
    return model;
}

} // namespace

Result<Model> parseModel(Bytes file, ByteRange place) {
    const std::string_view text = asText(clip(file, place));
    try {
        return modelOf(Json::parse(text.begin(), text.end()));
    } catch (const Json::parse_error& error) {
        const std::string_view what = error.what();
        const size_t at = std::min<size_t>(std::max<size_t>(error.byte, 1) - 1, text.size());
        return damaged("gltf-json", "the JSON has a " + printable(asBytes(what.substr(what.find("] ") + 2)), 200),
                       {place.offset + at, at < text.size() ? 1U : 0U});
    } catch (const Json::exception&) {
        return damaged("gltf-json", "the JSON holds a number that is out of range", place);
    }
}

} // namespace texscope::gltf
