#include "workspace/file_watch.h"

#include <QFileInfo>

namespace texscope {
namespace {

/// A file is at rest if two polls agree. Polling faster would reload sooner, but more often in a pause of its writer.
constexpr int kPollMilliseconds = 200;

} // namespace

FileWatch::FileWatch() {
    connect(&timer_, &QTimer::timeout, this, &FileWatch::poll);
}

void FileWatch::watch(const QStringList& paths) {
    paths_ = paths;
    paths_.removeAll(QString());
    lastReported_ = lastPolled_ = readStamps();
    if (paths_.isEmpty())
        timer_.stop();
    else
        timer_.start(kPollMilliseconds);
}

void FileWatch::setSideFiles(const QStringList& paths) {
    if (paths_.isEmpty())
        return;
    const Stamp reported = lastReported_.front();
    watch(paths_.first(1) + paths);
    lastReported_.front() = reported;
}

std::vector<FileWatch::Stamp> FileWatch::readStamps() const {
    std::vector<Stamp> stamps;
    for (const QString& path : paths_) {
        const QFileInfo info(path);
        stamps.push_back({.size = info.exists() ? info.size() : -1,
                          .modified = info.lastModified(),
                          .metadataChanged = info.metadataChangeTime()});
    }
    return stamps;
}

void FileWatch::poll() {
    const std::vector<Stamp> stamps = readStamps();
    const bool isAtRest = stamps == lastPolled_;
    lastPolled_ = stamps;
    if (isAtRest && stamps != lastReported_) {
        lastReported_ = stamps;
        emit changed();
    }
}

} // namespace texscope
