#include "io/reports/target_report.h"

#include "io/text/json_line.h"
#include "io/text/wording.h"
#include "transcode/modelled.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

Cell psnrCell(std::optional<double> decibels) {
    if (!decibels)
        return {};
    return std::isinf(*decibels) ? Cell{"∞", decibels} : fixedCell(*decibels, 2);
}

/// A figure that leaves out a channel would put the format above those that keep it, so it is marked and not ranked.
Cell partialCell(const Cell& cell) {
    return cell.text.empty() ? cell : textCell("(" + cell.text + ")");
}

std::string_view channelName(char letter) {
    constexpr std::string_view kLetters = "rgbaxy";
    constexpr std::array<std::string_view, kLetters.size()> kNames = {"red", "green", "blue", "alpha", "X", "Y"};
    return kNames[kLetters.find(letter)];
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
    if (recipe.options.forbidThreeColor)
        label += ", four-colour";
    if (recipe.options.highQuality)
        label += ", high quality";
    if (recipe.options.deblocking)
        label += *recipe.options.deblocking ? ", deblocked" : ", not deblocked";
    return label;
}

/// By the name that `--targets` takes, where `TargetFigures::label` has the format's.
std::string commandLineLabel(const TargetFigures& figures) {
    return fmt::format("{}{}{}{}", figures.recipe.target->name, optionsLabel(figures.recipe),
                       figures.isReencoded ? ", re-encoded" : "", figures.isModel ? ", model" : "");
}

/// A measure that was asked for always has its key, which is null if the measure does not apply.
void addMeasures(QJsonObject& json, const Appraisal& appraisal, const Measures& measures) {
    const auto valueOrNull = [](std::optional<double> value) { return value ? QJsonValue(*value) : QJsonValue(); };
    if (measures.ssim)
        json["ssim"] = valueOrNull(appraisal.ssim);
    if (measures.flip)
        json["flip"] = valueOrNull(appraisal.flip);
    if (measures.angle) {
        json["angle_mean"] = valueOrNull(appraisal.meanAngle);
        json["angle_max"] = valueOrNull(appraisal.largestAngle);
    }
}

} // namespace

std::string TargetFigures::label() const {
    const Target& target = *recipe.target;
    if (!title.empty())
        return title;
    if (isReencoded)
        return fmt::format("{}{}, re-encoded", target.format->name, optionsLabel(recipe));
    if (target.format == nullptr)
        return format != nullptr ? fmt::format("{} (native)", format->name) : "Native";
    return fmt::format("{}{}{}{}{}{}{}", recipe.packing == Packing::SplitAlpha ? "2 × " : "", target.format->name,
                       target.variant.empty() ? "" : " ", target.variant, optionsLabel(recipe),
                       recipe.packing == Packing::HalfSize ? ", half size" : "", isModel ? ", model" : "");
}

TargetFigures expectedFigures(const SymbolicSurface& surface, const Recipe& recipe) {
    TargetFigures figures{.recipe = recipe, .isReencoded = isReencoded(surface, *recipe.target)};
    figures.isModel = isModelled(surface, *recipe.target);
    figures.isDeblocked = isDeblocked(surface, *recipe.target, recipe.options);
    figures.recipe.options = optionsInEffect(surface, *recipe.target, recipe.options);
    if (const auto format = formatFor(surface, *recipe.target, recipe.options))
        figures.format = *format;
    else
        figures.unavailable = format.failure().message;
    return figures;
}

TargetFigures figuresOf(const ScoredSurface& surface, const Recipe& recipe, const Result<Comparison>& comparison) {
    TargetFigures figures = expectedFigures(surface.symbols, recipe);
    if (!comparison) {
        figures.unavailable = comparison.failure().message;
        return figures;
    }
    const TranscodedSurface& transcoded = comparison->transcoded;
    const auto [width, height] = transcoded.extent;

    figures.isDamaged = surface.damage.has_value();
    if (isScorable(surface.damage, surface.reference)) {
        figures.score = comparison->score;
        figures.losses = comparison->losses;
    }
    figures.bytes = transcoded.gpuBytesFor(width, height);
    for (const SurfaceEntry& level : surface.document.surfacesOf(surface.image))
        figures.bytesWithMips += transcoded.gpuBytesFor(level.width, level.height);
    figures.bytesWholeTexture = gpuBytesOfTexture(transcoded, surface.document, surface.image);
    figures.bitsPerTexel = 8.0 * static_cast<double>(figures.bytes) / width / height;
    figures.seconds = comparison->transcodeSeconds;
    return figures;
}

