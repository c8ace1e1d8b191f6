// Finds the one inverted bit of a .basis or CRN file, in two steps: the checksums name some candidates, and decoding
// the file with each of them corrected shows which is right.
//
// If the header's checksum fails, each of its thousand or so bits is simply tried.
//
// The data is too long for that, but a CRC is linear. Inverting the bit that lies d bits before the end changes the CRC
// by x^(d + 16) modulo its polynomial, whatever the other bits are. So the difference between the stored CRC and the
// computed one gives d. Those powers repeat after 32,767 bits, which leaves one candidate in each 4 KiB.
//
// A wrong candidate makes the CRC hold too, but leaves two wrong bits in the file. Those usually break a stream or fail
// the checksum of a slice. Where they do not, several candidates remain, and `repair` lists them and does not guess.

#include "diagnose/bit_errors.h"

#include "container/basis/header.h"
#include "container/open.h"
#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/finding_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace texscope {
namespace {

constexpr uint64_t kLongestHeaderBytes = 134; ///< CRN's, with 16 levels.
constexpr uint64_t kSignatureBytes = 2;
/// Each candidate costs a decode of the whole file, so the work grows with the square of the file's size. This trades
/// the wait against the size of the files that can be repaired.
constexpr uint64_t kMostBytesDecoded = uint64_t{8} << 30;

bool keepsChecksums(const Document& document) {
    return document.container == ContainerKind::Basis || document.container == ContainerKind::Crn;
}

/// The version of .basis lies before the header's checksum, which does not cover it.
bool hasKnownVersion(const Document& document) {
    if (document.container != ContainerKind::Basis)
        return true;
    FieldReader reader(document.bytes(), 0, nullptr);
    const uint64_t version = basis::readHeader(reader).version;
    return version >= basis::kOldestVersion && version <= basis::kCurrentVersion;
}

bool hasIntactHeader(const Document& document) {
    return document.hasIntactHeaderChecksum() && hasKnownVersion(document) &&
           !hasCode(document.findings, FindingCode::HeaderSize);
}

/// The bits among the first `bytes` of the file whose inversion gives it an intact header.
std::vector<BitError> candidatesInHeader(const Document& document, uint64_t bytes = kLongestHeaderBytes) {
    const Bytes head = clip(document.bytes(), {0, kLongestHeaderBytes});
    std::vector<BitError> candidates;
    for (uint64_t offset = 0; offset < std::min<uint64_t>(head.size(), bytes); ++offset) {
        for (unsigned bit = 0; bit < 8; ++bit) {
            const BitError candidate{.offset = offset, .bit = bit};
            ByteBuffer changed(head.begin(), head.end());
            candidate.apply(changed);
            if (hasIntactHeader(readDocument(std::move(changed))))
                candidates.push_back(candidate);
        }
    }
    return candidates;
}

/// The powers of x modulo the polynomial of the CRC repeat after this many.
constexpr uint64_t kCrcPeriodBits = 32767;

/// How far before the end the last bit lies whose inversion changes a CRC by `difference`. Empty if no one bit does.
std::optional<uint64_t> distanceOfBitThatChanges(uint16_t difference) {
    constexpr uint32_t kTopTerm = 1U << 16;
    uint32_t change = kCrc16Polynomial; // x^16, for the very last bit.
    for (uint64_t distance = 0; distance < kCrcPeriodBits; ++distance) {
        if (change == difference)
            return distance;
        change <<= 1;
        if ((change & kTopTerm) != 0)
            change ^= kTopTerm | kCrc16Polynomial;
    }
    return std::nullopt;
}

/// The bits whose inversion makes the checksum of the data hold.
std::vector<BitError> candidatesInData(const Document& document) {
    const StoredChecksum* checksum = document.findChecksum(ChecksumKind::Data);
    if (checksum == nullptr || checksum->state != ChecksumState::Fails)
        return {};
    const ByteRange covered = checksum->covered;
    const auto difference = static_cast<uint16_t>(checksum->value ^ crc16(clip(document.bytes(), covered)));
    const std::optional<uint64_t> nearest = distanceOfBitThatChanges(difference);
    if (!nearest)
        return {};
    // The CRC takes each byte from its top bit down, so the last bit is bit 0 of the last byte.
    std::vector<BitError> candidates;
    for (uint64_t distance = *nearest; distance < covered.length * 8; distance += kCrcPeriodBits)
        candidates.push_back({.offset = covered.end() - 1 - distance / 8, .bit = static_cast<unsigned>(distance % 8)});
    return candidates;
}

/// If a slice fails, a bit inside any other cannot be the cause.
void dropCandidatesInIntactSlices(std::vector<BitError>& candidates, const Document& document,
                                  const Analysis& analysis) {
    const auto fails = [](SliceState state) {
        return state == SliceState::Damaged || state == SliceState::ChecksumFails;
    };
    if (std::ranges::none_of(analysis.sliceStates, fails))
        return;
    std::erase_if(candidates, [&](BitError candidate) {
        const std::optional<uint32_t> slice = document.regionAt(candidate.offset).slice;
        return slice && analysis.sliceStates[*slice] == SliceState::Intact;
    });
}

bool makesIntact(const Document& document, BitError candidate, Progress& progress) {
    ByteBuffer bytes = *document.storage;
    candidate.apply(bytes);
    const Document changed = readDocument(std::move(bytes), document.options);
    if (hasError(changed.findings) || !changed.undone.empty())
        return false;
    Progress unreported;
    const Analysis analysis = analyze(changed, unreported);
    // No encoder leaves unused bytes after a stream, so here they show a decode that went astray.
    return !progress.isCancelled() && !hasError(analysis.findings) &&
           !hasCode(analysis.findings, FindingCode::StreamEndsLate);
}

} // namespace

