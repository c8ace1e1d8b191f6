#include "io/target_report.h"

#include "io/json_line.h"
#include "io/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

Cell psnrCell(std::optional<double> decibels) {
    if (!decibels)
        return {};
    return std::isinf(*decibels) ? Cell{"∞", *decibels} : fixedCell(*decibels, 2);
}

std::string channelLetters(const Recipe& recipe) {
    std::string letters;
    for (const uint8_t channel : std::span(recipe.options.channels).first(recipe.target->format->channels))
        letters += "RGBA"[channel];
    return letters;
}

/// Empty if all are at their defaults.
std::string optionsLabel(const Recipe& recipe) {
    std::string label = recipe.options.alphaToOpaque ? " of alpha" : "";
    if (recipe.options.channels != TranscodeOptions{}.channels)
        label += " of " + channelLetters(recipe);
    return label + (recipe.options.forbidThreeColor ? ", four-colour" : "");
}

} // namespace

std::string TargetFigures::label() const {
    const Target& target = *recipe.target;
    if (!title.empty())
        return title;
    if (isReencoded)
        return fmt::format("{}, re-encoded", target.format->name);
    if (target.format == nullptr)
        return format != nullptr ? fmt::format("{} (native)", format->name) : "Native";
    return fmt::format("{}{}{}{}{}{}", recipe.packing == Packing::SplitAlpha ? "2 × " : "", target.format->name,
                       target.variant.empty() ? "" : " ", target.variant, optionsLabel(recipe),
                       recipe.packing == Packing::HalfSize ? ", half size" : "");
}

TargetFigures expectedFigures(const SymbolicSurface& surface, const Recipe& recipe) {
    TargetFigures figures{.recipe = recipe, .isReencoded = isReencoded(surface, *recipe.target)};
    figures.recipe.options = optionsInEffect(surface, *recipe.target, recipe.options);
    if (const auto format = formatFor(surface, *recipe.target, recipe.options))
        figures.format = *format;
    else
        figures.unavailable = format.failure().message;
    return figures;
}

TargetFigures figuresOf(const SymbolicSurface& surface, const Recipe& recipe, const Result<Comparison>& comparison,
                        std::span<const Surface> levels) {
    TargetFigures figures = expectedFigures(surface, recipe);
    if (!comparison) {
        figures.unavailable = comparison.failure().message;
        return figures;
    }
    const Shipment& shipment = comparison->shipment;
    const auto [width, height] = shipment.extent;

    figures.score = comparison->score;
    figures.losses = comparison->losses;
    figures.bytes = shipment.gpuBytesFor(width, height);
    for (const Surface& level : levels)
        figures.bytesWithMips += shipment.gpuBytesFor(level.width, level.height);
    figures.bitsPerTexel = 8.0 * static_cast<double>(figures.bytes) / width / height;
    figures.seconds = comparison->transcodeSeconds;
    return figures;
}

std::vector<Column> figureColumns() {
    using enum ColumnKind;
    return {{"PSNR", Number, "In dB, over all channels that the format holds; ∞ is identical"},
            {"Memory", Number, "GPU memory of this surface"},
            {"With mips", Number, "GPU memory of this image with all its levels"},
            {"Bits/texel", Number, "Of this surface, padding included"},
            {"SSIM", Number, "Structural similarity of the luma; 1 is identical"},
            {"FLIP", Number, "Mean visible difference; 0 is none"},
            {"Encoder", Number, "PSNR of the file's own decode against the source"},
            {"Transcode", Number, "PSNR against the file's own decode"},
            {"Luma", Number, "PSNR of Rec. 709 luma"},
            {"R", Number, "PSNR of red"},
            {"G", Number, "PSNR of green"},
            {"B", Number, "PSNR of blue"},
            {"A", Number, "PSNR of alpha, if the reference has any"},
            {"Weighted", Number, "PSNR of the colour, weighted by the reference's alpha"},
            {"Max", Number, "The largest error in any channel"},
            {"Angle", Number, "Mean error of the normals, in degrees"},
            {"Time", Number, "Transcoding on this machine, without entropy decoding"}};
}

