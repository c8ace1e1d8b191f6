#include "io/reports/info_report.h"

#include "diagnose/coverage.h"
#include "document/writing/marks.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr size_t kMostRows = 40;

/// A record of a top-level table takes one line, since the slice table repeats its fields.
void listFields(const Field& group, size_t depth, std::vector<std::vector<Cell>>& rows) {
    const std::string indent(2 * depth, ' ');
    const size_t shown = group.children.size() + std::min(group.recordCount, kMostRows);
    for (size_t i = 0; i < shown; ++i) {
        const Field field = group.child(i);
        rows.push_back({countCell(field.range.offset), textCell(indent + field.name), textCell(field.value),
                        textCell(field.meaning)});
        if (i < group.children.size())
            listFields(field, depth + 1, rows);
    }
    if (shown < group.childCount())
        rows.push_back(
            {{}, textCell(fmt::format("{}… and {} more", indent, formatCount(group.childCount() - shown))), {}, {}});
}

Table fieldsTable(const Field& group) {
    std::vector<std::vector<Cell>> rows;
    listFields(group, 0, rows);
    const size_t count = rows.size();
    return {{{"Offset", ColumnKind::Number}, {"Field"}, {"Value"}, {"Meaning"}},
            count,
            [rows = std::move(rows)](size_t row) { return rows[row]; }};
}

/// The record of a slice that has its own header and streams, which no table repeats. Otherwise a field without
/// children.
Field contentsOfFirstSlice(const Document& document) {
    const auto group = std::ranges::find(document.structure, "Slice contents", &Field::name);
    if (group == document.structure.end())
        return {};
    const std::vector<size_t> path = fieldPathAt({&*group, 1}, document.slices[0].range.offset);
    return path.empty() ? Field() : group->child(path[1]);
}

} // namespace

std::string infoText(const Inspection& file) {
    std::string text = summarize(*file.document) + '\n';
    if (!file.document->codecLabel.empty())
        text += "Marks: " + describeMarks(*file.document) + '\n';
    const auto section = [&](std::string_view title, const Table& table) {
        if (table.rowCount != 0)
            text += fmt::format("\n{}\n{}", title, toText(table, "  ", 2 * kMostRows));
    };
    for (const Field& group : file.document->structure) {
        if (!group.listsSlices || file.document->slices.empty())
            section(group.name, fieldsTable(group));
    }
    section("Contents of the first slice", fieldsTable(contentsOfFirstSlice(*file.document)));
    const std::string_view partly = file.statistics().complete ? "" : " (not every slice was counted)";
    section("Slices", slicesTable(file));
    section("Where the bytes go", byteSharesTable(file));
    section(fmt::format("Codebooks{}", partly), codebooksTable(file));
    section(fmt::format("Huffman tables{}", partly), huffmanTable(file));
    section(fmt::format("UASTC modes{}", partly), uastcModesTable(file));
    section(fmt::format("Commands{}", partly), commandsTable(file));
    for (size_t i = 0; i < file.statistics().tallies.size(); ++i)
        section(fmt::format("{}{}", file.statistics().tallies[i].name, partly), tallyTable(file, i));
    return text + "\nWhat was checked\n" + coverageText(coverageOf(*file.document, *file.analysis), "  ");
}

} // namespace texscope
