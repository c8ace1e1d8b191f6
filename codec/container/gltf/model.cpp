#include "container/gltf/model.h"

#include "container/recognition/wide_text.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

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

/// An integer may be written as 64.0 or 6.4e1 (glTF 2.0, "JSON Encoding").
Index numberOf(const Json& value) {
    constexpr double kLargestExact = 0x1p53;
    if (value.is_number_unsigned())
        return value.get<uint64_t>();
    const double number = value.is_number() ? value.get<double>() : -1;
    if (number < 0 || number > kLargestExact || number != std::floor(number))
        return std::nullopt;
    return static_cast<uint64_t>(number);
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

/// `owner` is the key of `object` in its material, as in `Slot`.
void addUsesOfObject(std::string_view owner, const Json& object, std::vector<Texture>& textures) {
    for (auto entry = object.begin(); object.is_object() && entry != object.end(); ++entry) {
        const Slot* slot = findSlot(owner, entry.key());
        const Index texture = numberOf(member(*entry, "index"));
        if (slot == nullptr || !texture || *texture >= textures.size())
            continue;
        std::vector<const Slot*>& uses = textures[*texture].uses;
        if (std::ranges::find(uses, slot) == uses.end())
            uses.push_back(slot);
    }
}

void addUsesOfMaterial(const Json& material, std::vector<Texture>& textures) {
    addUsesOfObject("", material, textures);
    addUsesOfObject("pbrMetallicRoughness", member(material, "pbrMetallicRoughness"), textures);
    const Json& extensions = member(material, "extensions");
    for (auto extension = extensions.begin(); extensions.is_object() && extension != extensions.end(); ++extension)
        addUsesOfObject(extension.key(), *extension, textures);
}

ImageEntry imageOf(const Json& image) {
    return {.name = textOf(member(image, "name")),
            .uri = textOf(member(image, "uri")),
            .mimeType = textOf(member(image, "mimeType")),
            .view = numberOf(member(image, "bufferView"))};
}

BufferView viewOf(const Json& view) {
    return {
        .buffer = numberOf(member(view, "buffer")),
        .range = {numberOf(member(view, "byteOffset")).value_or(0), numberOf(member(view, "byteLength")).value_or(0)}};
}

Sampler samplerOf(const Json& sampler) {
    return {.minFilter = numberOf(member(sampler, "minFilter")),
            .wrapS = numberOf(member(sampler, "wrapS")),
            .wrapT = numberOf(member(sampler, "wrapT"))};
}

Texture textureOf(const Json& texture) {
    const Json& extension = member(member(texture, "extensions"), kExtension);
    return {.sampler = numberOf(member(texture, "sampler")),
            .fallback = numberOf(member(texture, "source")),
            .ktx2Image = numberOf(member(extension, "source"))};
}

Model modelOf(const Json& root) {
    const auto listsExtension = [&](const char* key) {
        return std::ranges::count(listOf(member(root, key), textOf), kExtension) != 0;
    };
    const Json& asset = member(root, "asset");
    Model model{.version = textOf(member(asset, "version")),
                .generator = textOf(member(asset, "generator")),
                .usesExtension = listsExtension("extensionsUsed"),
                .requiresExtension = listsExtension("extensionsRequired")};
    model.images = listOf(member(root, "images"), imageOf);
    model.views = listOf(member(root, "bufferViews"), viewOf);
    model.bufferUris =
        listOf(member(root, "buffers"), [](const Json& buffer) { return textOf(member(buffer, "uri")); });
    model.samplers = listOf(member(root, "samplers"), samplerOf);
    model.textures = listOf(member(root, "textures"), textureOf);
    for (const Json& material : member(root, "materials"))
        addUsesOfMaterial(material, model.textures);
    return model;
}

} // namespace

Result<Model> parseModel(Bytes file, ByteRange place) {
    const Bytes stored = clip(file, place);
    const std::optional<WideEncoding> wide = wideEncodingOf(stored);
    const ByteBuffer converted = wide ? toUtf8(stored, *wide) : ByteBuffer();
    const std::string_view text = asText(wide ? Bytes(converted) : stored);
    try {
        return modelOf(Json::parse(text.begin(), text.end()));
    } catch (const Json::parse_error& error) {
        const std::string_view what = error.what();
        const size_t at = std::min<size_t>(std::max<size_t>(error.byte, 1) - 1, text.size());
        const ByteRange spot = wide ? place : ByteRange{place.offset + at, at < text.size() ? 1U : 0U};
        if (what.find("ill-formed UTF-8") != std::string_view::npos)
            return damaged(
                FindingCode::GltfEncoding,
                "the JSON has a character that is not in UTF-8, so it was probably saved in a code page such "
                "as Windows-1252",
                spot);
        // The library's message begins with its own number for the error, in brackets.
        constexpr size_t kMostBytesQuoted = 200;
        const std::string_view reason = what.substr(what.find("] ") + 2);
        return damaged(FindingCode::GltfJson, "the JSON has a " + printable(asBytes(reason), kMostBytesQuoted), spot);
    } catch (const Json::exception&) {
        return damaged(FindingCode::GltfJson, "the JSON holds a number that is out of range", place);
    }
}

} // namespace texscope::gltf
