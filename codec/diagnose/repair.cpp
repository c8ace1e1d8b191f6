// Repair gives the bytes that the writer wrote, or nothing. It takes these steps in order:
//
//  1. Wrappers and conversions as text have been undone already, when the file was read (container/read.cpp).
//  2. One inverted bit is corrected (bit_errors.cpp), or the checksums are recomputed if the user asks for that.
//  3. One wrong field of a DDS header is corrected (dds_header.cpp).
//  4. Padding is removed.
//  5. The result is read and decoded again, and is given out only if it has no error.
//
// A step that finds several answers lists them and fails, because a plausible file that is wrong is worse than none.

#include "diagnose/repair.h"

#include "container/open.h"
#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/finding_table.h"
#include "core/text.h"
#include "diagnose/bit_errors.h"
#include "diagnose/dds_header.h"
#include "document/analysis.h"
#include "document/payload.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

Failure uncertain(std::string_view why) {
    return {.kind = FailureKind::Damaged,
            .code = FindingCode::NoCertainRepair,
            .message = fmt::format("no repair is certain: {}", why)};
}

/// Empty if the file has no trailing bytes, or they are not padding.
Bytes paddingOf(const Document& document) {
    const auto trailing = std::ranges::find(document.findings, FindingCode::TrailingBytes, &Finding::code);
    if (trailing == document.findings.end())
        return {};
    const Bytes tail = clip(document.bytes(), trailing->range);
    return isPadding(tail) ? tail : Bytes();
}

void removePadding(Repair& repair, const Document& document) {
    const size_t padding = paddingOf(document).size();
    if (padding == 0)
        return;
    repair.steps.push_back(fmt::format("removed {} of padding", counted(padding, "byte")));
    repair.bytes.resize(repair.bytes.size() - padding);
}

/// `document` is that of the repair's bytes. Where no correction fits, the file's own findings say what is wrong.
Status correctDdsField(Repair& repair, const Document& document) {
    constexpr size_t kMostListed = 4;
    const std::vector<FieldCorrection> corrections = ddsCorrectionsFor(document);
    if (corrections.size() > 1) {
        std::string list;
        for (const FieldCorrection& correction :
             std::span(corrections).first(std::min(corrections.size(), kMostListed)))
            list += (list.empty() ? "" : ", ") + correction.describe();
        return uncertain(fmt::format("any one of these changes would make the header fit the file: {}{}", list,
                                     corrections.size() > kMostListed ? ", and more" : ""));
    }
    if (corrections.size() == 1) {
        corrections[0].apply(repair.bytes);
        repair.steps.push_back(fmt::format("changed {}, which the file's length calls for", corrections[0].describe()));
    }
    return {};
}

Status correctBit(Repair& repair, const Document& document, const Analysis& analysis, Progress& progress) {
    TRY_ASSIGN(const std::vector<BitError> bitErrors, findBitErrors(document, analysis, progress));
    if (bitErrors.empty())
        return uncertain("a checksum fails, and no single flipped bit explains that");
    if (bitErrors.size() > 1) {
        std::string places;
        for (const BitError bitError : std::span(bitErrors).first(std::min(bitErrors.size(), kMostBitErrorsListed)))
            places += fmt::format("{}bit {} of byte {}", places.empty() ? "" : ", ", bitError.bit, bitError.offset);
        return uncertain(fmt::format("any one of these would make the file intact: {}{}", places,
                                     bitErrors.size() > kMostBitErrorsListed ? ", and more" : ""));
    }
    const BitError bitError = bitErrors.front();
    bitError.apply(repair.bytes);
    repair.steps.push_back(fmt::format("corrected bit {} of byte {}", bitError.bit, bitError.offset));
    return {};
}

void storeChecksum(Repair& repair, uint64_t offset, std::endian order, uint16_t value) {
    ASSERT(ByteRange{offset, sizeof value}.fitsIn(repair.bytes.size()));
    const auto swapped = static_cast<uint16_t>(value << 8 | value >> 8);
    store(&repair.bytes[offset], order == std::endian::big ? swapped : value);
}

