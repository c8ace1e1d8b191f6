// A marker is FF, a code, a size, a tag and a payload (BTIC1 specification, "Markers"). The size counts all after the
// code, and takes 2 bytes. If those hold 0 or 1, the size follows in 4 or 8 more.
//
// No payload may hold what looks like a marker, so each FF in it is escaped. The author's encoder does not do that as
// the specification says, and this follows its files: FF 00 stands for a lone FF, and FF with a byte below 0x80 for FF
// and one more byte, by the table below. So escaping a marker that lies inside another takes no room.

#include "container/btic/markers.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "document/reading/field_reader.h"
#include "document/writing/byte_writer.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::btic {
namespace {

constexpr uint8_t kMarkerStart = 0xFF;
constexpr uint64_t kStartAndCodeBytes = 2;
constexpr uint64_t kSizeFollowsIn4Bytes = 0;
constexpr uint64_t kSizeFollowsIn8Bytes = 1;
/// The end of a tag is looked for only this far.
constexpr size_t kLongestTag = 64;

/// A run of bytes that may follow FF in a stream, and the run that they stand for.
struct EscapeRun {
    uint8_t firstEscaped;
    uint8_t firstPlain;
    uint8_t count;
};

constexpr auto kEscapeRuns = std::to_array<EscapeRun>({
    {.firstEscaped = 0x01, .firstPlain = 0x00, .count = 0x1F},
    {.firstEscaped = 0x20, .firstPlain = 0xE0, .count = 0x20},
    {.firstEscaped = 0x40, .firstPlain = 0x20, .count = 0x40},
});
constexpr uint8_t kLoneFf = 0;

/// Empty for a byte that may not follow FF.
std::optional<uint8_t> plainByteOf(uint8_t escape) {
    for (const EscapeRun& run : kEscapeRuns) {
        if (escape >= run.firstEscaped && escape - run.firstEscaped < run.count)
            return static_cast<uint8_t>(escape - run.firstEscaped + run.firstPlain);
    }
    return std::nullopt;
}

/// Empty for a byte that cannot be joined to the FF before it.
std::optional<uint8_t> escapeOf(uint8_t plain) {
    for (const EscapeRun& run : kEscapeRuns) {
        if (plain >= run.firstPlain && plain - run.firstPlain < run.count)
            return static_cast<uint8_t>(plain - run.firstPlain + run.firstEscaped);
    }
    return std::nullopt;
}

struct Marker {
    uint8_t code;
    std::string_view tag;
    ByteRange payload;
};

/// The low half of the code says what kind of tag `text` begins with ("APP11 / FMT11" to "APP13 / FMT13").
size_t tagBytesOf(uint8_t code, std::string_view text) {
    constexpr unsigned kTagWithArguments = 11;
    constexpr unsigned kFourCcTag = 12;
    constexpr unsigned kNamedTag = 13;
    switch (bitsOf(code, 0, 4)) {
    case kFourCcTag:
        return 4;
    case kTagWithArguments:
    case kNamedTag:
        return std::min(text.find('\0'), kLongestTag) + 1;
    default:
        return 0;
    }
}

Result<Marker> readMarker(Bytes stream, uint64_t offset) {
    constexpr uint64_t kLargestSize = uint64_t{1} << 62; // So that sums of offsets and sizes cannot overflow.
    FieldReader reader(stream, offset, nullptr, std::endian::big);
    const Located start = reader.number("", 1);
    const auto code = static_cast<uint8_t>(reader.number("", 1));
    if (start != kMarkerStart || (reader.isWhole() && (code < kFirstOptional || code > kComment)))
        return damaged(FindingCode::BticMarker,
                       fmt::format("{} stands where a marker must start", hexDump(clip(stream, {offset, 2}))),
                       start.range);
    Located size = reader.number("", 2);
    if (size <= kSizeFollowsIn8Bytes && reader.isWhole())
        size = reader.number("", size == kSizeFollowsIn4Bytes ? 4 : 8);
    if (!reader.isWhole())
        return Marker{.code = code, .payload = {reader.offset(), 0}};
    const uint64_t end = ByteRange{offset + kStartAndCodeBytes, std::min(size.value, kLargestSize)}.end();
    if (end < reader.offset())
        return damaged(FindingCode::BticMarker,
                       fmt::format("a marker's size is {}, which is less than that field", size.value), size.range);
    const std::string_view text =
        asText(clip(stream, {reader.offset(), std::min<uint64_t>(end - reader.offset(), kLongestTag)}));
    const size_t tagBytes = std::min(text.size(), tagBytesOf(code, text));
    const uint64_t payloadStart = reader.offset() + tagBytes;
    return Marker{.code = code,
                  .tag = text.substr(0, std::min(tagBytes, text.find('\0'))),
                  .payload = {payloadStart, end - payloadStart}};
}

void unescapeInto(Lump& lump, Bytes stream, ByteRange payload) {
    const Bytes bytes = clip(stream, payload);
    lump.anchors.push_back({.inContent = lump.content.size(), .inStream = payload.offset});
    for (size_t at = 0; at < bytes.size(); ++at) {
        lump.content.push_back(bytes[at]);
        if (bytes[at] != kMarkerStart || at + 1 == bytes.size())
            continue;
        ++at;
        if (bytes[at] == kLoneFf) {
            lump.anchors.push_back({.inContent = lump.content.size(), .inStream = payload.offset + at + 1});
            continue;
        }
        const std::optional<uint8_t> plain = plainByteOf(bytes[at]);
        lump.content.push_back(plain.value_or(bytes[at]));
        if (!plain && !lump.illegalEscape)
            lump.illegalEscape = payload.offset + at - 1;
    }
}

ByteBuffer escaped(Bytes content) {
    ByteBuffer bytes;
    for (size_t at = 0; at < content.size(); ++at) {
        bytes.push_back(content[at]);
        if (content[at] != kMarkerStart)
            continue;
        const std::optional<uint8_t> escape = at + 1 < content.size() ? escapeOf(content[at + 1]) : std::nullopt;
        bytes.push_back(escape.value_or(kLoneFf));
        if (escape)
            ++at;
    }
    return bytes;
}

} // namespace

