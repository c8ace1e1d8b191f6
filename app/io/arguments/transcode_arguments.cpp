#include "io/arguments/transcode_arguments.h"

#include "io/text/wording.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

QString useNames() {
    QStringList names;
    for (const UseName& use : kUses)
        names << toQt(use.name);
    return names.join(", ");
}

} // namespace

QList<QCommandLineOption> qualityOptions() {
    return {{"high-quality", "The transcoder takes longer, for better blocks. It changes nothing from ETC1S."},
            {"deblock", "Whether the seams of XUASTC and plain ASTC are smoothed. The default is the file's choice.",
             "on|off"}};
}

TranscodeOptions readQualityOptions(Arguments& arguments) {
    TranscodeOptions options{.highQuality = arguments.has("high-quality")};
    if (const std::optional<size_t> place = arguments.choice("deblock", {"on", "off"}))
        options.deblocking = *place == 0;
    return options;
}

QList<QCommandLineOption> transcodeOptions() {
    return QList<QCommandLineOption>{
               {"alpha-to-opaque", "Formats without alpha get the alpha, as grey, in place of the colour."},
               {"channels", "The one or two of r, g, b and a that BC4, BC5 and EAC are made from. The default is ra.",
                "XY"},
               {"no-three-color", "BC1 has no three-colour blocks."}} +
           qualityOptions();
}

TranscodeOptions readTranscodeOptions(Arguments& arguments) {
    TranscodeOptions options = readQualityOptions(arguments);
    options.alphaToOpaque = arguments.has("alpha-to-opaque");
    options.forbidThreeColor = arguments.has("no-three-color");
    if (!arguments.has("channels"))
        return options;
    const QString letters = arguments.text("channels").toLower().remove(',').remove(' ');
    const QStringView names = u"rgba";
    const auto isChannel = [&](QChar letter) { return names.contains(letter); };
    if ((letters.size() == 1 || letters.size() == 2) && std::ranges::all_of(letters, isChannel)) {
        for (qsizetype i = 0; i < letters.size(); ++i)
            options.channels[i] = static_cast<uint8_t>(names.indexOf(letters[i]));
    } else {
        arguments.reject(fmt::format("--channels takes one or two of r, g, b and a, not “{}”",
                                     displayText(arguments.text("channels"))));
    }
    return options;
}

QCommandLineOption useOption(const QString& description) {
    return {"use", description.arg(useNames()), "USE"};
}

std::optional<Use> readUse(Arguments& arguments) {
    if (!arguments.has("use"))
        return std::nullopt;
    const QString name = arguments.text("use").trimmed().toLower().replace("colour", "color");
    if (const auto* found = std::ranges::find(kUses, name.toStdString(), &UseName::name); found != kUses.end())
        return found->use;
    arguments.reject(
        fmt::format("“{}” is not a use; choose from {}", displayText(arguments.text("use")), useNames().toStdString()));
    return std::nullopt;
}

} // namespace texscope