std::string describeLosses(const Score& score) {
    const std::string& lost = score.lostChannels;
    std::string text;
    for (size_t i = 0; i < lost.size(); ++i) {
        const char* joint = i == 0 ? "no " : i + 1 == lost.size() ? " or " : ", ";
        text += fmt::format("{}{}", joint, channelName(lost[i]));
    }
    if (score.holes != 0)
        text += fmt::format("{}{} {}", text.empty() ? "" : "; ", formatCount(score.holes),
                            score.holes == 1 ? "hole" : "holes");
    return text;
}

std::string describeScore(const Score& score) {
    const std::string losses = describeLosses(score);
    return formatPsnr(score.psnrUse) + (losses.empty() ? "" : " (" + losses + ")");
}

bool ranksAbove(const TargetFigures& a, const TargetFigures& b) {
    if (!a.score || !b.score)
        return a.score && !b.score;
    return a.score->psnrUse > b.score->psnrUse;
}

std::vector<Column> figureColumns() {
    using enum ColumnKind;
    const std::string inBrackets = ". A figure in brackets leaves out what the format loses";
    return {{"PSNR", Number, "In dB, over the channels that the use needs, kept or not; ∞ is identical"},
            {"Loses", Text, "What the use needs and the format lacks, or texels that became transparent"},
            {"Memory", Number, "GPU memory of the whole texture: every level, face and layer"},
            {"Bits/texel", Number, "Of this surface, padding included"},
            {"SSIM", Number, "Structural similarity of the luma; 1 is identical" + inBrackets},
            {"FLIP", Number, "Mean visible difference; 0 is none" + inBrackets},
            {"Encoder", Number, "PSNR of the file's own decode against the source" + inBrackets},
            {"Transcode", Number, "PSNR against the file's own decode" + inBrackets},
            {"Luma", Number, "PSNR of Rec. 709 luma" + inBrackets},
            {"R", Number, "PSNR of red"},
            {"G", Number, "PSNR of green"},
            {"B", Number, "PSNR of blue"},
            {"A", Number, "PSNR of alpha, if the reference has any"},
            {"Weighted", Number, "PSNR of the colour, weighted by the reference's alpha" + inBrackets},
            {"Max", Number, "The largest error in any channel" + inBrackets},
            {"Angle", Number, "Mean error of the normals, in degrees"},
            {"Surface", Number, "GPU memory of this surface alone"},
            {"Time", Number, "Transcoding on this machine, without entropy decoding"}};
}

std::vector<Cell> figureCells(const TargetFigures& figures) {
    if (!figures.score) {
        std::vector<Cell> cells;
        if (figures.isDamaged)
            cells = {textCell("damaged"), {}, bytesCell(figures.bytesWholeTexture), fixedCell(figures.bitsPerTexel, 1)};
        cells.resize(figureColumns().size());
        return cells;
    }
    const Score& score = *figures.score;
    const Appraisal unmeasured;
    const Appraisal& appraisal = figures.appraisal ? *figures.appraisal : unmeasured;
    const auto measured = [](std::optional<double> value, int decimals) {
        return value ? fixedCell(*value, decimals) : Cell();
    };
    const auto ofKept = [&](const Cell& cell) { return score.lostChannels.empty() ? cell : partialCell(cell); };
    return {psnrCell(score.psnrUse),
            textCell(describeLosses(score)),
            bytesCell(figures.bytesWholeTexture),
            fixedCell(figures.bitsPerTexel, 1),
            ofKept(measured(appraisal.ssim, 4)),
            ofKept(measured(appraisal.flip, 4)),
            ofKept(figures.losses ? psnrCell(figures.losses->encoder) : Cell()),
            ofKept(figures.losses && !figures.isDamaged ? psnrCell(figures.losses->transcode) : Cell()),
            ofKept(psnrCell(score.psnrLuma)),
            psnrCell(score.psnrByChannel[kRed]),
            psnrCell(score.psnrByChannel[kGreen]),
            psnrCell(score.psnrByChannel[kBlue]),
            psnrCell(score.psnrByChannel[kAlpha]),
            ofKept(psnrCell(score.psnrAlphaWeighted)),
            ofKept({fmt::format("{:.4g}", score.largestError), score.largestError}),
            measured(appraisal.meanAngle, 2),
            bytesCell(figures.bytes),
            {fmt::format("{:.1f} ms", figures.seconds * 1000), figures.seconds}};
}

