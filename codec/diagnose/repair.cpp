#include "diagnose/repair.h"

#include "container/open.h"
#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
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
    return {FailureKind::Damaged, FindingCode::NoCertainRepair, fmt::format("no repair is certain: {}", why), {}};
}

/// Only a run of one byte is surely padding. Anything else might be somebody's data.
Bytes paddingOf(const Document& document) {
    const auto trailing = std::ranges::find(document.findings, FindingCode::TrailingBytes, &Finding::code);
    if (trailing == document.findings.end())
        return {};
    const Bytes tail = clip(document.bytes(), trailing->range);
    return std::ranges::all_of(tail, [&](uint8_t byte) { return byte == tail[0]; }) ? tail : Bytes();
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
    const auto flips = findBitErrors(document, analysis, progress);
    if (!flips)
        return flips.failure();
    if (flips->empty())
        return uncertain("a checksum fails, and no single flipped bit explains that");
    if (flips->size() > 1) {
        std::string places;
        for (const BitError flip : std::span(*flips).first(std::min(flips->size(), kMostBitErrorsListed)))
            places += fmt::format("{}bit {} of byte {}", places.empty() ? "" : ", ", flip.bit, flip.offset);
        return uncertain(fmt::format("any one of these would make the file intact: {}{}", places,
                                     flips->size() > kMostBitErrorsListed ? ", and more" : ""));
    }
    const BitError flip = flips->front();
    flip.apply(repair.bytes);
    repair.steps.push_back(fmt::format("corrected bit {} of byte {}", flip.bit, flip.offset));
    return {};
}

void storeChecksum(Repair& repair, const Document& document, const Field& group, std::string_view name,
                   uint16_t value) {
    const Field* field = findField(group, name);
    if (field == nullptr || field->number == value)
        return;
    store(&repair.bytes[field->range.offset],
          document.container == ContainerKind::Crn ? static_cast<uint16_t>(value << 8 | value >> 8) : value);
}

Result<uint16_t> checksumOfSlice(const Document& document, uint32_t index, Progress& progress) {
    const Slice& slice = document.slices[index];
    if (document.codec != "etc1s")
        return crc16(clip(document.bytes(), slice.range));
    const auto decoded = decodeSurface(document, slice.image.value_or(0), slice.level, progress);
    if (!decoded)
        return decoded.failure();
    const auto& surface = std::get<etc1s::IndexedSurface>(decoded->symbols);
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
        const auto checksum = checksumOfSlice(document, index, progress);
        if (!checksum)
            return checksum.failure();
        storeChecksum(repair, document, document.structure[1].child(index), "slice_data_crc16", *checksum);
    }
    for (const auto& [code, name] :
         {std::pair(FindingCode::KeyValueCrc, "crc16"), std::pair(FindingCode::DataCrc, "data_crc16"),
          std::pair(FindingCode::HeaderCrc, "header_crc16")}) {
        const Document current = readDocument(repair.bytes, options);
        const auto failing = std::ranges::find(current.findings, code, &Finding::code);
        for (size_t group = 0; failing != current.findings.end() && group < current.structure.size(); ++group)
            storeChecksum(repair, current, current.structure[group], name, crc16(clip(repair.bytes, failing->range)));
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
        if (finding.severity == Severity::Error && (repair.steps.empty() || !isKtx2Rule(finding.code)))
            return uncertain(finding.message);
        if (finding.code == FindingCode::TrailingBytes && repair.steps.empty())
            return uncertain(finding.message + ", and that is not padding");
    }
    return {};
}

Result<Repair> attempt(const Document& document, Checksums checksums, Progress& progress) {
    if (document.doubt)
        return uncertain(document.doubt->message);
    if (document.fileSize != document.bytes().size())
        return document.refusal.value_or(uncertain("the file was not read whole"));
    Repair repair{*document.storage, {document.undone.begin(), document.undone.end()}};
    Status status;
    if (checksums == Checksums::Recompute)
        status = recomputeChecksums(repair, document.options, progress);
    else if (mayHaveBitError(document))
        status = correctBit(repair, document, analyze(document, progress), progress);
    const bool isDds = document.container == ContainerKind::Dds;
    if (status && isDds)
        status = correctDdsField(repair, document);
    if (status)
        removePadding(repair, readDocument(repair.bytes, document.options));
    // Padding may have hidden the length that proves a field.
    if (status && isDds && repair.bytes.size() != document.fileSize)
        status = correctDdsField(repair, readDocument(repair.bytes, document.options));
    if (status)
        status = checkOutcome(repair, document.options, progress);
    if (!status)
        return status.failure();
    return repair;
}

} // namespace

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
