// The container of crunch. It has no specification, so this follows what crunch's two decoders accept
// (inc/crn_decomp.h, of Binomial and of Unity). All numbers are big-endian.
//
//   header           70 bytes and an offset of 4 for each level: a CRC of itself and one of all the rest, the size, the
//                    format, and where each section lies
//   four codebooks   the endpoints and the selectors, of colour and of alpha. CRN calls them palettes
//   Huffman tables   those that the levels share
//   levels           from the largest down. Each is one slice with all faces, and ends where the next starts
//
// Two incompatible bitstreams share this header, and no field tells them apart. payload/crn detects and decodes both.

#include "container/container.h"
#include "container/crn/crn.h"
#include "container/crn/payload.h"
#include "container/crn/rules.h"
#include "core/finding_code.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

using crn::Header;

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = std::max(header.faces.u32(), 1U);
    document.sizeFields = {header.width.range.offset, 4};
    document.shape = header.faces == kFacesOfCubemap ? Shape::Cubemap : Shape::Flat;
    document.endpointCount =
        header.sections.endpoints[crn::kColorSide].count + header.sections.endpoints[crn::kAlphaSide].count;
    document.selectorCount =
        header.sections.selectors[crn::kColorSide].count + header.sections.selectors[crn::kAlphaSide].count;
    if (const crn::Format* format = crn::findFormat(header.format)) {
        document.codecLabel = format->name;
        document.nativeFormat = format->blocks;
        document.layout = format->layout;
    }
}

void addLevels(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    const crn::Format& format = *crn::findFormat(header.format);
    for (uint32_t level = 0; level < header.levels; ++level) {
        const Located start = header.levelOffsets[level];
        const uint64_t end = level + 1 < header.levels ? header.levelOffsets[level + 1] : header.dataSize;
        Slice slice{.level = level,
                    .width = sizeAtLevel(header.width, level),
                    .height = sizeAtLevel(header.height, level),
                    .content = format.blocks->channels == 4 ? SliceContent::ColorAndAlpha : SliceContent::Color,
                    .range = {start, end > start ? end - start : 0},
                    .entry = start.range};
        if (end <= start)
            slice.fault = std::make_shared<const Failure>(
                damaged(FindingCode::LevelOffset,
                        fmt::format("it starts at byte {} and ends at byte {}", start.value, end), start.range));
        for (uint32_t face = 0; face < header.faces; ++face)
            document.surfaces.push_back(
                {.image = face, .level = level, .width = slice.width, .height = slice.height, .slice = level});
        builder.claimSlice(builder.addSlice(std::move(slice), document.sizeFields));
    }
}

void attachPayload(DocumentBuilder& builder, const Header& header, std::optional<Failure> checksumFault) {
    Document& document = builder.document();
    const crn::Format& format = *crn::findFormat(header.format);
    // Only Unity's bitstream has the ETC formats.
    const std::optional<crn::Bitstream> chosen = format.isEtc() ? std::nullopt : builder.options().crnBitstream;
    const auto bitstream = chosen ? *chosen : crn::detectBitstream(builder.file(), format, header.sections);
    if (!bitstream)
        return builder.refuse(bitstream.failure());
    const bool isUnity = *bitstream == crn::Bitstream::Unity;
    document.codecKind = isUnity ? CodecKind::CrnUnity : CodecKind::CrnBinomial;
    document.codec = isUnity ? "crn-unity" : "crn-binomial";
    document.codecLabel += isUnity ? " (Unity crunch)" : " (Binomial crunch)";

    auto codebooks =
        crn::readCodebooks(builder.file(), format, *bitstream, header.sections, document.codebookStatistics);
    if (!codebooks)
        return builder.refuse(codebooks.failure());
    if ((header.flags & crn::kSegmented) != 0)
        return builder.refuse(unsupported(
            FindingCode::Segmented,
            "the file is segmented: it holds the codebooks, and its levels are stored elsewhere", header.flags.range));
    document.payload = makeCrnPayload(std::move(*codebooks), std::move(checksumFault));
}

/// Returns the fault of the first checksum that does not hold.
std::optional<Failure> verifyChecksums(DocumentBuilder& builder, const Header& header, Field& fields) {
    const uint64_t afterCrc = header.headerCrc.range.end();
    const uint64_t headerEnd = std::max<uint64_t>(header.headerSize, afterCrc);
    const uint64_t fileEnd = std::max<uint64_t>(header.dataSize, headerEnd);
    auto headerFault = builder.verifyChecksum(ChecksumKind::Header, fields, {afterCrc, headerEnd - afterCrc});
    auto dataFault = builder.verifyChecksum(ChecksumKind::Data, fields, {headerEnd, fileEnd - headerEnd});
    return headerFault ? std::move(headerFault) : std::move(dataFault);
}

void requireSharedSections(DocumentBuilder& builder, const Header& header) {
    for (const crn::Side side : {crn::kColorSide, crn::kAlphaSide}) {
        const std::string_view name = side == crn::kColorSide ? "colour" : "alpha";
        builder.require(fmt::format("the {} endpoint palette", name), RegionKind::Endpoints,
                        header.sections.endpoints[side].range);
        builder.require(fmt::format("the {} selector palette", name), RegionKind::Selectors,
                        header.sections.selectors[side].range);
    }
    builder.require("the Huffman tables", RegionKind::Tables, header.sections.tables);
}

void readCrn(DocumentBuilder& builder) {
    Field& fields = builder.addGroup("Header");
    FieldReader reader(builder.file(), 0, &fields, std::endian::big);
    const Header header = crn::readHeader(reader);
    builder.addChecksum(ChecksumKind::Header, header.headerCrc, std::endian::big);
    builder.addChecksum(ChecksumKind::Data, header.dataCrc, std::endian::big);
    if (!builder.require("the header", RegionKind::Header, header.range))
        return;
    builder.declareEnd(header.dataSize);
    crn::checkHeaderSize(builder, header);
    std::optional<Failure> checksumFault = verifyChecksums(builder, header, fields);
    describe(builder.document(), header);
    crn::checkHeader(builder, header);
    if (!builder.isRefused() && (header.flags & crn::kSegmented) == 0)
        addLevels(builder, header);
    requireSharedSections(builder, header);
    if (!builder.isRefused())
        attachPayload(builder, header, std::move(checksumFault));
}

} // namespace

extern const Container kCrnContainer{.kind = ContainerKind::Crn, .signature = kCrnSignature, .read = readCrn};

} // namespace texscope