Table figuresTable(std::vector<TargetFigures> figures) {
    std::stable_sort(figures.begin(), figures.end(), ranksAbove);
    Table table{figureColumns(), figures.size()};
    table.columns.insert(table.columns.begin(), Column{"Format"});
    table.row = [figures = std::move(figures)](size_t row) {
        std::vector<Cell> cells = figureCells(figures[row]);
        if (!figures[row].isDone() && figures[row].unavailable.empty())
            cells.front() = textCell("not scored yet");
        cells.insert(cells.begin(), textCell(figures[row].label()));
        return cells;
    };
    return table;
}

std::string targetsText(std::vector<TargetFigures> figures) {
    std::stable_sort(figures.begin(), figures.end(), ranksAbove);
    const auto scoredEnd = std::ranges::find_if(figures, [](const TargetFigures& f) { return !f.score; });
    Table table{.columns = figureColumns(), .rowCount = static_cast<size_t>(scoredEnd - figures.begin())};
    table.columns.insert(table.columns.begin(), Column{"Target"});
    table.row = [&](size_t row) {
        std::vector<Cell> cells = figureCells(figures[row]);
        cells.insert(cells.begin(), textCell(commandLineLabel(figures[row])));
        return cells;
    };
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
        return {{"target", toQt(figures.recipe.target->name)},
                {"unavailable", toQt(figures.isDamaged ? kDamagedAndUnscored : figures.unavailable)}};
    QJsonArray lost;
    for (const char letter : figures.score->lostChannels)
        lost.append(QString(QChar(letter)));
    QJsonObject channels;
    for (unsigned c = 0; c < 4; ++c) {
        if (const auto decibels = figures.score->psnrByChannel[c])
            channels[QString(QChar("rgba"[c]))] = jsonPsnr(*decibels);
    }
    QJsonObject json = {{"target", toQt(figures.recipe.target->name)},
                        {"format", toQt(figures.format->name)},
                        {"bytes", jsonCount(figures.bytes)},
                        {"bytes_with_mips", jsonCount(figures.bytesWithMips)},
                        {"bytes_whole_texture", jsonCount(figures.bytesWholeTexture)},
                        {"bits_per_texel", figures.bitsPerTexel},
                        {"psnr", jsonPsnr(figures.score->psnr)},
                        {"psnr_use", jsonPsnr(figures.score->psnrUse)},
                        {"lost_channels", lost},
                        {"psnr_luma", jsonPsnr(figures.score->psnrLuma)},
                        {"psnr_channels", channels},
                        {"re_encoded", figures.isReencoded},
                        {"modelled", figures.isModel},
                        {"deblocked", figures.isDeblocked},
                        {"max_error", figures.score->largestError},
                        {"transcode_ms", figures.seconds * 1000}};
    if (const auto weighted = figures.score->psnrAlphaWeighted)
        json["psnr_alpha_weighted"] = jsonPsnr(*weighted);
    if (figures.losses) {
        json["psnr_encoder"] = jsonPsnr(figures.losses->encoder);
        // The own decode of a damaged surface is damaged too.
        if (!figures.isDamaged)
            json["psnr_transcode"] = jsonPsnr(figures.losses->transcode);
    }
    if (figures.appraisal)
        addMeasures(json, *figures.appraisal, measures);
    return json;
}

} // namespace texscope
