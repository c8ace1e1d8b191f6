// A transcode never converts colour or turns the picture, so a mark stays true for as long as the channels that it
// speaks of stay where they were. Each channel is followed to its place in the target, and the marks are restated.
#include "transcode/export/carried_marks.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// How many of red, green, blue and alpha the surface stores.
uint32_t storedChannelCount(const SymbolicSurface& surface) {
    if (const auto* blocks = std::get_if<NativeSurface>(&surface))
        return blocks->format->channels;
    const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface);
    const bool hasAlpha =
        etc1s != nullptr ? static_cast<bool>(etc1s->alpha) : std::get<uastc::PackedSurface>(surface).hasAlpha;
    return hasAlpha ? 4 : 3;
}

/// The channel of the target that holds a channel of the surface.
std::optional<uint8_t> placeOf(uint8_t channel, const ChannelMap& carried) {
    const auto* found = std::ranges::find(carried, std::optional(channel));
    return found != carried.end() ? std::optional(static_cast<uint8_t>(found - carried.begin())) : std::nullopt;
}

void carryLayout(CarriedMarks& result, const ChannelMap& carried, uint32_t storedCount, const BlockFormat& format) {
    ChannelLayout& layout = result.marks.layout;
    if (layout.isPlain())
        return;
    const std::string before = layout.describe();
    bool keepsAllInputs = true;
    for (uint8_t& source : layout.swizzle) {
        const bool isConstant = source >= kZero;
        if (isConstant)
            continue;
        const std::optional<uint8_t> place = placeOf(source, carried);
        if (!place && source < storedCount)
            keepsAllInputs = false;
        // A GPU reads a missing alpha as 1, and any other missing channel as 0.
        source = place.value_or(source == kAlpha ? kOne : kZero);
    }
    if (keepsAllInputs)
        return;
    result.warnings.push_back(fmt::format("{} drops a channel that is needed for {}", format.name, before));
    // A swizzle still holds for the other channels, but nothing can be rebuilt from a part of its inputs.
    if (layout.coding != ChannelCoding::Plain)
        layout = {};
}

} // namespace

CarriedMarks carryMarks(const Marks& marks, const SymbolicSurface& surface, const Target& target,
                        const TranscodeOptions& options, const BlockFormat& format) {
    if (const auto* blocks = std::get_if<NativeSurface>(&surface); blocks != nullptr && blocks->format == &format)
        return {marks};
    const ChannelMap carried = channelsCarried(surface, target, options);
    const uint32_t storedCount = storedChannelCount(surface);
    const bool hasColor = std::ranges::any_of(carried, [](auto channel) { return channel && *channel != kAlpha; });
    if (!hasColor) // Alpha alone is linear data, of which only the orientation can be said.
        return {{.xFlipped = marks.xFlipped, .yFlipped = marks.yFlipped, .zFlipped = marks.zFlipped}};

    CarriedMarks result{marks};
    carryLayout(result, carried, storedCount, format);
    const std::optional<uint8_t> alphaPlace = placeOf(kAlpha, carried);
    if (alphaPlace != kAlpha) {
        if (marks.alphaMode == AlphaMode::Premultiplied && storedCount > kAlpha)
            result.warnings.push_back(
                fmt::format("{} has no alpha channel, but the colour stays premultiplied by alpha", format.name));
        result.marks.alphaMode = AlphaMode::Straight;
    }
    // A transfer function covers every colour channel, and would bend the alpha that has moved into one.
    if (alphaPlace && alphaPlace != kAlpha && marks.transfer > khronos::kLinear) {
        result.warnings.push_back(
            fmt::format("{} holds colour beside linear alpha, so it is not marked with the transfer function {}",
                        format.name, transferId(marks.transfer)));
        result.marks.transfer.reset();
    }
    return result;
}

} // namespace texscope
