#pragma once

#include "io/reports/table.h"
#include "quality/appraisal.h"

class QJsonObject;

namespace texscope {

/// One surface of a file, and what it is scored against.
struct ScoredSurface {
    const Document& document;
    uint32_t image = 0;
    uint32_t level = 0;
    const SymbolicSurface& symbols;
    const Reference& reference;
    std::optional<Damage> damage{};
};

inline constexpr std::string_view kDamagedAndUnscored = "the surface is damaged, so it is not scored";

/// What is reported of one target.
struct TargetFigures {
    Recipe recipe; ///< With the options in effect.
    const BlockFormat* format = nullptr;
    std::optional<Score> score; ///< Empty while it is awaited, if the target is unavailable, or if `isDamaged`.
    std::string unavailable;
    /// Whether the surface is damaged. It may have a score all the same: see `isScorable`.
    bool isDamaged = false;
    uint64_t bytes = 0;
    uint64_t bytesWithMips = 0;
    uint64_t bytesWholeTexture = 0;
    double bitsPerTexel = 0;
    double seconds = 0;
    std::optional<Losses> losses;
    std::shared_ptr<const Appraisal> appraisal;
    bool isReencoded = false;
    bool isModel = false; ///< See `isModelled`.
    bool isDeblocked = false;
    std::string title; ///< In place of the usual label.

    /// The format's name, with what sets the target apart from others of that format.
    [[nodiscard]] std::string label() const;
    /// Whether it has been transcoded, and scored if it can be.
    [[nodiscard]] bool isDone() const { return score || isDamaged; }
};

/// What is known before anything is transcoded.
[[nodiscard]] TargetFigures expectedFigures(const SymbolicSurface& surface, const Recipe& recipe);
[[nodiscard]] TargetFigures figuresOf(const ScoredSurface& surface, const Recipe& recipe,
                                      const Result<Comparison>& comparison);

/// What a score's figure does not show, such as "no alpha", "no green or blue" or "120 holes". It may be empty.
[[nodiscard]] std::string describeLosses(const Score& score);
/// The PSNR for the use, with those losses after it in brackets.
[[nodiscard]] std::string describeScore(const Score& score);
/// Whether `a` serves the use better: it has the higher PSNR for it, or is scored and `b` is not.
[[nodiscard]] bool ranksAbove(const TargetFigures& a, const TargetFigures& b);

/// The columns that follow a target's name, and a target's cells in them.
[[nodiscard]] std::vector<Column> figureColumns();
[[nodiscard]] std::vector<Cell> figureCells(const TargetFigures& figures);

/// A row for each, with its name first, and the best first.
[[nodiscard]] Table figuresTable(std::vector<TargetFigures> figures);
[[nodiscard]] std::string targetsText(std::vector<TargetFigures> figures);
/// It has a key for each of the `measures`.
[[nodiscard]] QJsonObject targetJson(const TargetFigures& figures, const Measures& measures = {});

} // namespace texscope
