#include "workspace/file_watch.h"

#include <QFileInfo>

namespace texscope {

FileWatch::FileWatch() {
    connect(&timer_, &QTimer::timeout, this, &FileWatch::poll);
}

void FileWatch::watch(const QStringList& paths) {
    paths_ = paths;
    paths_.removeAll(QString());
    told_ = seen_ = stamps();
    if (paths_.isEmpty())
        timer_.stop();
    else
        timer_.start(200);
}

void FileWatch::watchBeside(const QStringList& paths) {
    if (paths_.isEmpty())
        return;
    const auto told = told_.front();
    watch(paths_.first(1) + paths);
    told_.front() = told;
}

FileWatch::Stamps FileWatch::stamps() const {
    Stamps result;
    for (const QString& path : paths_) {
        const QFileInfo info(path);
        result.emplace_back(info.exists() ? info.size() : -1, info.lastModified(), info.metadataChangeTime());
    }
    return result;
}

void FileWatch::poll() {
    const Stamps now = stamps();
    if (std::exchange(seen_, now) == now && std::exchange(told_, now) != now)
        emit changed();
}

} // namespace texscope
