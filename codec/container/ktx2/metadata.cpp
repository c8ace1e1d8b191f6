// The key/value data (section 3.11). An entry is its length in 4 bytes, a key in UTF-8 that ends in a zero byte, the
// value, and zeros up to a multiple of 4. The keys are sorted and unique. metadata_rules.cpp checks what the values
// say.

#include "container/ktx2/metadata.h"

#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::ktx2 {
namespace {

/// Khronos's validator reads no more.
constexpr size_t kUsualMostEntries = 100;
constexpr uint64_t kLengthBytes = 4;
/// One letter and its zero byte.
constexpr uint64_t kShortestKeyBytes = 2;

void addEntry(const Rules& rules, std::vector<KeyValue>& entries, Bytes entry, ByteRange range) {
    const auto keySize = static_cast<size_t>(std::ranges::find(entry, 0) - entry.begin());
    const Bytes key = entry.first(keySize);
    const auto reportKey = [&](uint16_t id, std::string_view what) {
        rules.error(id, range, fmt::format("the key “{}” {}", printable(key, kMostKeyBytesQuoted), what));
    };
    if (keySize == 0)
        return rules.error(7014, range, fmt::format("key/value entry {} has an empty key", entries.size()));
    if (keySize == entry.size())
        reportKey(7005, "must end in a zero byte, but has none");
    if (asText(key).starts_with("\xEF\xBB\xBF"))
        reportKey(7006, "begins with a byte order mark, but must not");
    if (!isUtf8(key))
        reportKey(7007, "is not UTF-8, but must be");
    if (!entries.empty() && std::ranges::lexicographical_compare(key, entries.back().key))
        reportKey(7012, fmt::format("follows “{}”, but keys must be sorted",
                                    printable(entries.back().key, kMostKeyBytesQuoted)));
    entries.push_back({key, entry.subspan(std::min(keySize + 1, entry.size())), range});
}

void checkUnique(const Rules& rules, std::vector<KeyValue> entries) {
    std::ranges::stable_sort(entries, {}, [](const KeyValue& entry) { return asText(entry.key); });
    for (size_t i = 1; i < entries.size(); ++i) {
        if (asText(entries[i].key) == asText(entries[i - 1].key))
            rules.error(7013, entries[i].range,
                        fmt::format("the key “{}” stands twice, but keys must be unique",
                                    printable(entries[i].key, kMostKeyBytesQuoted)));
    }
}

void readEntries(const Rules& rules, Bytes file, ByteRange section, std::vector<KeyValue>& entries) {
    uint64_t at = section.offset;
    for (uint64_t count = 0; at < section.end() && count < limits::kSurfaces; ++count) {
        const uint64_t left = section.end() - at;
        if (left < kLengthBytes + kShortestKeyBytes)
            return rules.error(
                7002, {at, left},
                fmt::format("{} left of the key/value data, but an entry takes at least 6", counted(left, "byte")));
        const Located size = FieldReader(file, at, nullptr).number("", 4);
        const uint64_t present = std::min(size.value, left - kLengthBytes);
        const std::string name = fmt::format("entry {}'s keyAndValueByteLength", count);
        rules.require(size == present, 7003, name, size, fmt::format("at most the {} that are left", present));
        if (rules.require(size >= kShortestKeyBytes, 7004, name, size, "at least 2"))
            addEntry(rules, entries, clip(file, {at + kLengthBytes, present}), {at, kLengthBytes + present});
        at += kLengthBytes + present;
        const ByteRange padding{at, (4 - present % 4) % 4};
        if (!std::ranges::all_of(clip(file.first(section.end()), padding), std::logical_not{}))
            rules.error(7011, padding,
                        fmt::format("the padding after entry {} is {}, but must be zeros", count,
                                    hexDump(clip(file, padding))));
        at = padding.end();
    }
    if (at > section.end())
        rules.error(7008, section,
                    fmt::format("the entries take {} bytes with their padding, but kvdByteLength is {}",
                                at - section.offset, section.length));
}

} // namespace

void readKeyValues(DocumentBuilder& builder, ByteRange range) {
    if (range.offset == 0 || range.length == 0 || !builder.claim("the key/value data", RegionKind::Metadata, range))
        return;
    const Rules rules(builder, FindingCode::Ktx2Metadata);
    Document& document = builder.document();
    readEntries(rules, builder.file(), range, document.keyValues);
    checkUnique(rules, document.keyValues);
    if (document.keyValues.size() > kUsualMostEntries)
        rules.warning(7001, range,
                      fmt::format("there are {} key/value entries, and some tools read only {}",
                                  document.keyValues.size(), kUsualMostEntries));
    Field& group = builder.addGroup("Key/value data");
    group.range = range;
    listKeyValues(document, group);
}

} // namespace texscope::ktx2
