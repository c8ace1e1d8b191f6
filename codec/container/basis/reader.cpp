#include "container/basis/basis.h"
#include "container/container.h"
#include "core/finding_code.h"

#include "container/basis/rules.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/etc1s_payload.h"
#include "document/payloads/stored_blocks.h"
#include "document/payloads/uastc_payload.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace texscope {
namespace {

using namespace basis;

void checkHeader(DocumentBuilder& builder, const Header& header, Field& fields) {
    if (header.version != kCurrentVersion)
        builder.refuse(
            unsupported(FindingCode::BasisVersion,
                        fmt::format("the file has version 0x{:X}, and decoders read only 0x13", header.version.value),
                        header.version.range));
    else if (header.headerSize != header.range.length)
        builder.error(FindingCode::HeaderSize,
                      fmt::format("header_size is {}, but must be {}", header.headerSize.value, header.range.length),
                      header.headerSize.range);
    const uint64_t afterCrc = header.headerCrc.range.end();
    builder.verifyChecksum(FindingCode::HeaderCrc, "header", fields, header.headerCrc,
                           {afterCrc, header.range.end() - afterCrc});
    builder.verifyChecksum(FindingCode::DataCrc, "data after the header", fields, header.dataCrc,
                           header.range.following(header.dataSize));
}

void describe(DocumentBuilder& builder, const Header& header) {

    Document& document = builder.document();
    const Codec codec = codecOf(header.format);
    document.codec = codec.name;
    document.codecLabel = codec.label;
    document.nativeFormat = codec.blocks;
    document.images = std::max<uint64_t>(header.imageCount, 1);
    document.yFlipped = (header.flags & kYFlipped) != 0;
    document.statesTransfer = document.isSrgb = (header.flags & kSrgb) != 0;
    document.frameSeconds = static_cast<double>(header.frameMicroseconds) / 1e6;
    if (header.type < kShapeOfType.size())
        document.shape = kShapeOfType[header.type];
    else
        builder.error(FindingCode::TextureType, fmt::format("tex_type is {}, but only 0 to 4 exist", header.type.value),
                      header.type.range);
    if (header.sliceCount == 0 || header.imageCount == 0 || header.imageCount > header.sliceCount)
        builder.refuse(damaged(FindingCode::SliceCount,
                               fmt::format("the header counts {} and {}, but each image needs a slice",
                                           counted(header.imageCount, "image"), counted(header.sliceCount, "slice")),
                               {header.sliceCount.range.offset, 6}));
}

Slice toSlice(const SliceDescriptor& described, const Header& header, Shape shape) {
    Slice slice{.image = described.image,
                .level = described.level,
                .width = described.width,
                .height = described.height,
                .range = described.data,
                .checksum = described.crc};
    if ((described.flags & kAlphaSlice) != 0)
        slice.content = header.format == kEtc1s ? SliceContent::Alpha : SliceContent::ColorAndAlpha;
    if (shape == Shape::Video)
        slice.frame =
            (described.flags & kIFrame) != 0 || header.format != kEtc1s ? FrameType::Intra : FrameType::Predicted;

    if (described.image >= header.imageCount)
        slice.fault = std::make_shared<const Failure>(
            damaged(FindingCode::SliceDescriptor,
                    fmt::format("the header counts only {}", counted(header.imageCount, "image")), described.range));
    return slice;
}

/// A slice states its size twice. Where the two disagree, UASTC's length decides; otherwise the texels stand.
void reconcileSize(DocumentBuilder& builder, Slice& slice, const SliceDescriptor& described, uint64_t format) {
    if (format > kUastc ||
        (described.blocksAcross == slice.blocksAcross() && described.blocksDown == slice.blocksDown()))
        return;
    const bool blocksFit =
        format == kUastc && uint64_t{described.blocksAcross} * described.blocksDown * 16 == described.data.length;
    builder.error(FindingCode::SliceDescriptor,
                  fmt::format("slice {}: {}×{} texels are {}×{} blocks, but it declares {}×{}; it is read by its {}",
                              builder.document().slices.size(), slice.width, slice.height, slice.blocksAcross(),
                              slice.blocksDown(), described.blocksAcross, described.blocksDown,
                              blocksFit ? "blocks, which fit its length" : "texels"),
                  described.range);
    if (blocksFit && described.blocksAcross != slice.blocksAcross())
        slice.width = described.blocksAcross * 4;
    if (blocksFit && described.blocksDown != slice.blocksDown())
        slice.height = described.blocksDown * 4;
}

/// An alpha slice belongs to the colour slice just before it; any other slice is a surface.
void addToSurfaces(DocumentBuilder& builder, uint32_t index, ByteRange descriptor,
                   std::set<std::pair<uint32_t, uint32_t>>& seen) {
    Document& document = builder.document();
    const Slice& slice = document.slices[index];
    const uint32_t image = slice.image.value_or(0);
    const auto complain = [&](std::string_view what) {
        builder.error(FindingCode::SliceOrder, fmt::format("{} {}", document.sliceName(index), what), descriptor);
    };
    if (slice.content != SliceContent::Alpha) {
        if (seen.emplace(image, slice.level).second)
            document.surfaces.push_back({image, slice.level, slice.width, slice.height, index, {}});
        else
            complain("repeats an earlier slice's image and level");
        return;
    }
    SurfaceEntry* last = document.surfaces.empty() ? nullptr : &document.surfaces.back();
    if (last != nullptr && last->slice + 1 == index && last->image == image && last->level == slice.level &&
        last->width == slice.width && last->height == slice.height)
        last->alphaSlice = index;
    else
        complain("does not follow a colour slice of the same image, level and size");
}

/// Without this, a damaged alpha descriptor would silently make its surface opaque.
void requireAlphaSlices(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    for (const SurfaceEntry& surface : document.surfaces) {
        Slice& slice = document.slices[surface.slice];
        if (surface.alphaSlice || slice.fault)
            continue;
        slice.fault = std::make_shared<const Failure>(damaged(FindingCode::SliceOrder,
                                                              "the header promises alpha, but no alpha slice follows",
                                                              header.descriptorOf(surface.slice))
                                                          .within(document.sliceName(surface.slice)));
        builder.report(slice.fault->asFinding());
    }
}

void readSlices(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    const uint64_t format = header.format;
    const bool whole = builder.require("the slice descriptors", RegionKind::Index,
                                       {header.sliceTable, header.sliceCount * kSliceDescriptorBytes});
    const Field& table =
        builder.addGroup(recordTable("Slices", "Slice", builder.file(), header.sliceTable, header.sliceCount,
                                     kSliceDescriptorBytes, [format](FieldReader& reader, size_t /*index*/) {
                                         const SliceDescriptor s = readSliceDescriptor(reader, format);
                                         return fmt::format("image {}, level {}, {}×{}{}", s.image, s.level, s.width,
                                                            s.height, (s.flags & kAlphaSlice) != 0 ? ", alpha" : "");
                                     }));
    const bool pairsSlices = format == kEtc1s && (header.flags & kHasAlpha) != 0;
    if (!builder.ensure(limits::checkSurfaceCount(table.recordCount / (pairsSlices ? 2 : 1), header.sliceCount.range)))
        return;

    FieldReader reader(builder.file(), header.sliceTable, nullptr);
    std::set<std::pair<uint32_t, uint32_t>> seen;
    for (size_t i = 0; i < table.recordCount; ++i) {
        const SliceDescriptor described = readSliceDescriptor(reader, format);
        Slice slice = toSlice(described, header, document.shape);
        slice.entry = described.range;
        if (document.nativeFormat != nullptr)
            slice.block = document.nativeFormat->groupExtent();
        reconcileSize(builder, slice, described, format);
        const uint32_t index = builder.addSlice(std::move(slice), described.range);
        builder.claimSlice(index);
        addToSurfaces(builder, index, described.range, seen);
    }
    if (pairsSlices && whole)
        requireAlphaSlices(builder, header);
    document.levels =
        static_cast<uint32_t>(std::max<ptrdiff_t>(1, std::ranges::count(document.surfaces, 0U, &SurfaceEntry::image)));
    if (!document.surfaces.empty()) {
        document.sizeFields = {header.sliceTable + 5, 4};
        document.width = std::max(document.surfaces[0].width, 1U);
        document.height = std::max(document.surfaces[0].height, 1U);
    }
}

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
    if (!reader.isWhole() || signature != kSignature) {
        builder.warning(FindingCode::KeyValue, "the extended section does not begin as key/value data",
                        signature.range);
        return;
    }
    builder.verifyChecksum(FindingCode::KeyValueCrc, "key/value data", group, crc,
                           {reader.offset(), range.end() - reader.offset()});

