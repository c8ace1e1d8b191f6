#include "workspace/encodings.h"

#include "io/reports/encode_report.h"
#include "io/text/wording.h"

#include <QHashFunctions>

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

size_t fingerprintOf(const Image& image) {
    return qHashBits(image.bytes().data(), image.bytes().size(), image.width());
}

uint64_t Encodings::State::resultBytes() const {
    uint64_t bytes = 0;
    for (const Entry& entry : entries) {
        // A supercompressed file also caches its last inflated level, which has at most a byte for each texel.
        if (const Document* file = entry.trial ? entry.trial->document.get() : nullptr)
            bytes += file->fileSize + uint64_t{file->width} * file->height;
    }
    return bytes;
}

void Encodings::State::dropResults() {
    for (Entry& entry : entries) {
        entry.trial = nullptr;
        entry.isStale = true;
    }
}

Encodings::Encodings() {
    connect(&jobs_, &JobQueue::ranOutOfMemory, this, [this] {
        sourceFailure_ = outOfMemory();
        emit changed();
    });
}

void Encodings::reset(State state) {
    state_ = std::move(state);
    image_.reset();
    source_.reset();
    sourceFailure_.reset();
    restart();
}

void Encodings::setImage(std::shared_ptr<const Image> image, size_t fingerprint) {
    if (state_.entries.empty())
        state_.entries = usualEntries(hasAlpha(*image));
    image_ = std::move(image);
    source_.reset();
    sourceFailure_.reset();
    if (std::exchange(state_.fingerprint, fingerprint) == fingerprint)
        return restart();
    state_.dropResults();
    forgetResults();
}

void Encodings::setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options) {
    if (std::exchange(state_.sourceOptions, sourceOptions) != sourceOptions)
        source_.reset();
    state_.options = options;
    forgetResults();
}

void Encodings::forgetResults() {
    sourceFailure_.reset();
    state_.soughtPsnr.reset();
    state_.searchResult.clear();
    for (Entry& entry : state_.entries)
        entry = {entry.codec, entry.quality, entry.trial};
    restart();
}

EncodeOptions Encodings::optionsOf(const Entry& entry) const {
    return {entry.quality, state_.options.error, state_.options.bitstream};
}

void Encodings::setChosen(const Codec& codec, bool isChosen) {
    const auto place = std::ranges::lower_bound(state_.entries, &codec, {}, &Entry::codec);
    const bool isThere = place != state_.entries.end() && place->codec == &codec;
    if (isChosen && !isThere)
        state_.entries.insert(place, {&codec});
    else if (!isChosen && isThere && state_.entries.size() > 1)
        state_.entries.erase(place);
    restart();
}

void Encodings::setQuality(const Codec* codec, unsigned quality) {
    if (codec == nullptr)
        state_.commonQuality = quality;
    state_.soughtPsnr.reset();
    state_.searchResult.clear();
    for (Entry& entry : state_.entries) {
        entry.wantedPsnr.reset();
        if ((codec == nullptr || entry.codec == codec) && entry.codec->hasQuality() &&
            std::exchange(entry.quality, quality) != quality)
            entry.isStale = true;
    }
    restart();
}

void Encodings::findSmallest() {
    const double psnr = state_.leastPsnr;
    state_.soughtPsnr = psnr;
    state_.searchResult = tr("Searching…");
    for (Entry& entry : state_.entries)
        entry.wantedPsnr = psnr;
    restart();
}

void Encodings::finishSearch() {
    const Goal goal{Goal::Kind::AtLeastPsnr, std::exchange(state_.soughtPsnr, std::nullopt).value_or(0)};
    const Entry* best = nullptr;
    for (const Entry& entry : state_.entries) {
        // A codec that drops a channel would win by that alone.
        if (entry.trial && entry.trial->score.lostChannels.empty() && goal.isMetBy(*entry.trial) &&
            (best == nullptr || entry.trial->downloadBytesOf < best->trial->downloadBytesOf))
            best = &entry;
    }
    state_.selected = best != nullptr ? best->codec : state_.selected;
    state_.searchResult = best != nullptr ? toQt(describeTrial(*best->codec, *best->trial))
                                          : tr("None of these codecs reaches %1.").arg(toQt(formatPsnr(goal.value)));
}

void Encodings::select(const Codec& codec) {
    state_.selected = &codec;
    emit changed();
}

const Encodings::Entry* Encodings::selected() const {
    const auto found = std::ranges::find(state_.entries, state_.selected, &Entry::codec);
    return !image_ ? nullptr : found != state_.entries.end() ? &*found : state_.entries.data();
}

std::shared_ptr<const Trial> Encodings::inspected() const {
    if (selected() == nullptr || selected()->trial)
        return selected() != nullptr ? selected()->trial : nullptr;
    const auto other = std::ranges::find_if(state_.entries, [](const Entry& entry) { return entry.trial != nullptr; });
    return other != state_.entries.end() ? other->trial : nullptr;
}

std::optional<Failure> Encodings::failure() const {
    const bool haveAllFailed =
        image_ && std::ranges::all_of(state_.entries, [](const Entry& entry) { return entry.failure.has_value(); });
    return haveAllFailed ? state_.entries[0].failure : sourceFailure_;
}

void Encodings::setComparesCodecs(bool comparesCodecs) {
    if (std::exchange(state_.comparesCodecs, comparesCodecs) != comparesCodecs)
        emit changed();
}

std::vector<Rival> Encodings::rivals() const {
    std::vector<Rival> rivals;
    for (const Entry& entry : image_ ? std::span(state_.entries) : std::span<const Entry>())
        rivals.push_back(
            {toQt(entry.codec->label), entry.trial, entry.failure ? entry.failure->message : "", !entry.isFinal()});
    return rivals;
}

/// Every change of `state_.entries` ends here, so no job outlives the entry that it fills.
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
            [image = image_, options = state_.sourceOptions](Progress& progress) {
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
        if (std::ranges::any_of(state_.entries, [&](Entry& entry) { return startEncode(entry, isDraft); }))
            return;
    }
    if (state_.soughtPsnr)
        finishSearch();
    // Coarse curves come first.
    for (const unsigned quality : {50, 0, 100, 25, 75, 12, 38, 62, 88}) {
        if (std::ranges::any_of(state_.entries, [&](Entry& entry) { return startPoint(entry, quality); }))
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
        entry.curve[entry.quality] = {trial->downloadBytesOf, trial->score.psnrUse};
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
            entry.curve[quality] = {trial->downloadBytesOf, trial->score.psnrUse};
            startNext();
            emit changed();
        });
    return true;
}

} // namespace texscope
