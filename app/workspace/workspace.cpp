#include "workspace/workspace.h"

#include "core/finding_code.h"
#include "core/finding_list.h"
#include "diagnose/diagnosis.h"
#include "io/files/files.h"
#include "io/images/images.h"
#include "io/images/source_set.h"
#include "io/reports/encode_report.h"

#include <QFileInfo>

namespace texscope {
namespace {

/// A writer that has set the size first leaves zeros, and one that has not leaves too few bytes.
bool looksHalfWritten(const Document& document) {
    return std::ranges::any_of(
        std::array{FindingCode::Empty, FindingCode::Truncated, FindingCode::UnknownFormat, FindingCode::DataCrc},
        [&](FindingCode code) { return hasCode(document.findings, code); });
}

} // namespace

Workspace::Workspace() {
    for (const JobQueue* queue : queues()) {
        connect(queue, &JobQueue::changed, this, &Workspace::activityChanged);
        connect(queue, &JobQueue::ranOutOfMemory, this, [this] { showFailure(outOfMemory()); });
    }
    connect(&targets_, &TargetResults::changed, this, &Workspace::activityChanged, Qt::QueuedConnection);
    connect(&targets_, &TargetResults::changed, this, &Workspace::askInsight);
    connect(&insight_, &BlockInsight::changed, this, &Workspace::linkFocus, Qt::QueuedConnection);
    connect(&encodings_, &Encodings::changed, this, &Workspace::followEncodings);
    connect(&targets_, &TargetResults::useChosen, this, &Workspace::decodeSelection);
    connect(&targets_, &TargetResults::showsDevicesChanged, this, [this] {
        if (targets_.showsDevices())
            encodings_.setComparesCodecs(false);
    });
    connect(&fileWatch_, &FileWatch::changed, this, [this] { read(Cause::Disk); });
    connect(&sourceWatch_, &FileWatch::changed, this, &Workspace::readSources);
}

std::vector<const JobQueue*> Workspace::queues() const {
    return {&chores_,         &fileJobs_,         &sourceJobs_,   &surfaceJobs_,  &insight_.jobs(),
            &targets_.jobs(), &encodings_.jobs(), &analysisJobs_, &folder_.jobs()};
}

bool Workspace::isBusy() const {
    return !std::ranges::all_of(queues(), &JobQueue::isIdle);
}

bool Workspace::isDrawn() const {
    return surfaceJobs_.isIdle() && insight_.jobs().isIdle() && targets_.areTilesDone();
}

JobQueue::Activity Workspace::activity() const {
    for (const JobQueue* queue : queues()) {
        if (!queue->isIdle())
            return queue->activity();
    }
    return {};
}

TabState Workspace::state() const {
    TabState state{choices_, display_, targets_.choices(), encodings_.state()};
    if (file_.document)
        state.file.keptFocus = KeptFocus{focus_, file_.document->fileSize, modified_};
    return state;
}

void Workspace::open(TabState state) {
    for (JobQueue* queue : {&fileJobs_, &surfaceJobs_, &analysisJobs_, &chores_})
        queue->cancelAll();
    choices_ = std::move(state.file);
    offeredSources_.clear();
    file_ = {};
    focus_ = {};
    diskState_ = DiskState::Same;
    failure_.reset();
    // An image under a texture's name is a fault, and is explained as one.
    isEncoding_ = isPlainImage(choices_.path) &&
                  !textureExtensions().contains(QFileInfo(choices_.path).suffix(), Qt::CaseInsensitive);
    targets_.setSubject(nullptr);
    // Showing the devices would change the encodings, and those would show their result, so they are empty meanwhile.
    const Encodings::State none;
    encodings_.reset(none);
    targets_.reset(std::move(state.targets));
    encodings_.reset(std::move(state.encodings));
    state.display.setPreferences(display_);
    setDisplay(state.display);
    read(Cause::User);
    readSources();
    setFocus({});
    emit opened();
    emit documentChanged();
}

void Workspace::reload() {
    read(Cause::User);
    readSources();
}

void Workspace::setReadOptions(ReadOptions options) {
    choices_.readOptions = std::move(options);
    reload();
}

void Workspace::read(Cause cause) {
    fileJobs_.cancelAll();
    fileWatch_.watch({isEncoding_ ? QString() : choices_.path});
    if (choices_.path.isEmpty() || isEncoding_)
        return;
    fileJobs_.submit(
        tr("Reading the file"),
        [path = choices_.path, options = choices_.readOptions](Progress& progress) {
            return openTexture(path, options, progress);
        },
        [this, cause](Result<Document> document) { adopt(std::move(document), cause); });
}

void Workspace::lookForSources() {
    fileJobs_.submit(
        tr("Looking for a source"),
        [path = choices_.path, document = file_.document](Progress&) { return sourcesBeside(path, *document); },
        [this](const QStringList& found) {
            offeredSources_ = found;
            emit surfaceChanged();
        });
}

void Workspace::adopt(Result<Document> document, Cause cause) {
    const bool keepsShown = cause == Cause::Disk && file_.document && !looksHalfWritten(*file_.document);
    diskState_ = keepsShown && !document                     ? DiskState::Gone
                 : keepsShown && looksHalfWritten(*document) ? DiskState::Incomplete
                                                             : DiskState::Same;
    if (diskState_ != DiskState::Same) {
        emit surfaceChanged();
        return;
    }
    show(document ? std::make_shared<const Document>(std::move(*document)) : nullptr);
    if (document)
        lookForSources();
    else
        showFailure(document.failure());
}

void Workspace::followEncodings() {
    targets_.setRivals(encodings_.comparesCodecs() ? encodings_.rivals() : std::vector<Rival>());
    if (const std::shared_ptr<const Trial> trial = encodings_.inspected(); trial && trial->document != file_.document)
        show(trial->document);
    else if (!trial && encodings_.failure())
        showFailure(*encodings_.failure());
}

void Workspace::show(std::shared_ptr<const Document> document) {
    analysisJobs_.cancelAll();
    surfaceJobs_.cancelAll();
    file_ = {std::move(document), nullptr};
    modified_ = QFileInfo(choices_.path).lastModified();
    fileWatch_.watchBeside(sideFiles());
    if (file_.document && !file_.document->surfaces.empty() &&
        file_.document->findSurface(choices_.image, choices_.level) == nullptr)
        choices_.image = choices_.level = 0;
    setFocus({});
    emit documentChanged();
    if (!file_.document)
        return;
    decodeSelection();
    restoreFocus();
    analysisJobs_.submit(
        tr("Checking every slice"),
        [document = file_.document](Progress& progress) { return diagnose(*document, progress); },
        [this](Analysis analysis) {
            file_.analysis = std::make_shared<const Analysis>(std::move(analysis));
            emit analysisChanged();
        });
}

void Workspace::restoreFocus() {
    const std::optional<KeptFocus> kept = std::exchange(choices_.keptFocus, std::nullopt);
    if (!kept || kept->fileSize != file_.document->fileSize || kept->modified != modified_)
        return;
    // Without its surface and its panel, which the user may have left since.
    const Focus& focus = kept->focus;
    setFocus({.bytes = focus.bytes, .field = focus.field, .blocks = focus.blocks, .entry = focus.entry});
}

void Workspace::setSources(const QStringList& paths) {
    choices_.setSources(paths);
    readSources();
}

void Workspace::readSources() {
    if (isEncoding_)
        choices_.sourcePaths = QStringList{choices_.path};
    const QStringList paths = choices_.sourcePaths;
    sourceJobs_.cancelAll();
    sourceWatch_.watch(paths);
    source_.reset();
    if (paths.isEmpty())
        decodeSelection();
    else
        sourceJobs_.submit(
            tr("Reading the reference"),
            [paths, isEncoding = isEncoding_](Progress& progress) {
                Result<Source> source = loadSources(paths, progress);
                const size_t fingerprint = isEncoding && source && source->image ? fingerprintOf(*source->image) : 0;
                return std::pair(std::move(source), fingerprint);
            },
            [this](std::pair<Result<Source>, size_t> loaded) {
                source_ = std::move(loaded.first);
                if (!isEncoding_)
                    return decodeSelection();
                if (const Status usable = *source_ ? checkEncodable(**source_) : source_->failure(); !usable)
                    return showFailure(usable.failure());
                encodings_.setImage((*source_)->image, loaded.second);
                // Results that were kept bring no new document, which would start this.
                if (encodings_.inspected())
                    decodeSelection();
            });
    emit surfaceChanged();
    emit activityChanged();
}

std::optional<Failure> Workspace::sourceFailure() const {
    if (source_ && !*source_)
        return source_->failure();
    return source_ && targets_.subject() != nullptr ? targets_.subject()->sourceFailure : std::nullopt;
}

void Workspace::select(uint32_t image, uint32_t level) {
    if (!file_.document || image >= file_.document->images)
        return;
    if (const uint32_t depth = file_.document->depth; depth > 1) {
        // A volume's depth halves with each level, so the same place has another index there.
        level = std::min(level, file_.document->levels - 1);
        const uint64_t from = sizeAtLevel(depth, choices_.level);
        const uint64_t to = sizeAtLevel(depth, level);
        image = image == choices_.image ? static_cast<uint32_t>(image / from * to + image % from * to / from) : image;
        if (file_.document->findSurface(image, level) == nullptr)
            return;
    } else if (const auto levels = file_.document->surfacesOf(image); !levels.empty()) {
        level = std::min(level, levels.back().level);
    }
    if (image == choices_.image && level == choices_.level)
        return;
    choices_.image = image;
    choices_.level = level;
    decodeSelection();
    focus_.blocks = {};
    focus_.link = Focus::Link::None;
    emit selectionChanged();
}

void Workspace::setFocus(Focus focus) {
    if (focus.level)
        select(focus.image.value_or(choices_.image), *focus.level);
    focus_ = focus;
    askInsight();
    emit focusChanged();
    linkFocus();
}

void Workspace::askInsight() {
    const std::shared_ptr<const Subject>& subject = targets_.sharedSubject();
    BlockInsight::Request request{subject, display_.mode,
                                  display_.marksSkippedBlocks && subject && subject->document->shape == Shape::Video};
    if (subject && subject->document == file_.document) {
        request.entry = focus_.entry;
        request.options = targets_.options();
        const QRect blocks(0, 0, static_cast<int>(subject->blocks().width), static_cast<int>(subject->blocks().height));
        const bool isSelected = subject->image == choices_.image && subject->level == choices_.level;
        request.seeksBlock = isSelected && focus_.link == Focus::Link::FromBytes;
        if (isSelected && focus_.blocks.size() == QSize(1, 1) && blocks.contains(focus_.blocks))
            request.block = focus_.blocks.topLeft();
    }
    insight_.ask(request);
}

/// Completes the focus once the trace that joins blocks to bytes is in.
void Workspace::linkFocus() {
    const BlockInsight::Answer& answer = insight_.answer();
    const Subject* subject = targets_.subject();
    if (focus_.link == Focus::Link::None || !answer.trace || subject == nullptr || subject->image != choices_.image ||
        subject->level != choices_.level)
        return;
    if (focus_.link == Focus::Link::FromBlock) {
        if (answer.block != focus_.blocks.topLeft())
            return;
        focus_.bytes = bytesOfBlock(answer.trace->planes[0], focus_.blocks.topLeft());
    } else if (const auto block = blockAtByte(*answer.trace, focus_.bytes.value_or(ByteRange{}).offset)) {
        focus_.blocks = QRect(*block, QSize(1, 1));
    }
    focus_.link = Focus::Link::None;
    focus_.panel = Focus::Panel::None;
    askInsight();
    emit focusChanged();
}

QStringList Workspace::sideFiles() const {
    return file_.document ? sideFilesOf(*file_.document) : QStringList();
}

bool Workspace::isCubemap() const {
    return file_.document && file_.document->shape == Shape::Cubemap && file_.document->images % 6 == 0;
}

Spread Workspace::spread() const {
    return display_.showsMap() || (display_.spread >= Spread::Cross && !isCubemap()) ? Spread::Single : display_.spread;
}

Company Workspace::company() const {
    if (spread() >= Spread::Cross)
        return Company::Faces;
    return spread() == Spread::Mips || (display_.sampling == Sampling::Trilinear && !display_.showsMap())
               ? Company::Levels
               : Company::None;
}

void Workspace::setDisplay(const Display& display) {
    const Company before = company();
    if (std::exchange(display_, display) == display)
        return;
    if (company() != before)
        decodeSelection();
    targets_.setMeasures(display.mode, display.scoresEverything);
    askInsight();
    emit displayChanged();
}

void Workspace::decodeSelection() {
    surfaceJobs_.cancelAll();
    if (!file_.document || (!choices_.sourcePaths.isEmpty() && !source_))
        return;
    SubjectRequest request{.document = file_.document,
                           .image = choices_.image,
                           .level = choices_.level,
                           .use = targets_.chosenUse(),
                           .company = company()};
    if (source() != nullptr)
        request.source =
            boundToImage(std::make_shared<const Source>(*source()), *file_.document, choices_.imageOfSource);
    surfaceJobs_.submit(
        tr("Decoding"), [request](Progress& progress) { return prepareSubject(request, progress); },
        [this](Result<Subject> subject) {
            if (!subject)
                return showFailure(subject.failure());
            failure_.reset();
            targets_.setSubject(std::make_shared<const Subject>(std::move(*subject)));
            emit surfaceChanged();
        });
}

void Workspace::showFailure(Failure failure) {
    failure_ = std::move(failure);
    targets_.setSubject(nullptr);
    emit surfaceChanged();
}

} // namespace texscope