/// That of ETC1S covers the decoded blocks, and any other the stored bytes.
Result<uint16_t> checksumOfSlice(const Document& document, uint32_t index, Progress& progress) {
    const Slice& slice = document.slices[index];
    if (document.codecKind != CodecKind::Etc1s)
        return crc16(clip(document.bytes(), slice.range));
    TRY_ASSIGN(const DecodedSurface decoded, decodeSurface(document, slice.image.value_or(0), slice.level, progress));
    const auto& surface = std::get<etc1s::IndexedSurface>(decoded.symbols);
    const auto& plane = slice.content == SliceContent::Alpha && surface.alpha ? surface.alpha : surface.color;
    return etc1s::checksumAsEtc1(*surface.codebooks, *plane, false);
}

/// Each checksum lies inside what the next one covers, so they go from the inside out.
Status recomputeChecksums(Repair& repair, const ReadOptions& options, Progress& progress) {
    const ByteBuffer before = repair.bytes;
    const Document document = readDocument(before, options);
    const std::vector<SliceState> states = analyze(document, progress).sliceStates;
    for (uint32_t index = 0; index < states.size(); ++index) {
        if (states[index] != SliceState::ChecksumFails)
            continue;
        TRY_ASSIGN(const uint16_t value, checksumOfSlice(document, index, progress));
        storeChecksum(repair, document.slices[index].checksumOffset, std::endian::little, value);
    }
    for (const ChecksumKind kind : {ChecksumKind::KeyValues, ChecksumKind::Data, ChecksumKind::Header}) {
        const StoredChecksum* checksum = document.findChecksum(kind);
        if (checksum != nullptr && checksum->state != ChecksumState::NotVerified)
            storeChecksum(repair, checksum->field.offset, checksum->order,
                          crc16(clip(repair.bytes, checksum->covered)));
    }
    if (repair.bytes != before)
        repair.steps.emplace_back("recomputed the checksums");
    return {};
}

/// A broken rule of KTX2 was there before the transfer, so it does not make undoing the transfer uncertain.
Status checkOutcome(const Repair& repair, const ReadOptions& options, Progress& progress) {
    const Analysis analysis = analyze(readDocument(repair.bytes, options), progress);
    if (progress.isCancelled())
        return cancelled();
    for (const Finding& finding : analysis.findings) {
        if (finding.severity == Severity::Error && (repair.steps.empty() || !rowOf(finding.code).isKtx2Rule))
            return uncertain(finding.message);
        if (finding.code == FindingCode::TrailingBytes && repair.steps.empty())
            return uncertain(finding.message + ", and that is not padding");
    }
    return {};
}

Result<Repair> attempt(const Document& document, Checksums checksums, Progress& progress) {
    if (document.wholeFileFault)
        return uncertain(document.wholeFileFault->message);
    if (document.fileSize != document.bytes().size())
        return document.refusal.value_or(uncertain("the file was not read whole"));
    Repair repair{.bytes = *document.storage, .steps = {document.undone.begin(), document.undone.end()}};
    if (checksums == Checksums::Recompute)
        TRY(recomputeChecksums(repair, document.options, progress));
    else if (mayHaveBitError(document))
        TRY(correctBit(repair, document, analyze(document, progress), progress));
    const bool isDds = document.container == ContainerKind::Dds;
    if (isDds)
        TRY(correctDdsField(repair, document));
    removePadding(repair, readDocument(repair.bytes, document.options));
    // Padding may have hidden the length that proves a field.
    if (isDds && repair.bytes.size() != document.fileSize)
        TRY(correctDdsField(repair, readDocument(repair.bytes, document.options)));
    TRY(checkOutcome(repair, document.options, progress));
    return repair;
}

} // namespace

bool isPadding(Bytes tail) {
    return !tail.empty() && std::ranges::all_of(tail, [&](uint8_t byte) { return byte == tail[0]; });
}

std::vector<FieldCorrection> ddsCorrectionsFor(const Document& document) {
    // A size past the limits stops the reader before it can compare lengths.
    const bool hasWrongLength = hasCode(document.findings, FindingCode::Truncated) ||
                                hasCode(document.findings, FindingCode::Limit) ||
                                (hasCode(document.findings, FindingCode::TrailingBytes) && paddingOf(document).empty());
    if (!hasWrongLength && !hasFaultyDdsHeader(document.bytes()))
        return {};
    return findDdsCorrections(document.bytes());
}

Result<Repair> repair(const Document& document, Checksums checksums, Progress& progress) {
    return guardMemory([&] { return attempt(document, checksums, progress); });
}

} // namespace texscope