ByteRange Lump::inStream(ByteRange ofContent) const {
    ASSERT(!anchors.empty());
    const auto placeOf = [this](uint64_t offset) {
        const Anchor& before = *std::prev(std::ranges::upper_bound(anchors, offset, {}, &Anchor::inContent));
        return before.inStream + (offset - before.inContent);
    };
    const uint64_t start = placeOf(ofContent.offset);
    return {start, placeOf(ofContent.end()) - start};
}

Result<Lump> readLump(Bytes stream, uint64_t offset) {
    TRY_ASSIGN(Marker marker, readMarker(stream, offset));
    Lump lump{.code = marker.code,
              .tag = std::string(marker.tag),
              .range = {offset, 0},
              .headerBytes = marker.payload.offset - offset};
    while (true) {
        unescapeInto(lump, stream, marker.payload);
        lump.range.length = marker.payload.end() - offset;
        // A marker with the same code and an empty tag continues the one before.
        const Result<Marker> next = readMarker(stream, lump.range.end());
        if (!next || next->code != lump.code || !next->tag.empty() || lump.tag.empty())
            return lump;
        marker = *next;
    }
}

void appendLump(ByteBuffer& stream, std::string_view tag, Bytes content) {
    const bool isFourCc = tag.size() == 4;
    const size_t terminatorBytes = isFourCc ? 0 : 1;
    const ByteBuffer payload = escaped(content);
    const uint64_t size = 2 + tag.size() + terminatorBytes + payload.size();
    ByteWriter header(std::endian::big);
    header.numbers(1, {kMarkerStart, isFourCc ? kFourCcMarker : kNamedMarker});
    if (size <= UINT16_MAX) {
        header.numbers(2, {size});
    } else if (size + 4 <= UINT32_MAX) {
        header.numbers(2, {kSizeFollowsIn4Bytes});
        header.numbers(4, {size + 4});
    } else {
        header.numbers(2, {kSizeFollowsIn8Bytes});
        header.numbers(8, {size + 8});
    }
    header.text(tag);
    header.zeros(terminatorBytes);
    const Bytes headerBytes = header.written();
    stream.insert(stream.end(), headerBytes.begin(), headerBytes.end());
    stream.insert(stream.end(), payload.begin(), payload.end());
}

} // namespace texscope::btic
