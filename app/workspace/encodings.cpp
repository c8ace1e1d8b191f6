#include "workspace/encodings.h"

#include "io/encode_report.h"
#include "io/wording.h"

namespace texscope {
namespace {

std::vector<Encodings::Entry> usualEntries(bool hasAlpha) {
    std::vector<Encodings::Entry> entries;
    for (const char* name :
         {"etc1s", "uastc", hasAlpha ? "crn-dxt5" : "crn-dxt1", hasAlpha ? "crn-etc2a" : "crn-etc1", "bc7"})
        entries.push_back({findCodec(name)});
    return entries;
}

} // namespace

Encodings::Encodings() {
    connect(&jobs_, &JobQueue::ranOutOfMemory, this, [this] {
        sourceFailure_ = outOfMemory();
        emit changed();
    });
}

void Encodings::setImage(std::shared_ptr<const Image> image) {
    if (image && !image_) {
        comparesCodecs_ = true;
        if (!hasUsersCodecs_)
            entries_ = usualEntries(hasAlpha(*image));
    }
    image_ = std::move(image);
    source_.reset();
    for (Entry& entry : entries_)
        entry.trial = nullptr;
    forgetResults();
}

void Encodings::setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options) {
    if (std::exchange(sourceOptions_, sourceOptions) != sourceOptions)
        source_.reset();
    options_ = options;
    forgetResults();
}

void Encodings::forgetResults() {
    sourceFailure_.reset();
    soughtPsnr_.reset();
    searchResult_.clear();
    for (Entry& entry : entries_)
        entry = {entry.codec, entry.quality, entry.trial};
    restart();
}

EncodeOptions Encodings::optionsOf(const Entry& entry) const {
    return {entry.quality, options_.error, options_.bitstream};
}

void Encodings::setChosen(const Codec& codec, bool isChosen) {
    const auto place = std::ranges::lower_bound(entries_, &codec, {}, &Entry::codec);
    const bool isThere = place != entries_.end() && place->codec == &codec;
    if (isChosen && !isThere)
        entries_.insert(place, {&codec});
    else if (!isChosen && isThere && entries_.size() > 1)
        entries_.erase(place);
    hasUsersCodecs_ = true;
    restart();
}

void Encodings::setQuality(const Codec* codec, unsigned quality) {
    soughtPsnr_.reset();
    searchResult_.clear();
    for (Entry& entry : entries_) {
        entry.wantedPsnr.reset();
        if ((codec == nullptr || entry.codec == codec) && entry.codec->hasQuality() &&
            std::exchange(entry.quality, quality) != quality)
            entry.isStale = true;
    }
    restart();
}

void Encodings::findSmallest(double psnr) {
    soughtPsnr_ = psnr;
    searchResult_ = tr("Searching…");
    for (Entry& entry : entries_)
        entry.wantedPsnr = psnr;
    restart();
}

void Encodings::finishSearch() {
    const Goal goal{Goal::Kind::AtLeastPsnr, std::exchange(soughtPsnr_, std::nullopt).value_or(0)};
    const Entry* best = nullptr;
    for (const Entry& entry : entries_) {
        if (entry.trial && goal.isMetBy(*entry.trial) &&
            (best == nullptr || entry.trial->shippedBytes < best->trial->shippedBytes))
            best = &entry;
    }
    selected_ = best != nullptr ? best->codec : selected_;
    searchResult_ = best != nullptr ? toQt(describeTrial(*best->codec, *best->trial))
                                    : tr("None of these codecs reaches %1.").arg(toQt(formatPsnr(goal.value)));
}

void Encodings::select(const Codec& codec) {
    selected_ = &codec;
    emit changed();
}

const Encodings::Entry* Encodings::selected() const {
    const auto found = std::ranges::find(entries_, selected_, &Entry::codec);
    return !image_ ? nullptr : found != entries_.end() ? &*found : entries_.data();
}

std::shared_ptr<const Trial> Encodings::inspected() const {
    if (selected() == nullptr || selected()->trial)
        return selected() != nullptr ? selected()->trial : nullptr;
    const auto other = std::ranges::find_if(entries_, [](const Entry& entry) { return entry.trial != nullptr; });
    return other != entries_.end() ? other->trial : nullptr;
}