bool mayHaveBitError(const Document& document) {
    if (!keepsChecksums(document))
        return hasCode(document.findings, FindingCode::UnknownFormat) &&
               !candidatesInHeader(document, kSignatureBytes).empty();
    if (hasIntactHeader(document))
        return hasCode(document.findings, FindingCode::DataCrc);
    // A file that is shorter than any header was cut, and no one bit explains that.
    return document.bytes().size() >= kLongestHeaderBytes / 2;
}

bool oneBitFitsTheChecksums(const Document& document) {
    const std::vector<BitError> candidates =
        hasIntactHeader(document) ? candidatesInData(document) : candidatesInHeader(document);
    return !candidates.empty();
}

Result<std::vector<BitError>> findBitErrors(const Document& document, const Analysis& analysis, Progress& progress) {
    const bool isInHeader = !hasIntactHeader(document);
    std::vector<BitError> candidates = isInHeader ? candidatesInHeader(document) : candidatesInData(document);
    if (!isInHeader)
        dropCandidatesInIntactSlices(candidates, document, analysis);

    std::vector<BitError> confirmed;
    std::mutex mutex;
    std::atomic<bool> hasEnough = false;
    std::atomic<uint64_t> bytesDecoded = 0;
    // Each "row" is one candidate.
    const auto tryCandidate = [&](RowRange one) {
        if (hasEnough)
            return;
        const uint64_t bytesWithThisOne = bytesDecoded += document.bytes().size();
        if (bytesWithThisOne > kMostBytesDecoded || !makesIntact(document, candidates[one.first], progress))
            return;
        const std::lock_guard lock(mutex);
        confirmed.push_back(candidates[one.first]);
        hasEnough = confirmed.size() > kMostBitErrorsListed;
    };
    TRY(forEachStrip(static_cast<uint32_t>(candidates.size()), 1, progress, tryCandidate));
    // One confirmed bit is certain only if all the others were tried.
    if (bytesDecoded > kMostBytesDecoded && confirmed.size() <= 1)
        return unsupported(
            FindingCode::Limit,
            fmt::format("trying all {} candidate bits would mean decoding more than 8 GiB", candidates.size()));
    std::ranges::sort(confirmed, {}, &BitError::offset);
    return confirmed;
}

} // namespace texscope
