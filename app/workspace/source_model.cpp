#include "workspace/source_model.h"

#include "io/images/source_set.h"

#include <QHashFunctions>

namespace texscope {
namespace {

struct LoadedSource {
    Result<Source> source;
    size_t fingerprint = 0;
};

LoadedSource loadWithFingerprint(const QStringList& paths, bool needsFingerprint, Progress& progress) {
    LoadedSource loaded{.source = loadSources(paths, progress)};
    if (needsFingerprint && loaded.source && loaded.source->image) {
        const Image& image = *loaded.source->image;
        loaded.fingerprint = qHashBits(image.bytes().data(), image.bytes().size(), image.width());
    }
    return loaded;
}

} // namespace

SourceModel::SourceModel() {
    connect(&watch_, &FileWatch::changed, this, [this] { read(isForEncoding_); });
}

void SourceModel::choose(const QStringList& paths, uint32_t image) {
    paths_ = paths;
    imageOfSingleSource_ = image;
}

void SourceModel::read(bool isForEncoding) {
    isForEncoding_ = isForEncoding;
    readingJobs_.cancelAll();
    watch_.watch(paths_);
    loaded_.reset();
    if (paths_.isEmpty()) {
        emit loaded();
    } else {
        readingJobs_.submit(
            tr("Reading the reference"),
            [paths = paths_, isForEncoding](Progress& progress) {
                return loadWithFingerprint(paths, isForEncoding, progress);
            },
            [this](LoadedSource result) {
                loaded_ = std::move(result.source);
                fingerprint_ = result.fingerprint;
                emit loaded();
            });
    }
    emit changed();
}

void SourceModel::release() {
    readingJobs_.cancelAll();
    searchJobs_.cancelAll();
    watch_.watch({});
    loaded_.reset();
    offeredPaths_.clear();
}

void SourceModel::searchBeside(const QString& texturePath, const std::shared_ptr<const Document>& document) {
    searchJobs_.cancelAll();
    searchJobs_.submit(
        tr("Looking for a source"),
        [texturePath, document](Progress&) { return sourcesBeside(texturePath, *document); },
        [this](const QStringList& found) {
            offeredPaths_ = found;
            emit changed();
        });
}

} // namespace texscope
