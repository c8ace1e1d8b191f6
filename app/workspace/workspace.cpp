#include "workspace/workspace.h"

#include "blocks/uncompressed.h"
#include "container/payload.h"
#include "diagnose/diagnosis.h"
#include "io/files.h"

#include <algorithm>

namespace texscope {
namespace {

struct Prepared {
    std::shared_ptr<const Subject> subject;
    std::optional<Failure> sourceFailure;
};

std::optional<BlockImage> marksOf(const DecodedSurface& surface) {
    if (surface.blocks.empty())
        return std::nullopt;
    const auto [width, height] = extentOf(surface.symbols);
    Image marks(divideRoundingUp(width, 4), divideRoundingUp(height, 4));
    for (size_t i = 0; i < surface.blocks.size(); ++i)
        store(&marks.bytes()[4 * i], Rgba{static_cast<uint8_t>(surface.blocks[i]), 0, 0, 255});
    return asBlocks(std::make_shared<const Image>(std::move(marks)));
}

Result<Prepared> prepare(const std::shared_ptr<const Document>& document, uint32_t image, uint32_t level,
                         const std::shared_ptr<const Image>& source, Progress& progress) {

    auto surface = decodeSurface(*document, image, level, progress, Effort::Salvage);
    if (!surface)
        return surface.failure();
    const auto ready = [&](Reference reference, std::optional<Failure> sourceFailure) {
        return Prepared{std::make_shared<const Subject>(Subject{document, image, surface->symbols, std::move(reference),
                                                                damageOf(*surface), marksOf(*surface)}),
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

std::array<const JobQueue*, 6> Workspace::queues() const {
    return {&chores_, &fileJobs_, &sourceJobs_, &surfaceJobs_, &targets_.jobs(), &analysisJobs_};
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
    for (JobQueue* queue : {&surfaceJobs_, &analysisJobs_, &chores_})
        queue->cancelAll();
    if (!path_.isEmpty())
        readOptions_.crnBitstream.reset();
    path_ = path;
    file_ = {};
    image_ = level_ = 0;
    failure_.reset();
    read();
    targets_.setSubject(nullptr);
    setSource(sourcePath);
    setFocus({});
    emit opened();
    emit documentChanged();
}

void Workspace::reload() {
    if (path_.isEmpty())
        return;
    read();
    setSource(QString(sourcePath_));
}

void Workspace::setReadOptions(ReadOptions options) {
    readOptions_ = std::move(options);
    reload();
}

void Workspace::read() {
    fileJobs_.cancelAll();
    fileJobs_.submit(
        tr("Reading the file"),
        [path = path_, options = readOptions_](Progress& progress) { return openTexture(path, options, progress); },
        [this](Result<Document> document) { adopt(std::move(document)); });
}

void Workspace::adopt(Result<Document> document) {
    analysisJobs_.cancelAll();
    surfaceJobs_.cancelAll();
    file_ = {document ? std::make_shared<const Document>(std::move(*document)) : nullptr, nullptr};
    if (document && !file_.document->surfaces.empty() && file_.document->findSurface(image_, level_) == nullptr)
        image_ = level_ = 0;
    setFocus({});
    emit documentChanged();
    if (!document)
        return showFailure(document.failure());
    decodeSelection();
    analysisJobs_.submit(
        tr("Checking every slice"),
        [document = file_.document](Progress& progress) { return diagnose(*document, progress); },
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
    focus_.blocks = {};
    emit selectionChanged();
}

void Workspace::setFocus(Focus focus) {
    if (focus.level)
        select(focus.image.value_or(image_), *focus.level);
    focus_ = focus;
    emit focusChanged();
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
