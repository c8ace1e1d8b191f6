#pragma once

#include "core/bytes.h"

#include <functional>
#include <optional>
#include <string>

namespace texscope {

enum class ColumnKind : uint8_t { Text, Number, Share };

struct Column {
    std::string title;
    ColumnKind kind = ColumnKind::Text;
    std::string explanation;
};

struct Cell {
    std::string text;
    std::optional<double> number; ///< For sorting; from 0 to 1 in a share.
};

/// Rows made on demand. The window and the command line show the same ones.
struct Table {
    std::vector<Column> columns;
    size_t rowCount = 0;
    std::function<std::vector<Cell>(size_t)> row;
};

[[nodiscard]] Cell textCell(std::string_view text);
[[nodiscard]] Cell countCell(uint64_t count);
[[nodiscard]] Cell bytesCell(uint64_t bytes);
[[nodiscard]] Cell fixedCell(double value, int decimals);
[[nodiscard]] Cell shareCell(double fraction);

/// For a small table: it reads every row.
[[nodiscard]] Table withoutEmptyColumns(const Table& table);

/// Aligned lines, each with `indent` before it. Rows past `mostRows` are only counted.
[[nodiscard]] std::string toText(const Table& table, std::string_view indent, size_t mostRows = SIZE_MAX);

} // namespace texscope
