// Basis Universal's own container. Sections are those of its specification (basis_universal, spec/basis_spec.txt). All
// is little-endian, and nothing is aligned.
//
//   header, 77 bytes     section 4.1: a CRC of itself and one of all the rest, the codec, and where each section lies
//   slice descriptors    section 4.2: 23 bytes for each slice, with its image, level, size, place and CRC
//   codebooks, tables    only in ETC1S: its endpoints, selectors and Huffman tables, which payload/etc1s decodes
//   slices               one for each level of each image, and in ETC1S another for its alpha
//   extended section     key/value data, which is younger than the specification
//
// Only the header has a fixed place. The other sections may come in any order (section 2.0).

#include "container/basis/basis.h"
#include "container/basis/rules.h"
#include "container/basis/slices.h"
#include "container/container.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/block_streams.h"
#include "document/payloads/etc1s_payload.h"
#include "document/payloads/stored_blocks.h"
#include "document/payloads/uastc_payload.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace basis;

void verifyChecksums(DocumentBuilder& builder, const Header& header, Field& fields) {
    const uint64_t afterCrc = header.headerCrc.range.end();
    builder.verifyChecksum(ChecksumKind::Header, fields, {afterCrc, header.range.end() - afterCrc});
    builder.verifyChecksum(ChecksumKind::Data, fields, header.range.following(header.dataSize));
}

/// Basis Universal goes by the size of the blocks alone, and ignores the key that decides this in KTX2.
bool isDeblockedByDefault(const Codec& codec) {
    constexpr uint64_t kLeastDeblockedTexels = 80;
    return (codec.universal == UniversalCodec::Xuastc || codec.universal == UniversalCodec::AstcLdr) &&
           codec.blocks->groupExtent().area() >= kLeastDeblockedTexels;
}

void describe(Document& document, const Header& header) {
    const Codec codec = codecOf(header.format);
    document.codecKind = codec.kind;
    document.codec = codec.name;
    document.codecLabel = codec.label;
    document.nativeFormat = codec.blocks;
    if (codec.universal != UniversalCodec::None)
        document.universal = {.codec = codec.universal,
                              .hasAlpha = (header.flags & kHasAlpha) != 0,
                              .isDeblockedByDefault = isDeblockedByDefault(codec),
                              .isInBasisFile = true};
    document.images = std::max<uint64_t>(header.imageCount, 1);
    document.yFlipped = (header.flags & kYFlipped) != 0;
    document.isSrgb = (header.flags & kSrgb) != 0;
    // Files from before 2021 never have the flag, so a clear one says nothing.
    document.statesTransfer = document.isSrgb;
    document.frameSeconds = static_cast<double>(header.frameMicroseconds) / 1e6;
    if (header.type < kShapeOfType.size())
        document.shape = kShapeOfType[header.type];
}

/// After a header of its own come the entries: the size of the key in one byte and that of the value in four, then
/// both.
void readKeyValues(DocumentBuilder& builder, ByteRange range) {
    constexpr uint64_t kSignature = 0x564B;
    if (range.length == 0 || !builder.claim("the key/value data", RegionKind::Metadata, range))
        return;
    const Bytes upToEnd = builder.file().first(range.end());
    Field& group = builder.addGroup("Key/value data");
    FieldReader reader(upToEnd, range.offset, &group);
    const Located signature = reader.hex("sig", 2, "“KV”");
    const uint64_t count = reader.number("num", 4, "entries");
    const Located crc = reader.hex("crc16", 2);
    group.range = range;
    if (reader.isWhole())
        builder.addChecksum(ChecksumKind::KeyValues, crc);
    if (!reader.isWhole() || signature != kSignature) {
        builder.reportLowered(FindingCode::KeyValue, "the extended section does not begin as key/value data",
                              signature.range);
        return;
    }
    builder.verifyChecksum(ChecksumKind::KeyValues, group, {reader.offset(), range.end() - reader.offset()});

    FieldReader entries(upToEnd, reader.offset(), nullptr);
    for (uint64_t i = 0; i < std::min(count, limits::kSurfaces); ++i) {
        const uint64_t start = entries.offset();
        const uint64_t keySize = entries.number("", 1);
        const uint64_t valueSize = entries.number("", 4);
        const Bytes key = entries.bytes("", keySize);
        const Bytes value = entries.bytes("", valueSize);
        if (keySize == 0 || !entries.isWhole()) {
            builder.report(FindingCode::KeyValue,
                           fmt::format("key/value entry {} {}", i,
                                       entries.isWhole() ? "has no key" : "runs past the end of its section"),
                           {start, range.end() - start});
            break;
        }
        builder.document().keyValues.push_back({key, value, {start, entries.offset() - start}});
    }
    listKeyValues(builder.document(), group);
}

