#include "workspace/encodings.h"

#include "io/reports/encode_report.h"
#include "io/text/wording.h"

namespace texscope {
namespace {

/// Each round halves the gaps of the one before, so a curve has its rough shape early.
constexpr std::array<unsigned, 9> kCurveQualities = {50, 0, 100, 25, 75, 12, 38, 62, 88};

std::vector<Encodings::Entry> usualEntries(bool hasAlpha) {
    std::vector<Encodings::Entry> entries;
    for (const char* name :
         {"etc1s", "uastc", hasAlpha ? "crn-dxt5" : "crn-dxt1", hasAlpha ? "crn-etc2a" : "crn-etc1", "bc7"})
        entries.push_back({.codec = findCodec(name)});
    return entries;
}

Encodings::CurvePoint curvePointOf(const Trial& trial) {
    return {.bytes = trial.downloadBytes, .psnr = trial.score.psnrUse};
}

} // namespace

Encodings::Encodings() {
    connect(&jobs_, &JobQueue::ranOutOfMemory, this, [this] {
        sourceFailure_ = outOfMemory();
        emit changed();
    });
}

void Encodings::setImage(std::shared_ptr<const Image> image, size_t fingerprint) {
    if (entries_.empty())
        entries_ = usualEntries(hasAlpha(*image));
    image_ = std::move(image);
    source_.reset();
    sourceFailure_.reset();
    if (fingerprint_ != fingerprint) {
        fingerprint_ = fingerprint;
        dropResults();
        markResultsStale();
    }
    restart();
}

void Encodings::release() {
    image_.reset();
    source_.reset();
    sourceFailure_.reset();
    restart();
}

uint64_t Encodings::resultBytes() const {
    uint64_t bytes = 0;
    for (const Entry& entry : entries_) {
        if (!entry.trial)
            continue;
        // A supercompressed file also caches its last inflated level, which has at most a byte for each texel.
        const Document& file = *entry.trial->document;
        bytes += file.fileSize + uint64_t{file.width} * file.height;
    }
    return bytes;
}

void Encodings::dropResults() {
    for (Entry& entry : entries_) {
        entry.trial = nullptr;
        entry.isStale = true;
    }
}

void Encodings::setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options) {
    if (sourceOptions != sourceOptions_)
        source_.reset();
    sourceOptions_ = sourceOptions;
    options_ = options;
    sourceFailure_.reset();
    markResultsStale();
    restart();
}

/// The trials stay in view until new ones replace them, but failures and curves go.
void Encodings::markResultsStale() {
    abandonSearch();
    for (Entry& entry : entries_)
        entry = {.codec = entry.codec, .quality = entry.quality, .trial = entry.trial};
}

void Encodings::abandonSearch() {
    soughtPsnr_.reset();
    searchResult_.clear();
    for (Entry& entry : entries_)
        entry.wantedPsnr.reset();
}

EncodeOptions Encodings::optionsOf(const Entry& entry) const {
    return {.quality = entry.quality, .error = options_.error, .bitstream = options_.bitstream};
}

const Encodings::Entry* Encodings::entryOf(const Codec& codec) const {
    const auto found = std::ranges::find(entries_, &codec, &Entry::codec);
    return found != entries_.end() ? &*found : nullptr;
}

void Encodings::setChosen(const Codec& codec, bool isChosen) {
    // The codecs are rows of one table, so their addresses are in its order.
    const auto place = std::ranges::lower_bound(entries_, &codec, {}, &Entry::codec);
    const bool wasChosen = entryOf(codec) != nullptr;
    if (isChosen && !wasChosen)
        entries_.insert(place, {.codec = &codec});
    else if (!isChosen && wasChosen && entries_.size() > 1)
        entries_.erase(place);
    restart();
}

void Encodings::setQuality(const Codec* codec, unsigned quality) {
    if (codec == nullptr)
        commonQuality_ = quality;
    abandonSearch();
    for (Entry& entry : entries_) {
        const bool isMeant = codec == nullptr || entry.codec == codec;
        if (isMeant && entry.codec->hasQuality() && entry.quality != quality) {
            entry.quality = quality;
            entry.isStale = true;
        }
    }
    restart();
}

void Encodings::findSmallest() {
    soughtPsnr_ = leastPsnr_;
    searchResult_ = tr("Searching…");
    for (Entry& entry : entries_)
        entry.wantedPsnr = leastPsnr_;
    restart();
}

