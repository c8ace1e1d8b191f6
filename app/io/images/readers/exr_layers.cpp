// A channel's name is its layer's, a dot and its own ("Technical Introduction to OpenEXR", on layers). Each part of a
// file has its own channels.
#include "io/images/readers/exr_layers.h"

#include "core/image.h"
#include "io/images/readers/reading.h"

#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>

#include <algorithm>
#include <map>

namespace texscope::images {
namespace {

/// A layer's channels, by their own names in lower case.
using Channels = std::map<std::string, std::string>;

std::string lowerCase(std::string text) {
    for (char& letter : text)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return text;
}

std::string lastWord(const std::string& name) {
    return lowerCase(name.substr(name.rfind('.') + 1));
}

std::map<std::string, Channels> layersOf(const Imf::Header& header) {
    std::map<std::string, Channels> layers;
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
        const std::string name = channel.name();
        const size_t dot = name.rfind('.');
        layers[dot == std::string::npos ? "" : name.substr(0, dot)][lastWord(name)] = name;
    }
    return layers;
}

/// Empty if the channels make no picture, as those of a vector do not.
std::optional<ExrLayer> pictureOf(const Channels& channels) {
    const auto named = [&](const char* letter, const char* word) {
        const auto found = channels.contains(letter) ? channels.find(letter) : channels.find(word);
        return found != channels.end() ? found->second : std::string();
    };
    ExrLayer layer{.channels = {named("r", "red"), named("g", "green"), named("b", "blue"), named("a", "alpha")}};
    const auto colors = std::count_if(layer.channels.begin(), layer.channels.begin() + kAlpha,
                                      [](const std::string& name) { return !name.empty(); });
    if (colors != 0)
        return layer;
    if (channels.contains("y") && !channels.contains("x")) {
        layer.channels[kRed] = channels.at("y");
        layer.hasChroma = channels.contains("ry") || channels.contains("by");
        layer.isGrey = !layer.hasChroma;
        return layer;
    }
    if (channels.size() == 1)
        return ExrLayer{.channels = {channels.begin()->second}, .isGrey = true, .label = channels.begin()->second};
    return std::nullopt;
}

/// Lower is better.
std::tuple<bool, bool, bool> rankOf(const ExrLayer& layer, const std::string& partName) {
    // What Blender, Arnold, V-Ray, Houdini and Nuke call the finished picture.
    constexpr std::array<std::string_view, 7> kFinalNames = {"combined", "composite", "beauty", "rgba",
                                                             "rgb",      "c",         "image"};
    const std::string name = lastWord(layer.name.empty() ? partName : layer.name);
    const bool isFinal = name.empty() || std::ranges::find(kFinalNames, name) != kFinalNames.end();
    const bool isLoneChannel = !layer.label.empty();
    return {isLoneChannel, !isFinal, layer.isGrey};
}

} // namespace

Result<ExrLayer> chooseLayer(const Imf::MultiPartInputFile& file) {
    std::optional<ExrLayer> best;
    std::tuple<bool, bool, bool> bestRank;
    std::string bestName;
    size_t pictures = 0;
    bool hasFlatPart = false;
    for (int part = 0; part < file.parts(); ++part) {
        const Imf::Header& header = file.header(part);
        if (header.hasType() && Imf::isDeepData(header.type()))
            continue;
        hasFlatPart = true;
        const std::string partName = file.parts() > 1 && header.hasName() ? header.name() : "";
        for (const auto& [name, channels] : layersOf(header)) {
            std::optional<ExrLayer> layer = pictureOf(channels);
            if (!layer)
                continue;
            ++pictures;
            layer->part = part;
            layer->name = name;
            if (const auto rank = rankOf(*layer, partName); !best || rank < bestRank) {
                best = layer;
                bestRank = rank;
                bestName = !name.empty() ? name : partName;
            }
        }
    }
    if (!best)
        return notRead(hasFlatPart ? "no layer of it has R, G, B, Y or a single channel"
                                   : "an OpenEXR file of deep samples is not read");
    if (pictures > 1 && best->label.empty())
        best->label = bestName;
    return *best;
}

} // namespace texscope::images