std::optional<Failure> Encodings::failure() const {
    const bool haveAllFailed =
        image_ && std::ranges::all_of(entries_, [](const Entry& entry) { return entry.failure.has_value(); });
    return haveAllFailed ? entries_[0].failure : sourceFailure_;
}

void Encodings::setComparesCodecs(bool comparesCodecs) {
    if (std::exchange(comparesCodecs_, comparesCodecs) != comparesCodecs)
        emit changed();
}

std::vector<Rival> Encodings::rivals() const {
    std::vector<Rival> rivals;
    for (const Entry& entry : image_ ? std::span(entries_) : std::span<const Entry>())
        rivals.push_back(
            {toQt(entry.codec->label), entry.trial, entry.failure ? entry.failure->message : "", !entry.isFinal()});
    return rivals;
}

/// Every change of `entries_` ends here, so no job outlives the entry that it fills.
void Encodings::restart() {
    jobs_.cancelAll();
    startNext();
    emit changed();
}

void Encodings::startNext() {
    if (!image_ || sourceFailure_)
        return;
    if (!source_)
        return jobs_.submit(
            tr("Making the mips"),
            [image = image_, options = sourceOptions_](Progress& progress) {
                return prepareSource({&image, 1}, options, progress);
            },
            [this](Result<SourceTexture> source) {
                if (source)
                    source_ = std::make_shared<const SourceTexture>(std::move(*source));
                else
                    sourceFailure_ = source.failure();
                startNext();
                emit changed();
            });
    for (const bool isDraft : {true, false}) {
        if (std::ranges::any_of(entries_, [&](Entry& entry) { return startEncode(entry, isDraft); }))
            return;
    }
    if (soughtPsnr_)
        finishSearch();
    // Coarse curves come first.
    for (const unsigned quality : {50, 0, 100, 25, 75, 12, 38, 62, 88}) {
        if (std::ranges::any_of(entries_, [&](Entry& entry) { return startPoint(entry, quality); }))
            return;
    }
}

bool Encodings::startEncode(Entry& entry, bool isDraft) {
    if (entry.isFinal() || (isDraft && !entry.isStale))
        return false;
    EncodeOptions options = optionsOf(entry);
    options.isDraft = isDraft;
    jobs_.submit((isDraft ? tr("Drafting %1") : tr("Encoding %1")).arg(toQt(entry.codec->label)),
                 [codec = entry.codec, source = source_, options,
                  psnr = isDraft ? std::nullopt : entry.wantedPsnr](Progress& progress) {
                     return psnr ? searchQuality(*codec, *source, options, {Goal::Kind::AtLeastPsnr, *psnr}, progress)
                                 : runTrial(*codec, *source, options, progress);
                 },
                 [this, &entry](Result<Trial> trial) { take(entry, std::move(trial)); });
    return true;
}

void Encodings::take(Entry& entry, Result<Trial> trial) {
    entry.isStale = false;
    if (!trial)
        entry.failure = trial.failure();
    if (trial && !trial->options.isDraft) {
        entry.quality = trial->options.quality;
        entry.wantedPsnr.reset();
        entry.curve[entry.quality] = {trial->shippedBytes, trial->score.psnr};
    }
    entry.trial = trial ? std::make_shared<const Trial>(std::move(*trial)) : nullptr;
    startNext();
    emit changed();
}

bool Encodings::startPoint(Entry& entry, unsigned quality) {
    if (entry.failure || !entry.codec->hasQuality() || entry.curve.contains(quality))
        return false;
    EncodeOptions options = optionsOf(entry);
    options.quality = quality;
    jobs_.submit(
        tr("Plotting %1").arg(toQt(entry.codec->label)),
        [codec = entry.codec, source = source_, options](Progress& progress) {
            return runTrial(*codec, *source, options, progress);
        },
        [this, &entry, quality](Result<Trial> trial) {
            // Only memory can be lacking here, and more points would lack it too.
            if (!trial)
                return;
            entry.curve[quality] = {trial->shippedBytes, trial->score.psnr};
            startNext();
            emit changed();
        });
    return true;
}

} // namespace texscope
