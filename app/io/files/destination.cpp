#include "io/files/destination.h"

#include "core/finding_code.h"
#include "io/text/wording.h"

#include <QFileInfo>
#include <QSaveFile>

#include <filesystem>

namespace texscope {
namespace {

Failure unwritable(const QString& why) {
    return badRequest(FindingCode::Unwritable, "cannot be written: " + displayText(why));
}

} // namespace

Status Destination::check() const {
    for (const QString& input : inputs) {
        if (std::error_code ignored; std::filesystem::equivalent(QFileInfo(path).filesystemFilePath(),
                                                                 QFileInfo(input).filesystemFilePath(), ignored))
            return unwritable("it is one of the inputs");
    }
    if (const QFileInfo info(path); info.exists() && !info.isFile())
        return unwritable("it exists and is not a regular file");
    return {};
}

Status writeWhole(const Destination& destination, const std::function<bool(QIODevice&)>& write) {
    if (Status allowed = destination.check(); !allowed)
        return allowed;
    QSaveFile file(destination.path);
    if (!file.open(QIODevice::WriteOnly) || !write(file) || !file.commit())
        return unwritable(file.errorString());
    return {};
}

Status writeBytes(const Destination& destination, Bytes bytes) {
    const auto size = static_cast<qint64>(bytes.size());
    return writeWhole(destination, [&](QIODevice& file) {
        return file.write(reinterpret_cast<const char*>(bytes.data()), size) == size;
    });
}

} // namespace texscope
