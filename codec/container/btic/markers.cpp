#include "container/btic/markers.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "document/reading/field_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::btic {
namespace {

constexpr size_t kLongestTag = 64;

struct Marker {
    uint8_t code;
    std::string_view tag;
    ByteRange payload;
};

Result<Marker> readMarker(Bytes stream, uint64_t offset) {
    FieldReader reader(stream, offset, nullptr, std::endian::big);
    const Located start = reader.number("", 1);
    const auto code = static_cast<uint8_t>(reader.number("", 1));
    if (start != 0xFF || (reader.isWhole() && (code < kFirstOptional || code > kComment)))
        return damaged(FindingCode::BticMarker,
                       fmt::format("{} stands where a marker must start", hexDump(clip(stream, {offset, 2}))),
                       start.range);
    Located size = reader.number("", 2);
    if (size < 2 && reader.isWhole())
        size = reader.number("", size == 0 ? 4 : 8);
    if (!reader.isWhole())
        return Marker{code, {}, {reader.offset(), 0}};
    const uint64_t end = ByteRange{offset + 2, std::min(size.value, uint64_t{1} << 62)}.end();
    if (end < reader.offset())
        return damaged(FindingCode::BticMarker,
                       fmt::format("a marker's size is {}, which is less than that field", size.value), size.range);
    const std::string_view text =
        asText(clip(stream, {reader.offset(), std::min<uint64_t>(end - reader.offset(), kLongestTag)}));
    const unsigned kind = code & 15U;
    const size_t tagBytes =
        std::min(text.size(), kind == 12                 ? 4
                              : kind == 11 || kind == 13 ? std::min(text.find('\0'), kLongestTag) + 1
                                                         : 0);
    return Marker{code,
                  text.substr(0, std::min(tagBytes, text.find('\0'))),
                  {reader.offset() + tagBytes, end - reader.offset() - tagBytes}};
}

void unescapeInto(Lump& lump, Bytes stream, ByteRange payload) {
    const Bytes bytes = clip(stream, payload);
    lump.anchors.emplace_back(lump.content.size(), payload.offset);
    for (size_t at = 0; at < bytes.size(); ++at) {
        lump.content.push_back(bytes[at]);
        if (bytes[at] != 0xFF || at + 1 == bytes.size())
            continue;
        const uint8_t next = bytes[++at];
        if (next == 0)
            lump.anchors.emplace_back(lump.content.size(), payload.offset + at + 1);
        else
            lump.content.push_back(static_cast<uint8_t>(next < 0x20   ? next - 1
                                                        : next < 0x40 ? next ^ 0xC0
                                                        : next < 0x80 ? next - 0x20
                                                                      : next));
        if (next >= 0x80 && !lump.illegalEscape)
            lump.illegalEscape = payload.offset + at - 1;
    }
}

ByteBuffer escaped(Bytes content) {
    ByteBuffer bytes;
    for (size_t at = 0; at < content.size(); ++at) {
        bytes.push_back(content[at]);
        if (content[at] != 0xFF)
            continue;
        const int next = at + 1 < content.size() ? content[at + 1] : 0x80;
        const int both = next < 0x1F                   ? next + 1
                         : next >= 0xE0                ? next ^ 0xC0
                         : next >= 0x20 && next < 0x60 ? next + 0x20
                                                       : 0;
        bytes.push_back(static_cast<uint8_t>(both));
        at += both != 0 ? 1 : 0;
    }
    return bytes;
}

} // namespace

ByteRange Lump::inStream(ByteRange ofContent) const {
    const auto placeOf = [this](uint64_t offset) {
        const auto& [inContent, place] =
            *(std::ranges::upper_bound(anchors, offset, {}, &std::pair<uint64_t, uint64_t>::first) - 1);
        return place + offset - inContent;
    };
    return {placeOf(ofContent.offset), placeOf(ofContent.end()) - placeOf(ofContent.offset)};
}

Result<Lump> readLump(Bytes stream, uint64_t offset) {
    auto marker = readMarker(stream, offset);
    if (!marker)
        return marker.failure();
    Lump lump{marker->code, std::string(marker->tag), {offset, 0}, marker->payload.offset - offset};
    do {
        unescapeInto(lump, stream, marker->payload);
        lump.range.length = marker->payload.end() - offset;
        marker = readMarker(stream, lump.range.end());
    } while (marker && marker->code == lump.code && marker->tag.empty() && !lump.tag.empty());
    return lump;
}

void appendLump(ByteBuffer& stream, std::string_view tag, Bytes content) {
    const bool isFourCc = tag.size() == 4;
    const ByteBuffer payload = escaped(content);
    const auto put = [&](uint64_t value, unsigned bytes) {
        while (bytes-- > 0)
            stream.push_back(static_cast<uint8_t>(value >> 8 * bytes));
    };
    const uint64_t size = 2 + tag.size() + (isFourCc ? 0 : 1) + payload.size();
    const unsigned longBytes = size <= UINT16_MAX ? 0 : size + 4 <= UINT32_MAX ? 4 : 8;
    put(0xFF00 | (isFourCc ? kFourCcMarker : kNamedMarker), 2);
    put(longBytes == 0 ? size : longBytes / 8, 2);
    put(size + longBytes, longBytes);
    stream.insert(stream.end(), tag.begin(), tag.end());
    put(0, isFourCc ? 0 : 1);
    stream.insert(stream.end(), payload.begin(), payload.end());
}

} // namespace texscope::btic
