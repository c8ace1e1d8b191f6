#include "workspace/workspace.h"

#include "container/payload.h"
#include "io/files.h"

#include <algorithm>

namespace texscope {
namespace {

struct Prepared {
    std::shared_ptr<const Subject> subject;
    std::optional<Failure> sourceFailure;
};

Result<Prepared> prepare(const std::shared_ptr<const Document>& document, uint32_t image, uint32_t level,
                         const std::shared_ptr<const Image>& source, Progress& progress) {
    // A checksum that fails does not hide the picture; the analysis reports it.
    auto surface = decodeSurface(*document, image, level, progress);
    if (!surface)
        return surface.failure();
    const auto ready = [&](Reference reference, std::optional<Failure> sourceFailure) {
        return Prepared{std::make_shared<const Subject>(
                            Subject{document, image, std::move(surface->symbols), std::move(reference)}),
                        std::move(sourceFailure)};
    };
    std::optional<Failure> sourceFailure;
    if (source) {
        auto reference = referenceFromSource(*document, extentOf(surface->symbols), source);
        if (reference)
            return ready(std::move(*reference), {});
        sourceFailure = reference.failure();
    }
    auto reference = referenceFromDecode(surface->symbols, progress);
    if (!reference)
        return reference.failure();
    return ready(std::move(*reference), std::move(sourceFailure));
}

} // namespace

Workspace::Workspace() {
    for (const JobQueue* queue : queues()) {
        connect(queue, &JobQueue::changed, this, &Workspace::activityChanged);
        connect(queue, &JobQueue::ranOutOfMemory, this, [this] { showFailure(outOfMemory()); });
    }
    connect(&targets_, &TargetResults::changed, this, &Workspace::activityChanged, Qt::QueuedConnection);
}

std::array<const JobQueue*, 5> Workspace::queues() const {
    return {&fileJobs_, &sourceJobs_, &surfaceJobs_, &targets_.jobs(), &analysisJobs_};
}

bool Workspace::isBusy() const {
    return !std::ranges::all_of(queues(), &JobQueue::isIdle);
}

JobQueue::Activity Workspace::activity() const {
    for (const JobQueue* queue : queues()) {
        if (!queue->isIdle())
            return queue->activity();
    }
    return {};
}

void Workspace::open(const QString& path, const QString& sourcePath) {
    for (JobQueue* queue : {&fileJobs_, &surfaceJobs_, &analysisJobs_})
        queue->cancelAll();
    path_ = path;
    file_ = {};
    image_ = level_ = 0;
    failure_.reset();
    fileJobs_.submit(
        tr("Reading the file"), [path](Progress& progress) { return openTexture(path, progress); },
        [this](Result<Document> document) { adopt(std::move(document)); });
    targets_.setSubject(nullptr);
    setSource(sourcePath);
    emit documentChanged();
}

void Workspace::adopt(Result<Document> document) {
    if (!document)
        return showFailure(document.failure());
    file_.document = std::make_shared<const Document>(std::move(*document));
    emit documentChanged();
    decodeSelection();
    analysisJobs_.submit(
        tr("Checking every slice"),
        [document = file_.document](Progress& progress) { return analyze(*document, progress); },
        [this](Analysis analysis) {
            file_.analysis = std::make_shared<const Analysis>(std::move(analysis));
            emit analysisChanged();
        });
}

void Workspace::setSource(const QString& path) {
    sourceJobs_.cancelAll();
    sourcePath_ = path;
    source_.reset();
    sourceFailure_.reset();
    if (path.isEmpty()) {
        decodeSelection();
    } else {
        sourceJobs_.submit(
            tr("Reading the reference"), [path](Progress&) { return loadImage(path); },
            [this](Result<Image> image) {
                if (image)
                    source_.emplace(std::make_shared<const Image>(std::move(*image)));
                else
                    source_.emplace(image.failure());
                decodeSelection();
            });
    }
    emit surfaceChanged();
    emit activityChanged();
}

void Workspace::select(uint32_t image, uint32_t level) {
    if (!file_.document || image >= file_.document->images)
        return;
    if (const auto levels = file_.document->surfacesOf(image); !levels.empty())
        level = std::min(level, levels.back().level);
    if (image == image_ && level == level_)
        return;
    image_ = image;
    level_ = level;
    decodeSelection();
    emit selectionChanged();
}

void Workspace::decodeSelection() {
    surfaceJobs_.cancelAll();
    if (!file_.document || (!sourcePath_.isEmpty() && !source_))
        return;
    surfaceJobs_.submit(
        tr("Decoding"),
        [document = file_.document, image = image_, level = level_, source = source_ && *source_ ? **source_ : nullptr](
            Progress& progress) { return prepare(document, image, level, source, progress); },
        [this](Result<Prepared> prepared) {
            if (!prepared)
                return showFailure(prepared.failure());
            failure_.reset();
            sourceFailure_ = source_ && !*source_ ? source_->failure() : prepared->sourceFailure;
            targets_.setSubject(std::move(prepared->subject));
            emit surfaceChanged();
        });
}

void Workspace::showFailure(Failure failure) {
    failure_ = std::move(failure);
    targets_.setSubject(nullptr);
    emit surfaceChanged();
}

} // namespace texscope
