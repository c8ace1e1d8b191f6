#include "document/reading/key_values.h"

#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// A key or a value may fill the whole file, and a row of the structure tree has room for little.
constexpr size_t kMostBytesShown = 256;

Bytes withoutTerminator(Bytes value) {
    return !value.empty() && value.back() == 0 ? value.first(value.size() - 1) : value;
}

std::string meaningOf(const KeyValue& entry) {
    const std::string_view key = asText(entry.key);
    if (key == "KTXanimData" && entry.value.size() == sizeof(AnimationData)) {
        const auto animation = load<AnimationData>(entry.value.data());
        return fmt::format("each frame lasts {} of {} ticks a second; loop count {}", animation.ticksPerFrame,
                           animation.ticksPerSecond, animation.loopCount);
    }
    if (key == "KTXorientation")
        return "where x, y and z point: right or left, down or up, out or in";
    if (key == "KTXswizzle")
        return "the source of red, green, blue and alpha";
    if (key == "KTXwriter")
        return "the program that wrote the file";
    return counted(entry.value.size(), "byte");
}

} // namespace

std::string describeValue(Bytes value, size_t longest) {
    const Bytes text = withoutTerminator(value);
    const bool isBinary = std::ranges::any_of(text, [](uint8_t byte) { return byte < '\t'; });
    return isBinary ? hexDump(value, longest) : printable(text, longest);
}

void listKeyValues(const Document& document, Field& group) {
    group.value = std::to_string(document.keyValues.size());
    group.recordCount = document.keyValues.size();
    group.readRecord = [entries = std::make_shared<const std::vector<KeyValue>>(document.keyValues)](size_t index) {
        const KeyValue& entry = (*entries)[index];
        Field field;
        field.name = printable(entry.key, kMostBytesShown);
        field.value = describeValue(entry.value, kMostBytesShown);
        field.meaning = meaningOf(entry);
        field.range = entry.range;
        return field;
    };
}

std::optional<std::string_view> findValue(const Document& document, std::string_view key) {
    const auto found = std::ranges::find(document.keyValues, key, [](const KeyValue& e) { return asText(e.key); });
    if (found == document.keyValues.end())
        return std::nullopt;
    return asText(withoutTerminator(found->value));
}

} // namespace texscope