void Encodings::finishSearch() {
    const Goal goal{Goal::Kind::AtLeastPsnr, soughtPsnr_.value_or(0)};
    soughtPsnr_.reset();
    const Entry* best = nullptr;
    for (const Entry& entry : entries_) {
        // A codec that drops a channel would win by that alone.
        if (!entry.trial || !entry.trial->score.lostChannels.empty() || !goal.isMetBy(*entry.trial))
            continue;
        if (best == nullptr || entry.trial->downloadBytes < best->trial->downloadBytes)
            best = &entry;
    }
    if (best == nullptr) {
        searchResult_ = tr("None of these codecs reaches %1.").arg(toQt(formatPsnr(goal.value)));
        return;
    }
    selected_ = best->codec;
    searchResult_ = toQt(describeTrial(*best->codec, *best->trial));
}

void Encodings::select(const Codec& codec) {
    selected_ = &codec;
    emit changed();
}

const Encodings::Entry* Encodings::selected() const {
    if (!image_)
        return nullptr;
    const Entry* entry = entryOf(*selected_);
    return entry != nullptr ? entry : &entries_.front();
}

std::shared_ptr<const Trial> Encodings::inspected() const {
    if (selected() == nullptr)
        return nullptr;
    if (selected()->trial)
        return selected()->trial;
    for (const Entry& entry : entries_) {
        if (entry.trial)
            return entry.trial;
    }
    return nullptr;
}

std::optional<Failure> Encodings::failure() const {
    const bool haveAllFailed =
        image_ && std::ranges::all_of(entries_, [](const Entry& entry) { return entry.failure.has_value(); });
    return haveAllFailed ? entries_[0].failure : sourceFailure_;
}

void Encodings::setComparesCodecs(bool comparesCodecs) {
    if (comparesCodecs_ == comparesCodecs)
        return;
    comparesCodecs_ = comparesCodecs;
    emit changed();
}

std::vector<ComparedEncode> Encodings::comparedEncodes() const {
    if (!image_)
        return {};
    std::vector<ComparedEncode> encodes;
    encodes.reserve(entries_.size());
    for (const Entry& entry : entries_)
        encodes.push_back({.title = toQt(entry.codec->label),
                           .trial = entry.trial,
                           .failure = entry.failure ? entry.failure->message : "",
                           .isOutdated = !entry.isFinal()});
    return encodes;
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
        return startMakingMips();
    for (Entry& entry : entries_) {
        if (entry.isStale && !entry.failure)
            return startEncode(entry, /*isDraft=*/true);
    }
    for (Entry& entry : entries_) {
        if (!entry.isFinal())
            return startEncode(entry, /*isDraft=*/false);
    }
    if (soughtPsnr_)
        finishSearch();
    for (const unsigned quality : kCurveQualities) {
        for (Entry& entry : entries_) {
            if (!entry.failure && entry.codec->hasQuality() && !entry.curve.contains(quality))
                return startCurvePoint(entry, quality);
        }
    }
}

void Encodings::startMakingMips() {
    jobs_.submit(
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
}

void Encodings::startEncode(Entry& entry, bool isDraft) {
    EncodeOptions options = optionsOf(entry);
    options.isDraft = isDraft;
    const std::optional<double> psnr = isDraft ? std::nullopt : entry.wantedPsnr;
    jobs_.submit((isDraft ? tr("Drafting %1") : tr("Encoding %1")).arg(toQt(entry.codec->label)),
                 [codec = entry.codec, source = source_, options, psnr](Progress& progress) {
                     if (psnr)
                         return searchQuality(*codec, *source, options, {Goal::Kind::AtLeastPsnr, *psnr}, progress);
                     return runTrial(*codec, *source, options, progress);
                 },
                 [this, &entry](Result<Trial> trial) { finishEncode(entry, std::move(trial)); });
}

void Encodings::finishEncode(Entry& entry, Result<Trial> trial) {
    entry.isStale = false;
    if (trial && !trial->options.isDraft) {
        entry.quality = trial->options.quality;
        entry.wantedPsnr.reset();
        entry.curve[entry.quality] = curvePointOf(*trial);
    }
    if (trial) {
        entry.trial = std::make_shared<const Trial>(std::move(*trial));
    } else {
        entry.trial = nullptr;
        entry.failure = trial.failure();
    }
    startNext();
    emit changed();
}

void Encodings::startCurvePoint(Entry& entry, unsigned quality) {
    EncodeOptions options = optionsOf(entry);
    options.quality = quality;
    jobs_.submit(
        tr("Plotting %1").arg(toQt(entry.codec->label)),
        [codec = entry.codec, source = source_, options](Progress& progress) {
            return runTrial(*codec, *source, options, progress);
        },
        [this, &entry, quality](const Result<Trial>& trial) {
            // Only memory can be lacking here, and more points would lack it too.
            if (!trial)
                return;
            entry.curve[quality] = curvePointOf(*trial);
            startNext();
            emit changed();
        });
}

} // namespace texscope
