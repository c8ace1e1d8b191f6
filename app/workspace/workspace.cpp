#include "workspace/workspace.h"

#include "core/finding_list.h"
#include "diagnose/diagnosis.h"
#include "io/encode_report.h"
#include "io/files.h"
#include "io/images.h"
#include "io/source_search.h"

#include <QFileInfo>

namespace texscope {
namespace {

/// A writer that has set the size first leaves zeros, and one that has not leaves too few bytes.
bool looksHalfWritten(const Document& document) {
    return std::ranges::any_of(std::array{"empty", "truncated", "unknown-format", "data-crc"},
                               [&](const char* code) { return hasCode(document.findings, code); });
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
    connect(&targets_, &TargetResults::useChanged, this, [this] {
        if (targets_.use())
            encodings_.setComparesCodecs(false);
    });
    connect(&fileWatch_, &FileWatch::changed, this, [this] { read(Cause::Disk); });
    connect(&sourceWatch_, &FileWatch::changed, this, [this] { setSource(QString(sourcePath_)); });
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

void Workspace::open(const Place& place) {
    emit aboutToOpen();
    for (JobQueue* queue : {&fileJobs_, &surfaceJobs_, &analysisJobs_, &chores_})
        queue->cancelAll();
    if (!path_.isEmpty())
        readOptions_.crnBitstream.reset();
    readOptions_ = place.options.value_or(readOptions_);
    path_ = place.path;
    offeredSource_.clear();
    file_ = {};
    diskState_ = DiskState::Same;
    image_ = place.image;
    level_ = place.level;
    failure_.reset();
    // An image under a texture's name is a fault, and is explained as one.
    isEncoding_ = isPlainImage(path_) && !textureExtensions().contains(QFileInfo(path_).suffix(), Qt::CaseInsensitive);
    targets_.setSubject(nullptr);
    encodings_.setImage(nullptr);
    read(Cause::User);
    setSource(place.sourcePath);
    setFocus({});
    emit opened();
    emit documentChanged();
}

void Workspace::reload() {
    read(Cause::User);
    setSource(QString(sourcePath_));
}

void Workspace::setReadOptions(ReadOptions options) {
    readOptions_ = std::move(options);
    reload();
}

void Workspace::read(Cause cause) {
    fileJobs_.cancelAll();
    fileWatch_.watch({isEncoding_ ? QString() : path_});
    if (path_.isEmpty() || isEncoding_)
        return;
    fileJobs_.submit(
        tr("Reading the file"),
        [path = path_, options = readOptions_](Progress& progress) { return openTexture(path, options, progress); },
        [this, cause](Result<Document> document) { adopt(std::move(document), cause); });
    fileJobs_.submit(
        tr("Looking for a source"), [path = path_](Progress&) { return sourceBeside(path); },
        [this](const QString& found) {
            offeredSource_ = found;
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
    if (!document)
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
    fileWatch_.watchBeside(sideFiles());
    if (file_.document && !file_.document->surfaces.empty() && file_.document->findSurface(image_, level_) == nullptr)
        image_ = level_ = 0;
    setFocus({});
    emit documentChanged();
    if (!file_.document)
        return;
    decodeSelection();
    analysisJobs_.submit(
        tr("Checking every slice"),
        [document = file_.document](Progress& progress) { return diagnose(*document, progress); },
        [this](Analysis analysis) {
            file_.analysis = std::make_shared<const Analysis>(std::move(analysis));
            emit analysisChanged();
        });
}

void Workspace::setSource(const QString& wanted) {
    const QString path = isEncoding_ ? path_ : wanted;
    sourceJobs_.cancelAll();
    sourcePath_ = path;
    sourceWatch_.watch({path});
    source_.reset();
    if (path.isEmpty())
        decodeSelection();
    else
        sourceJobs_.submit(
            tr("Reading the reference"), [path](Progress& progress) { return loadSource(path, progress); },
            [this](Result<Source> source) {
                source_ = std::move(source);
                if (!isEncoding_)
                    return decodeSelection();
                if (const Status usable = *source_ ? checkEncodable(**source_) : source_->failure(); !usable)
                    return showFailure(usable.failure());
                encodings_.setImage((*source_)->image);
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
        const uint64_t from = sizeAtLevel(depth, level_);
        const uint64_t to = sizeAtLevel(depth, level);
        image = image == image_ ? static_cast<uint32_t>(image / from * to + image % from * to / from) : image;
        if (file_.document->findSurface(image, level) == nullptr)
            return;
    } else if (const auto levels = file_.document->surfacesOf(image); !levels.empty()) {
        level = std::min(level, levels.back().level);
    }
    if (image == image_ && level == level_)
        return;
    image_ = image;
    level_ = level;
    decodeSelection();
    focus_.blocks = {};
    focus_.link = Focus::Link::None;
    emit selectionChanged();
}

void Workspace::setFocus(Focus focus) {
    if (focus.level)
        select(focus.image.value_or(image_), *focus.level);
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
        const bool isSelected = subject->image == image_ && subject->level == level_;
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
    if (focus_.link == Focus::Link::None || !answer.trace || subject == nullptr || subject->image != image_ ||
        subject->level != level_)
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
    if (!file_.document || (!sourcePath_.isEmpty() && !source_))
        return;
    surfaceJobs_.submit(
        tr("Decoding"),
        [document = file_.document, image = image_, level = level_, company = company(),
         source = source() != nullptr ? std::make_shared<const Source>(*source()) : nullptr](Progress& progress) {
            return prepareSubject(document, image, level, source, company, progress);
        },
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