    FieldReader entries(upToEnd, reader.offset(), nullptr);
    for (uint64_t i = 0; i < std::min(count, limits::kSurfaces); ++i) {
        const uint64_t start = entries.offset();
        const uint64_t keySize = entries.number("", 1);
        const uint64_t valueSize = entries.number("", 4);
        const Bytes key = entries.bytes("", keySize);
        const Bytes value = entries.bytes("", valueSize);
        if (keySize == 0 || !entries.isWhole()) {
            builder.error(FindingCode::KeyValue,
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
    const auto& other = builder.options().codebookFile;
    const Bytes file = other ? Bytes(*other) : Bytes();
    FieldReader reader(file, 0, nullptr);
    const Header theirs = readHeader(reader);
    const bool hasCodebooks = asText(file).starts_with(kBasisSignature) && theirs.format == kEtc1s &&
                              (theirs.flags & kCodebooksElsewhere) == 0;
    if (!other)
        builder.refuse(unsupported(FindingCode::ExternalCodebooks,
                                   fmt::format("the codebooks, with {}, are in another .basis file", needed),
                                   header.flags.range));
    else if (!hasCodebooks || theirs.sections.endpointCount != sections.endpointCount ||
             theirs.sections.selectorCount != sections.selectorCount)
        builder.refuse(unsupported(FindingCode::WrongCodebooks,
                                   fmt::format("the codebooks must have {}, but the file that was named has {}", needed,
                                               hasCodebooks ? fmt::format("{} and {}", theirs.sections.endpointCount,
                                                                          theirs.sections.selectorCount)
                                                            : "none"),
                                   header.flags.range));
    sections.endpoints = builder.isRefused() ? ByteRange{} : theirs.sections.endpoints;
    sections.selectors = builder.isRefused() ? ByteRange{} : theirs.sections.selectors;
    attachEtc1sPayload(builder, sections, file);
}

void attachPayload(DocumentBuilder& builder, const Header& header) {
    if (header.format == kEtc1s && (header.flags & kCodebooksElsewhere) != 0) {
        attachWithOtherCodebooks(builder, header);
    } else if (header.format == kEtc1s) {
        attachEtc1sPayload(builder, header.sections);
    } else if (header.format == kUastc) {
        attachUastcPayload(builder);
    } else if (builder.document().nativeFormat != nullptr) {
        attachStoredBlocks(builder);
    } else if (builder.document().codec.empty()) {
        builder.refuse(unsupported(FindingCode::Codec, fmt::format("tex_format {} is not known", header.format.value),
                                   header.format.range));
    } else {
        builder.refuse(unsupported(FindingCode::Codec,
                                   fmt::format("{} is not decoded yet", builder.document().codecLabel),
                                   header.format.range));
    }
}

void readBasis(DocumentBuilder& builder) {
    Field& fields = builder.addGroup("Header");
    FieldReader reader(builder.file(), 0, &fields);
    const Header header = readHeader(reader);
    if (!builder.require("the header", RegionKind::Header, header.range))
        return;
    builder.declareEnd(header.range.end() + header.dataSize);
    checkHeader(builder, header, fields);
    describe(builder, header);
    readSlices(builder, header);
    checkRules(builder, header);
    readKeyValues(builder, header.extended);
    attachPayload(builder, header);
}

} // namespace

extern const Container kBasisContainer{ContainerKind::Basis, kBasisSignature, readBasis};

} // namespace texscope
