#include "diagnose/bit_errors.h"

#include "container/open.h"
#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/finding_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace texscope {
namespace {

constexpr uint64_t kLongestHeader = 134; ///< CRN's, with 16 levels.
constexpr uint64_t kSignatureBytes = 2;
constexpr uint64_t kMostBytesDecoded = uint64_t{1} << 33;

bool isRealVersion(const Document& document) {
    const Field* version = findField(document.structure[0], "ver");
    return version == nullptr || (version->number >= 0x11U && version->number <= 0x13U);
}

bool hasIntactHeader(const Document& document) {
    if (document.container != ContainerKind::Basis && document.container != ContainerKind::Crn)
        return false;
    return document.hasIntactHeaderChecksum() && isRealVersion(document) &&
           !hasCode(document.findings, FindingCode::HeaderSize);
}

/// The flips in the first `bytes` of the file that give it an intact header.
std::vector<BitError> headerFlips(const Document& document, uint64_t bytes = kLongestHeader) {
    const Bytes head = clip(document.bytes(), {0, kLongestHeader});
    std::vector<BitError> flips;
    for (uint64_t bit = 0; bit < std::min<uint64_t>(head.size(), bytes) * 8; ++bit) {
        const BitError flip{bit / 8, static_cast<unsigned>(bit % 8)};
        ByteBuffer changed(head.begin(), head.end());
        flip.apply(changed);
        if (hasIntactHeader(readDocument(std::move(changed))))
            flips.push_back(flip);
    }
    return flips;
}

/// A CRC is linear: the bit that lies d before the end changes it by x^(d + 16) modulo the polynomial, whatever the
/// other bits are. That repeats every 32,767 bits, so each 4 KiB has one candidate.
std::vector<BitError> dataFlips(const Document& document) {
    constexpr uint32_t kPolynomial = 1U << 16 | kCrc16Polynomial;
    constexpr uint64_t kPeriod = 32767;
    const auto failing = std::ranges::find(document.findings, FindingCode::DataCrc, &Finding::code);
    const Field* stored = findField(document.structure[0], "data_crc16");
    if (failing == document.findings.end() || stored == nullptr)
        return {};
    const ByteRange covered = failing->range;
    const uint64_t difference = stored->number.value_or(0) ^ crc16(clip(document.bytes(), covered));
    uint64_t distance = 0;
    for (uint32_t change = kCrc16Polynomial; change != difference; ++distance) {
        if (distance == kPeriod)
            return {};
        change = change << 1 ^ (change >> 15 != 0 ? kPolynomial : 0);
    }
    std::vector<BitError> flips;
    for (; distance < covered.length * 8; distance += kPeriod)
        flips.push_back({covered.end() - 1 - distance / 8, static_cast<unsigned>(distance % 8)});
    return flips;
}

/// If a slice fails, a bit inside any other cannot be the cause.
void dropInnocent(std::vector<BitError>& flips, const Document& document, const Analysis& analysis) {
    const auto fails = [](SliceState state) {
        return state == SliceState::Damaged || state == SliceState::ChecksumFails;
    };
    if (std::ranges::none_of(analysis.sliceStates, fails))
        return;
    std::erase_if(flips, [&](BitError flip) {
        const std::optional<uint32_t> slice = document.regionAt(flip.offset).slice;
        return slice && analysis.sliceStates[*slice] == SliceState::Intact;
    });
}

bool makesIntact(const Document& document, BitError flip, Progress& progress) {
    ByteBuffer bytes = *document.storage;
    flip.apply(bytes);
    const Document changed = readDocument(std::move(bytes), document.options);
    if (hasError(changed.findings) || !changed.undone.empty())
        return false;
    Progress unreported;
    const Analysis analysis = analyze(changed, unreported);
    return !progress.isCancelled() && !hasError(analysis.findings) &&
           !hasCode(analysis.findings, FindingCode::StreamEndsLate);
}

} // namespace

bool mayHaveBitError(const Document& document) {
    if (document.container == ContainerKind::Basis || document.container == ContainerKind::Crn)
        return hasIntactHeader(document) ? hasCode(document.findings, FindingCode::DataCrc)
                                         : document.bytes().size() >= kLongestHeader / 2;
    return hasCode(document.findings, FindingCode::UnknownFormat) && !headerFlips(document, kSignatureBytes).empty();
}

bool oneBitFitsTheChecksums(const Document& document) {
    return !(hasIntactHeader(document) ? dataFlips(document) : headerFlips(document)).empty();
}

Result<std::vector<BitError>> findBitErrors(const Document& document, const Analysis& analysis, Progress& progress) {
    const bool isInHeader = !hasIntactHeader(document);
    std::vector<BitError> candidates = isInHeader ? headerFlips(document) : dataFlips(document);
    if (!isInHeader)
        dropInnocent(candidates, document, analysis);
    std::vector<BitError> flips;
    std::mutex mutex;
    std::atomic<bool> hasEnough = false;
    std::atomic<uint64_t> decoded = 0;
    const Status status = forEachStrip(static_cast<uint32_t>(candidates.size()), 1, progress, [&](RowRange one) {
        if (hasEnough || (decoded += document.bytes().size()) > kMostBytesDecoded ||
            !makesIntact(document, candidates[one.first], progress))
            return;
        const std::lock_guard lock(mutex);
        flips.push_back(candidates[one.first]);
        hasEnough = flips.size() > kMostBitErrorsListed;
    });
    if (!status)
        return status.failure();
    if (decoded > kMostBytesDecoded && flips.size() <= 1)
        return unsupported(
            FindingCode::Limit,
            fmt::format("trying all {} candidate bits would mean decoding more than 8 GiB", candidates.size()));
    std::ranges::sort(flips, {}, &BitError::offset);
    return flips;
}

} // namespace texscope