/// Such a file has only its Huffman tables, and the numbers of entries that the codebooks must have.
void attachWithOtherCodebooks(DocumentBuilder& builder, const Header& header) {
    etc1s::Sections sections = header.sections;
    const std::string needed = fmt::format("{} and {}", counted(sections.endpointCount, "endpoint"),
                                           counted(sections.selectorCount, "selector"));
    const auto& otherFile = builder.options().codebookFile;
    const Bytes file = otherFile ? Bytes(*otherFile) : Bytes();
    FieldReader reader(file, 0, nullptr);
    const Header otherHeader = readHeader(reader);
    const bool hasCodebooks = asText(file).starts_with(kBasisSignature) && otherHeader.format == kEtc1s &&
                              (otherHeader.flags & kCodebooksElsewhere) == 0;
    if (!otherFile)
        builder.refuse(unsupported(FindingCode::ExternalCodebooks,
                                   fmt::format("the codebooks, with {}, are in another .basis file", needed),
                                   header.flags.range));
    else if (!hasCodebooks || otherHeader.sections.endpointCount != sections.endpointCount ||
             otherHeader.sections.selectorCount != sections.selectorCount)
        builder.refuse(
            unsupported(FindingCode::WrongCodebooks,
                        fmt::format("the codebooks must have {}, but the file that was named has {}", needed,
                                    hasCodebooks ? fmt::format("{} and {}", otherHeader.sections.endpointCount,
                                                               otherHeader.sections.selectorCount)
                                                 : "none"),
                        header.flags.range));
    sections.endpoints = builder.isRefused() ? ByteRange{} : otherHeader.sections.endpoints;
    sections.selectors = builder.isRefused() ? ByteRange{} : otherHeader.sections.selectors;
    attachEtc1sPayload(builder, sections, file);
}

void attachPayload(DocumentBuilder& builder, const Header& header) {
    if (header.format == kEtc1s && (header.flags & kCodebooksElsewhere) != 0) {
        attachWithOtherCodebooks(builder, header);
    } else if (header.format == kEtc1s) {
        attachEtc1sPayload(builder, header.sections);
    } else if (header.format == kUastc) {
        attachUastcPayload(builder);
    } else if (blockStreamCodecOf(builder.document().universal.codec) != nullptr) {
        attachBlockStreams(builder);
    } else if (builder.document().nativeFormat != nullptr) {
        attachStoredBlocks(builder);
    } else {
        builder.refuse(unsupported(FindingCode::Codec, fmt::format("tex_format {} is not known", header.format.value),
                                   header.format.range));
    }
}

void readBasis(DocumentBuilder& builder) {
    Field& fields = builder.addGroup("Header");
    FieldReader reader(builder.file(), 0, &fields);
    const Header header = readHeader(reader);
    builder.addChecksum(ChecksumKind::Header, header.headerCrc);
    builder.addChecksum(ChecksumKind::Data, header.dataCrc);
    if (!builder.require("the header", RegionKind::Header, header.range))
        return;
    builder.declareEnd(header.range.end() + header.dataSize);
    checkVersion(builder, header);
    verifyChecksums(builder, header, fields);
    describe(builder.document(), header);
    checkTypeAndCounts(builder, header);
    readSlices(builder, header);
    checkFlagsAndImages(builder, header);
    readKeyValues(builder, header.extended);
    attachPayload(builder, header);
}

} // namespace

extern const Container kBasisContainer{.kind = ContainerKind::Basis, .signature = kBasisSignature, .read = readBasis};

} // namespace texscope
