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
    // The file system is asked, because links and spelling can give one file many names.
    const std::filesystem::path output = QFileInfo(path).filesystemFilePath();
    for (const QString& input : inputs) {
        std::error_code ignored;
        if (std::filesystem::equivalent(output, QFileInfo(input).filesystemFilePath(), ignored))
            return unwritable("it is one of the inputs");
    }
    if (const QFileInfo info(path); info.exists() && !info.isFile())
        return unwritable("it exists and is not a regular file");
    return {};
}

Status writeWhole(const Destination& destination, const std::function<bool(QIODevice&)>& write) {
    TRY(destination.check());
    // It writes beside the destination and renames at the end, so a failure leaves an older file as it was.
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
