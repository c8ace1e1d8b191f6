#include "io/reports/info_report.h"

#include "core/text.h"
#include "document/reading/key_values.h"
#include "document/writing/marks.h"
#include "io/reports/finding_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

namespace texscope {
namespace {

QJsonValue textOrNull(std::string_view text) {
    return text.empty() ? QJsonValue() : QJsonValue(toQt(text));
}

template <class Number>
QJsonValue countOrNull(std::optional<Number> count) {
    return count ? jsonCount(*count) : QJsonValue();
}

template <class Numbers>
QJsonArray jsonCounts(const Numbers& numbers) {
    QJsonArray array;
    for (const auto number : numbers)
        array.append(jsonCount(number));
    return array;
}

/// The object, with its place in the file.
QJsonObject at(ByteRange range, QJsonObject object) {
    object["offset"] = jsonCount(range.offset);
    object["length"] = jsonCount(range.length);
    return object;
}

void appendFields(const Field& field, const QString& group, const JsonLine::Append& append) {
    if (field.childCount() == 0) {
        append(at(field.range, {{"group", group},
                                {"name", toQt(field.name)},
                                {"value", field.number ? jsonCount(*field.number) : toQt(field.value)},
                                {"meaning", toQt(field.meaning)}}));
    }
    const QString path = group.isEmpty() ? toQt(field.name) : group + '/' + toQt(field.name);
    for (size_t i = 0; i < field.childCount(); ++i)
        appendFields(field.child(i), path, append);
}

QJsonObject sliceJson(const Slice& slice, SliceState state) {
    // These values are released, so they keep their words: "sound" is an intact slice.
    constexpr std::array<const char*, 3> kContents = {"color", "alpha", "color-alpha"};
    constexpr std::array<const char*, 4> kStates = {"unchecked", "sound", "crc-fails", "damaged"};
    return at(slice.range, {{"image", countOrNull(slice.image)},
                            {"level", jsonCount(slice.level)},
                            {"width", jsonCount(slice.width)},
                            {"height", jsonCount(slice.height)},
                            {"content", kContents[static_cast<size_t>(slice.content)]},
                            {"frame", textOrNull(nameOf(slice.frame))},
                            {"crc", countOrNull(slice.checksum)},
                            {"state", kStates[static_cast<size_t>(state)]}});
}

QJsonObject codebookJson(const CodebookStatistics& book) {
    QJsonArray values;
    for (const EndpointEntry& endpoint : book.endpoints)
        values.append(toQt(endpoint.values));
    for (const BlockValues& selectors : book.selectors) {
        QString digits;
        for (const uint8_t selector : selectors)
            digits += QChar('0' + selector);
        values.append(digits);
    }
    return at(book.range, {{"name", toQt(book.name)},
                           {"entries", jsonCount(book.uses.size())},
                           {"unused", jsonCount(book.unusedEntries())},
                           {"uses", jsonCounts(book.uses)},
                           {"values", values}});
}

QJsonObject huffmanJson(const HuffmanStatistics& table, uint64_t fileSize) {
    return at(table.range, {{"name", toQt(table.name)},
                            {"alphabet", jsonCount(table.codeLengths.size())},
                            {"coded_symbols", jsonCount(table.codedSymbols())},
                            {"mean_bits", table.meanBits()},
                            {"entropy_bits", table.entropyBits()},
                            {"file_share", table.shareOf(fileSize)},
                            {"code_lengths", jsonCounts(table.codeLengths)},
                            {"counts", jsonCounts(table.counts)}});
}

QJsonObject tallyJson(const Tally& tally) {
    QJsonArray rows;
    for (const TallyRow& row : tally.rows)
        rows.append(QJsonObject{{"name", toQt(row.name)},
                                {"count", jsonCount(row.count)},
                                {"bits", tally.hasBits ? QJsonValue(row.bits) : QJsonValue()}});
    return {{"name", toQt(tally.name)}, {"counted", toQt(tally.counted)}, {"rows", rows}};
}

QJsonObject marksJson(const Document& document) {
    const Marks marks = marksOf(document);
    return {{"premultiplied", marks.alphaMode == AlphaMode::Premultiplied},
            {"transfer", textOrNull(transferId(marks.transfer))},
            {"primaries", textOrNull(primariesId(marks.primaries))},
            {"orientation", toQt(marks.orientation(document.shape == Shape::Volume))}};
}

void writeSummary(JsonLine& json, const Document& document) {
    json.add("container", textOrNull(nameOf(document.container)));
    json.add("codec", textOrNull(document.codec));
    json.add("format", textOrNull(document.codecLabel));
    json.add("bytes", jsonCount(document.fileSize));
    json.add("width", jsonCount(document.width));
    json.add("height", jsonCount(document.height));
    json.add("levels", jsonCount(document.levels));
    json.add("images", jsonCount(document.images));
    json.add("shape", toQt(nameOf(document.shape)).toLower());
    json.add("y_flipped", document.yFlipped);
    json.add("marks", marksJson(document));
    json.add("endpoints", countOrNull(document.endpointCount));
    json.add("selectors", countOrNull(document.selectorCount));
}

void writeStatistics(JsonLine& json, const Statistics& statistics, uint64_t fileSize) {
    json.add("counts_complete", statistics.complete);
    json.addEach("codebooks", statistics.codebooks, codebookJson);
    json.addEach("huffman_tables", statistics.huffmanTables,
                 [&](const HuffmanStatistics& table) { return huffmanJson(table, fileSize); });
    json.addEach("commands", statistics.commands, [](const CommandCount& count) {
        return QJsonObject{{"name", toQt(count.name)},
                           {"count", jsonCount(count.commands)},
                           {"units", jsonCount(count.units)},
                           {"bits", jsonCount(count.bits)}};
    });
    json.addEach("uastc_modes", statistics.uastcModes, [](const ModeCount& mode) {
        return QJsonObject{{"mode", jsonCount(mode.mode)}, {"blocks", jsonCount(mode.blocks)}};
    });
    json.addEach("tallies", statistics.tallies, tallyJson);
}

} // namespace

void writeFindingsJson(JsonLine& json, const Document& document, std::span<const Finding> findings) {
    json.addEach("findings", findings, [&](const Finding& finding) { return findingJson(document, finding); });
}

void writeInfoJson(JsonLine& json, const Inspection& file) {
    const Document& document = *file.document;
    writeSummary(json, document);
    writeFindingsJson(json, document, file.findings());
    json.addArray("fields", [&](const JsonLine::Append& append) {
        for (const Field& group : document.structure)
            appendFields(group, {}, append);
    });
    json.addEach("key_values", document.keyValues, [](const KeyValue& entry) {
        return at(entry.range,
                  {{"key", toQt(printable(entry.key))}, {"value", toQt(describeValue(entry.value, SIZE_MAX))}});
    });
    json.addEach("regions", document.regions, [](const Region& region) {
        return at(region.range, {{"name", toQt(region.name)}});
    });
    json.addEach("byte_shares", byteShares(document), [](const ByteShare& share) {
        return QJsonObject{{"name", toQt(nameOf(share.kind))}, {"bytes", jsonCount(share.bytes)}};
    });
    json.addArray("slices", [&](const JsonLine::Append& append) {
        for (size_t i = 0; i < document.slices.size(); ++i)
            append(sliceJson(document.slices[i], file.stateOf(i)));
    });
    writeStatistics(json, file.statistics(), document.fileSize);
}

} // namespace texscope
