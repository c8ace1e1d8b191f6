#pragma once

#include "io/table.h"
#include "quality/comparison.h"

class QJsonObject;

namespace texscope {

/// What is reported of one target.
struct TargetFigures {
    Recipe recipe; ///< With the options in effect.
    const BlockFormat* format = nullptr;
    std::optional<Score> score; ///< Empty while it is awaited, or if the target is unavailable.
    std::string unavailable;
    uint64_t bytes = 0;
    uint64_t bytesWithMips = 0;
    double bitsPerTexel = 0;
    double seconds = 0;

    /// The format's name, with what sets the target apart from others of that format.
    [[nodiscard]] std::string label() const;
};

/// `levels` are those of the surface's image.
[[nodiscard]] TargetFigures figuresOf(const Recipe& recipe, const Result<Comparison>& comparison,
                                      std::span<const Surface> levels);

/// The columns that follow a target's name, and a target's cells in them.
[[nodiscard]] std::vector<Column> figureColumns();
[[nodiscard]] std::vector<Cell> figureCells(const TargetFigures& figures);

[[nodiscard]] std::string targetsText(std::vector<TargetFigures> figures);
[[nodiscard]] QJsonObject targetJson(const TargetFigures& figures);

} // namespace texscope