std::vector<Cell> figureCells(const TargetFigures& figures) {
    if (!figures.score)
        return std::vector<Cell>(figureColumns().size());
    const Score& score = *figures.score;
    const auto measured = [&](std::optional<double> Appraisal::*figure, int decimals) {
        const std::optional<double> value = figures.appraisal ? (*figures.appraisal).*figure : std::nullopt;
        return value ? fixedCell(*value, decimals) : Cell();
    };
    return {psnrCell(score.psnr),
            bytesCell(figures.bytes),
            bytesCell(figures.bytesWithMips),
            fixedCell(figures.bitsPerTexel, 1),
            measured(&Appraisal::ssim, 4),
            measured(&Appraisal::flip, 4),
            figures.losses ? psnrCell(figures.losses->encoder) : Cell(),
            figures.losses ? psnrCell(figures.losses->transcode) : Cell(),
            psnrCell(score.psnrLuma),
            psnrCell(score.psnrByChannel[kRed]),
            psnrCell(score.psnrByChannel[kGreen]),
            psnrCell(score.psnrByChannel[kBlue]),
            psnrCell(score.psnrByChannel[kAlpha]),
            psnrCell(score.psnrAlphaWeighted),
            {fmt::format("{:.4g}", score.largestError), score.largestError},
            measured(&Appraisal::meanAngle, 2),
            {fmt::format("{:.1f} ms", figures.seconds * 1000), figures.seconds}};
}

Table figuresTable(std::vector<TargetFigures> figures) {
    Table table{figureColumns(), figures.size()};
    table.columns.insert(table.columns.begin(), Column{"Format"});
    table.row = [figures = std::move(figures)](size_t row) {
        std::vector<Cell> cells = figureCells(figures[row]);
        cells.insert(cells.begin(), textCell(figures[row].label()));
        return cells;
    };
    return table;
}

std::string targetsText(std::vector<TargetFigures> figures) {
    const auto scoredEnd = std::stable_partition(figures.begin(), figures.end(),
                                                 [](const TargetFigures& f) { return f.score.has_value(); });
    Table table{figureColumns(), static_cast<size_t>(scoredEnd - figures.begin()), [&](size_t row) {
                    std::vector<Cell> cells = figureCells(figures[row]);
                    cells.insert(cells.begin(), textCell(std::string(figures[row].recipe.target->name) +
                                                         optionsLabel(figures[row].recipe) +
                                                         (figures[row].isReencoded ? ", re-encoded" : "")));
                    return cells;
                }};
    table.columns.insert(table.columns.begin(), Column{"Target"});
    std::string text = table.rowCount != 0 ? toText(withoutEmptyColumns(table), "  ") : "";

    // Targets that are missing for one reason share a line.
    for (auto rest = scoredEnd; rest != figures.end();) {
        const std::string reason = rest->unavailable;
        const auto end =
            std::stable_partition(rest, figures.end(), [&](const TargetFigures& f) { return f.unavailable == reason; });
        std::string names;
        for (; rest != end; ++rest)
            names += fmt::format("{}{}", names.empty() ? "" : ", ", rest->recipe.target->name);
        text += fmt::format("  No {}: {}\n", names, reason);
    }
    return text;
}

QJsonObject targetJson(const TargetFigures& figures, const Measures& measures) {
    if (!figures.score)
        return {{"target", toQt(figures.recipe.target->name)}, {"unavailable", toQt(figures.unavailable)}};
    QJsonObject channels;
    for (unsigned c = 0; c < 4; ++c) {
        if (const auto decibels = figures.score->psnrByChannel[c])
            channels[QString(QChar("rgba"[c]))] = jsonPsnr(*decibels);
    }
    QJsonObject json = {{"target", toQt(figures.recipe.target->name)},
                        {"format", toQt(figures.format->name)},
                        {"bytes", jsonCount(figures.bytes)},
                        {"bytes_with_mips", jsonCount(figures.bytesWithMips)},
                        {"bits_per_texel", figures.bitsPerTexel},
                        {"psnr", jsonPsnr(figures.score->psnr)},
                        {"psnr_luma", jsonPsnr(figures.score->psnrLuma)},
                        {"psnr_channels", channels},
                        {"re_encoded", figures.isReencoded},
                        {"max_error", figures.score->largestError},
                        {"transcode_ms", figures.seconds * 1000}};
    if (const auto weighted = figures.score->psnrAlphaWeighted)
        json["psnr_alpha_weighted"] = jsonPsnr(*weighted);
    if (figures.losses) {
        json["psnr_encoder"] = jsonPsnr(figures.losses->encoder);
        json["psnr_transcode"] = jsonPsnr(figures.losses->transcode);
    }
    for (const auto& [key, isWanted, figure] :
         {std::tuple("ssim", measures.ssim, &Appraisal::ssim), std::tuple("flip", measures.flip, &Appraisal::flip),
          std::tuple("angle_mean", measures.angle, &Appraisal::meanAngle),
          std::tuple("angle_max", measures.angle, &Appraisal::largestAngle)}) {
        if (const std::optional<double> value = isWanted ? (*figures.appraisal).*figure : std::nullopt; isWanted)
            json[key] = value ? QJsonValue(*value) : QJsonValue();
    }
    return json;
}

} // namespace texscope
