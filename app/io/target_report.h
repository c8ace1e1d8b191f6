#pragma once

#include "io/table.h"
#include "quality/appraisal.h"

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
    std::optional<Losses> losses;
    std::shared_ptr<const Appraisal> appraisal;
    bool isReencoded = false;
    std::string title; ///< In place of the usual label.

    /// The format's name, with what sets the target apart from others of that format.
    [[nodiscard]] std::string label() const;
};

/// What is known before anything is transcoded.
[[nodiscard]] TargetFigures expectedFigures(const SymbolicSurface& surface, const Recipe& recipe);
/// `levels` are those of the surface's image.
[[nodiscard]] TargetFigures figuresOf(const SymbolicSurface& surface, const Recipe& recipe,
                                      const Result<Comparison>& comparison, std::span<const Surface> levels);

/// The columns that follow a target's name, and a target's cells in them.
[[nodiscard]] std::vector<Column> figureColumns();
[[nodiscard]] std::vector<Cell> figureCells(const TargetFigures& figures);

/// A row for each, with its name first.
[[nodiscard]] Table figuresTable(std::vector<TargetFigures> figures);
[[nodiscard]] std::string targetsText(std::vector<TargetFigures> figures);
/// It has a key for each of the `measures`.
[[nodiscard]] QJsonObject targetJson(const TargetFigures& figures, const Measures& measures = {});

} // namespace texscope
