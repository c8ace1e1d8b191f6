#include "workspace/open_texture.h"

#include "io/files/files.h"
#include "io/images/images.h"
#include "io/images/source_set.h"
#include "io/reports/encode_report.h"

namespace texscope {

OpenTexture::OpenTexture(TextureOrigin origin, ReadOptions readOptions, TargetChoices targetChoices,
                         const ViewState& view)
    : view_(view), file_(std::move(origin), std::move(readOptions)), selection_(file_),
      targets_(std::move(targetChoices)) {
    encodings_.setComparesCodecs(!targets_.showsDevices());
    // Slots run in the order of their connections, so the models are up to date before any widget hears of a change.
    connectStages();
    forwardSignals();
    followView();
}

void OpenTexture::connectStages() {
    connect(&view_, &ViewState::displayChanged, this, &OpenTexture::followView);
    connect(&file_, &DocumentModel::documentChanged, this, &OpenTexture::followDocument);
    connect(&file_, &DocumentModel::readingFailed, this, &OpenTexture::showFailure);
    connect(&sources_, &SourceModel::loaded, this, &OpenTexture::followSource);
    connect(&encodings_, &Encodings::changed, this, &OpenTexture::followEncodings);
    connect(&selection_, &Selection::surfaceSelected, this, &OpenTexture::prepareSelectedSurface);
    connect(&targets_, &TargetResults::useChosen, this, &OpenTexture::prepareSelectedSurface);
    connect(&targets_, &TargetResults::deblockingChosen, this, &OpenTexture::prepareSelectedSurface);
    connect(&selection_, &Selection::focusChanged, this, &OpenTexture::askInspector);
    connect(&targets_, &TargetResults::changed, this, &OpenTexture::askInspector);

    // Queued, so that every widget has seen the incomplete focus, which names the panel to raise, before it changes.
    connect(&selection_, &Selection::focusChanged, this, &OpenTexture::completeFocus, Qt::QueuedConnection);
    connect(&inspector_, &BlockInspector::changed, this, &OpenTexture::completeFocus, Qt::QueuedConnection);

    // Whoever asks for formats or devices wants the tiles to show those, and not the codecs of a plain image.
    connect(&targets_, &TargetResults::showsDevicesChanged, this, [this] {
        if (targets_.showsDevices())
            encodings_.setComparesCodecs(false);
    });
    connect(&targets_, &TargetResults::tilesChosen, this, [this] {
        if (targets_.choices().chosenFor)
            encodings_.setComparesCodecs(false);
    });
    for (const JobQueue* queue : queues())
        connect(queue, &JobQueue::ranOutOfMemory, this, [this] { showFailure(outOfMemory()); });
}

void OpenTexture::forwardSignals() {
    connect(&file_, &DocumentModel::documentChanged, this, &OpenTexture::changed);
    connect(&file_, &DocumentModel::analysisChanged, this, &OpenTexture::changed);
    connect(&file_, &DocumentModel::diskStateChanged, this, &OpenTexture::changed);
    connect(&sources_, &SourceModel::changed, this, &OpenTexture::changed);
    connect(&selection_, &Selection::focusChanged, this, &OpenTexture::changed);
    connect(&targets_, &TargetResults::changed, this, &OpenTexture::changed);
    connect(&inspector_, &BlockInspector::changed, this, &OpenTexture::changed);

    for (const JobQueue* queue : queues())
        connect(queue, &JobQueue::changed, this, &OpenTexture::activityChanged);
    // These two may cancel their jobs and start none, of which a queue says nothing.
    connect(&sources_, &SourceModel::changed, this, &OpenTexture::activityChanged);
    connect(&targets_, &TargetResults::changed, this, &OpenTexture::activityChanged, Qt::QueuedConnection);
}

void OpenTexture::resume() {
    ASSERT(!isActive_);
    isActive_ = true;
    isEncoding_ = file_.origin().isImageToEncode();
    reload();
}

void OpenTexture::suspend() {
    isActive_ = false;
    selection_.saveFocus();
    codebookJobs_.cancelAll();
    targets_.setSurface(nullptr);
    sources_.release();
    encodings_.release();
    file_.release();
    failure_.reset();
    ASSERT(!isBusy());
}

void OpenTexture::reload() {
    if (isActive_ && !isEncoding_)
        file_.read();
    readSources();
}

void OpenTexture::setReadOptions(ReadOptions options) {
    file_.setReadOptions(std::move(options));
    reload();
}

void OpenTexture::useCodebooksOf(const QString& path, const std::function<void(const Failure&)>& onFailure) {
    codebookJobs_.submit(
        tr("Reading the codebooks"), [path](Progress& progress) { return openTexture(path, {}, progress); },
        [this, onFailure](const Result<Document>& other) {
            if (!other)
                return onFailure(other.failure());
            ReadOptions options = file_.readOptions();
            options.codebookFile = other->storage;
            setReadOptions(options);
        });
}

void OpenTexture::setSources(const QStringList& paths) {
    sources_.choose(paths, selection_.image());
    readSources();
}

void OpenTexture::readSources() {
    if (!isActive_)
        return;
    if (isEncoding_)
        sources_.choose({file_.path()}, 0);
    sources_.read(isEncoding_);
}

void OpenTexture::followDocument() {
    selection_.adaptToDocument();
    prepareSelectedSurface();
    if (file_.document() && !isEncoding_)
        sources_.searchBeside(file_.path(), file_.document());
}

void OpenTexture::followSource() {
    if (!isEncoding_)
        return prepareSelectedSurface();
    if (const Failure* unreadable = sources_.failure())
        return showFailure(*unreadable);
    if (const Status encodable = checkEncodable(*sources_.source()); !encodable)
        return showFailure(encodable.failure());
    encodings_.setImage(sources_.source()->image, sources_.fingerprint());
    // If the image is unchanged its encodes stay, and no new document comes that would start this.
    if (encodings_.inspected())
        prepareSelectedSurface();
}

void OpenTexture::followEncodings() {
    targets_.setEncodes(encodings_.comparesCodecs() ? encodings_.comparedEncodes() : std::vector<ComparedEncode>());
    if (const std::shared_ptr<const Trial> trial = encodings_.inspected()) {
        if (trial->document != file_.document())
            file_.setDocument(trial->document);
    } else if (const std::optional<Failure> failure = encodings_.failure()) {
        showFailure(*failure);
    }
}

void OpenTexture::followView() {
    if (siblingsInView() != requestedSiblings_)
        prepareSelectedSurface();
    targets_.setMeasures(view_.display().mode, view_.display().scoresEverything);
    askInspector();
}

SurfaceLayout OpenTexture::surfaceLayout() const {
    const Display& display = view_.display();
    const bool lacksFaces = showsAllFaces(display.surfaceLayout) && !file_.isCubemap();
    return display.showsMap() || lacksFaces ? SurfaceLayout::Single : display.surfaceLayout;
}

Siblings OpenTexture::siblingsInView() const {
    if (showsAllFaces(surfaceLayout()))
        return Siblings::Faces;
    const bool blendsLevels = view_.display().sampling == Sampling::Trilinear && !view_.display().showsMap();
    return surfaceLayout() == SurfaceLayout::AllMips || blendsLevels ? Siblings::Levels : Siblings::None;
}

void OpenTexture::prepareSelectedSurface() {
    surfaceJobs_.cancelAll();
    requestedSiblings_ = siblingsInView();
    if (!file_.document() || sources_.isLoading())
        return;
    SurfaceRequest request{.document = file_.document(),
                           .image = selection_.image(),
                           .level = selection_.level(),
                           .use = targets_.chosenUse(),
                           .deblocking = targets_.options().deblocking,
                           .siblings = requestedSiblings_};
    if (const Source* source = sources_.source())
        request.source =
            boundToImage(std::make_shared<const Source>(*source), *file_.document(), sources_.imageOfSingleSource());
    surfaceJobs_.submit(
        tr("Decoding"), [request](Progress& progress) { return prepareSurface(request, progress); },
        [this](Result<PreparedSurface> surface) {
            if (!surface)
                return showFailure(surface.failure());
            failure_.reset();
            targets_.setSurface(std::make_shared<const PreparedSurface>(std::move(*surface)));
        });
}

void OpenTexture::showFailure(Failure failure) {
    failure_ = std::move(failure);
    targets_.setSurface(nullptr);
}

/// The prepared surface lags behind the selection while the next one is decoded.
bool OpenTexture::isSelected(const PreparedSurface& surface) const {
    return surface.image == selection_.image() && surface.level == selection_.level();
}

void OpenTexture::askInspector() {
    const std::shared_ptr<const PreparedSurface>& surface = targets_.sharedSurface();
    const bool isVideo = surface && surface->document->shape == Shape::Video;
    BlockInspector::Request request{.surface = surface,
                                    .mode = view_.display().mode,
                                    .marksSkipped = isVideo && view_.display().marksSkippedBlocks};
    // The focus is of the latest document, and would mean nothing in the surface of an earlier one.
    if (surface && surface->document == file_.document()) {
        const Focus& focus = selection_.focus();
        const QRect allBlocks(QPoint(), toQt(surface->blocks()));
        request.entry = focus.entry;
        request.options = targets_.options();
        request.needsTrace = isSelected(*surface) && focus.missing == Focus::Missing::ItsBlock;
        if (isSelected(*surface) && focus.blocks.size() == QSize(1, 1) && allBlocks.contains(focus.blocks))
            request.block = focus.blocks.topLeft();
    }
    inspector_.ask(request);
}

/// Finds the bytes of the block in focus, or the block of its bytes, once the trace that joins them is in.
void OpenTexture::completeFocus() {
    const Focus& focus = selection_.focus();
    const BlockInspector::Answer& answer = inspector_.answer();
    if (!answer.trace || targets_.surface() == nullptr || !isSelected(*targets_.surface()))
        return;
    if (focus.missing == Focus::Missing::ItsBytes && answer.block == focus.blocks.topLeft()) {
        selection_.completeFocus(bytesOfBlock(answer.trace->planes[0], focus.blocks.topLeft()), focus.blocks);
    } else if (focus.missing == Focus::Missing::ItsBlock) {
        const std::optional<QPoint> block = blockAtByte(*answer.trace, focus.bytes.value_or(ByteRange{}).offset);
        selection_.completeFocus(focus.bytes, block ? QRect(*block, QSize(1, 1)) : focus.blocks);
    }
}

QStringList OpenTexture::inputs() const {
    return QStringList{file_.path()} + sources_.paths() + file_.sideFiles();
}

std::optional<Failure> OpenTexture::sourceFailure() const {
    if (const Failure* unreadable = sources_.failure())
        return *unreadable;
    if (sources_.source() != nullptr && targets_.surface() != nullptr)
        return targets_.surface()->sourceFailure;
    return std::nullopt;
}

/// The status bar names the work of the first one that is busy.
std::vector<const JobQueue*> OpenTexture::queues() const {
    return {&codebookJobs_,     &file_.readingJobs(), &sources_.searchJobs(), &sources_.readingJobs(), &surfaceJobs_,
            &inspector_.jobs(), &targets_.jobs(),     &encodings_.jobs(),     &file_.analysisJobs()};
}

bool OpenTexture::isBusy() const {
    return !std::ranges::all_of(queues(), &JobQueue::isIdle);
}

bool OpenTexture::occupiesThread() const {
    return std::ranges::any_of(queues(), &JobQueue::occupiesThread);
}

bool OpenTexture::isDrawn() const {
    return surfaceJobs_.isIdle() && inspector_.jobs().isIdle() && targets_.areTilesDone();
}

JobQueue::Activity OpenTexture::activity() const {
    for (const JobQueue* queue : queues()) {
        if (!queue->isIdle())
            return queue->activity();
    }
    return {};
}

} // namespace texscope
