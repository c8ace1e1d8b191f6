#include "cli/shared_options.h"

#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <QFileInfo>

namespace texscope::cli {

QCommandLineOption jsonOption() {
    return {"json", "Print one JSON object for each file, one a line."};
}

QCommandLineOption imageOption() {
    return {"image", "The image, face, layer, depth slice or frame, from 0 (the default).", "I"};
}

QCommandLineOption levelOption() {
    return {"level", "The mip level, from 0 (the largest, and the default).", "L"};
}

QCommandLineOption outputOption(const QString& description) {
    return {QStringList{"o", "output"}, description, "OUT"};
}

void requireExtension(Arguments& arguments, const QString& output, const QStringList& extensions) {
    ASSERT(extensions.size() >= 2);
    if (extensions.contains(QFileInfo(output).suffix(), Qt::CaseInsensitive))
        return;
    const QString allButLast = extensions.first(extensions.size() - 1).join(", .");
    arguments.reject(("the output's name must end in ." + allButLast + " or ." + extensions.last()).toStdString());
}

SurfaceChoice readSurfaceChoice(Arguments& arguments) {
    return {arguments.number("image", 0, UINT32_MAX, 0), arguments.number("level", 0, UINT32_MAX, 0)};
}

ExitCode failFile(const Arguments& arguments, const QString& path, const Failure& failure) {
    if (arguments.has("json")) {
        JsonLine json;
        json.add("file", path);
        json.add("error", QJsonObject{{"code", toQt(nameOf(failure.code))},
                                      {"message", toQt(failure.message)},
                                      {"offset", failure.range ? jsonCount(failure.range->offset) : QJsonValue()}});
    }
    return fail(path, failure);
}

} // namespace texscope::cli
