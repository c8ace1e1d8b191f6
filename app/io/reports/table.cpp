#include "io/reports/table.h"

#include "io/text/wording.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Every byte begins a character but those that continue one.
size_t characters(std::string_view utf8) {
    return static_cast<size_t>(std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

} // namespace

Cell textCell(std::string_view text) {
    return {std::string(text), {}};
}

Cell countCell(uint64_t count) {
    return {formatCount(count), static_cast<double>(count)};
}

Cell bytesCell(uint64_t bytes) {
    return {formatBytes(bytes), static_cast<double>(bytes)};
}

Cell fixedCell(double value, int decimals) {
    return {formatFixed(value, decimals), value};
}

Cell shareCell(double fraction) {
    return {fmt::format("{:.1f}%", fraction * 100), fraction};
}

Table withoutEmptyColumns(const Table& table) {
    std::vector<std::vector<Cell>> all(table.rowCount);
    for (size_t row = 0; row < table.rowCount; ++row)
        all[row] = table.row(row);
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows(all.size());
    for (size_t c = 0; c < table.columns.size(); ++c) {
        if (std::ranges::all_of(all, [c](const std::vector<Cell>& cells) { return cells[c].text.empty(); }))
            continue;
        columns.push_back(table.columns[c]);
        for (size_t row = 0; row < all.size(); ++row)
            rows[row].push_back(all[row][c]);
    }
    return {columns, rows.size(), [rows](size_t row) { return rows[row]; }};
}

std::string toText(const Table& table, std::string_view indent, size_t mostRows) {
    std::vector<std::vector<Cell>> lines(1);
    for (const Column& column : table.columns)
        lines[0].push_back(textCell(column.title));
    for (size_t row = 0; row < std::min(table.rowCount, mostRows); ++row)
        lines.push_back(table.row(row));

    // One long value should not push every other row apart.
    constexpr size_t kWidest = 56;
    std::vector<size_t> widths(table.columns.size());
    for (const auto& line : lines) {
        for (size_t c = 0; c < line.size(); ++c)
            widths[c] = std::max(widths[c], std::min(characters(line[c].text), kWidest));
    }
    std::string text;
    for (const auto& line : lines) {
        text += indent;
        for (size_t c = 0; c < line.size(); ++c) {
            const std::string padding(widths[c] - std::min(widths[c], characters(line[c].text)), ' ');
            text += table.columns[c].kind == ColumnKind::Text ? line[c].text + padding : padding + line[c].text;
            text += "  ";
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    if (table.rowCount > mostRows)
        text += fmt::format("{}… and {} more\n", indent, formatCount(table.rowCount - mostRows));
    return text;
}

} // namespace texscope
