#include "io/text/wording.h"

#include "core/text.h"
#include "document/payload.h"
#include "quality/reference.h"

#include <QFileInfo>
#include <QObject>

#include <fmt/core.h>

#include <cmath>

namespace texscope {

std::string formatCount(uint64_t count) {
    return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", formatCount(count / 1000), count % 1000);
}

std::string formatBytes(uint64_t bytes) {
    if (bytes < 1024)
        return fmt::format("{} B", bytes);
    constexpr std::array<std::string_view, 3> kUnits = {"KiB", "MiB", "GiB"};
    double value = static_cast<double>(bytes) / 1024;
    size_t unit = 0;
    for (; value >= 1024 && unit + 1 < kUnits.size(); ++unit)
        value /= 1024;
    return fmt::format("{:.{}f} {}", value, value < 100 ? 1 : 0, kUnits[unit]);
}

std::string formatPsnr(double decibels) {
    return std::isinf(decibels) ? "identical" : fmt::format("{:.2f} dB", decibels);
}

std::string formatFixed(double value, int decimals) {
    return fmt::format("{:.{}f}", value, decimals);
}

std::string summarize(const Document& document) {
    if (document.container == ContainerKind::Unknown)
        return fmt::format("unknown format · {}", formatBytes(document.fileSize));
    std::string text = document.container == ContainerKind::Basis
                           ? ".basis"
                           : toQt(nameOf(document.container)).toUpper().toStdString();
    // Without a label the header was not read, and the sizes are only defaults.
    if (!document.codecLabel.empty()) {
        text += fmt::format(" · {} · {}×{} · {}", document.codecLabel, document.width, document.height,
                            counted(document.levels, "level"));
        if (document.shape != Shape::Flat)
            text += fmt::format(" · {} of {}", nameOf(document.shape), counted(document.images, "image"));
        else if (document.images > 1)
            text += fmt::format(" · {} images", document.images);
    }
    return fmt::format("{} · {}", text, formatBytes(document.fileSize));
}

std::string withOffset(const Finding& finding) {
    return fmt::format("{} (offset {})", finding.message, finding.range.offset);
}

std::string describeLiningUp(const Document& document, const Reference& reference) {
    if (!reference.isSource())
        return {};
    std::string text = reference.isCutFromSheet ? ", cut from its sheet" : "";
    if (reference.premultiplying != Premultiplying::None)
        text += reference.premultiplying == Premultiplying::LinearLight
                    ? ", premultiplied in linear light like the texture"
                    : ", premultiplied like the texture";
    if (reference.isScaled)
        text += ", scaled down for this mip";
    if (document.xFlipped || document.yFlipped)
        text += ", flipped like the texture";
    if (!reference.isAsStored)
        text += ", lined up with " + reference.layout.describe();
    return text;
}

std::string describeUse(const Reference& reference) {
    constexpr std::array<std::string_view, kUses.size()> kPhrases = {"colour", "colour with alpha", "a normal map"};
    return fmt::format("Scored as {}{}", kPhrases[static_cast<size_t>(reference.use())],
                       reference.chosenUse ? "" : ", which is what it looks like");
}

QString tr(const char* text) {
    return QObject::tr(text);
}

std::string displayText(const QString& text) {
    return printable(text.toStdString());
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

std::string describeExtent(const Damage& damage) {
    const std::string all = formatCount(damage.blocks);
    const std::string doubtful = formatCount(damage.doubtfulBlocks);
    if (damage.lostBlocks == 0 && damage.doubtfulBlocks == 0)
        return fmt::format("all {} blocks were read", all);
    if (damage.lostBlocks == 0)
        return fmt::format("{} of {} blocks may be wrong", doubtful, all);
    const std::string lost = fmt::format("{} of {} blocks {} lost", formatCount(damage.lostBlocks), all,
                                         damage.lostBlocks == 1 ? "is" : "are");
    return damage.doubtfulBlocks == 0 ? lost : fmt::format("{}, and {} may be wrong", lost, doubtful);
}

QString displayName(const QString& path) {
    return toQt(displayText(QFileInfo(path).fileName()));
}

} // namespace texscope
