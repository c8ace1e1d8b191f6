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

QList<QCommandLineOption> transcodeOptions() {
    return {
        {"alpha-to-opaque", "Formats without alpha get the alpha, as grey, in place of the colour."},
        {"channels", "The one or two of r, g, b and a that BC4, BC5 and EAC are made from. The default is ra.", "XY"},
        {"no-three-color", "BC1 has no three-colour blocks."}};
}

TranscodeOptions readTranscodeOptions(Arguments& arguments) {
    TranscodeOptions options{.alphaToOpaque = arguments.has("alpha-to-opaque"),
                             .forbidThreeColor = arguments.has("no-three-color")};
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
