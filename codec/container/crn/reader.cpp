#include "container/container.h"
#include "container/crn/crn.h"
#include "container/crn/payload.h"
#include "core/finding_code.h"

#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

constexpr uint64_t kSegmented = 1;
constexpr uint64_t kMostLevels = 16;

struct Header {
    Located headerSize;
    Located headerCrc;
    Located dataSize;
    Located dataCrc;
    Located width;
    Located height;
    Located levels;
    Located faces;
    Located format;
    Located flags;
    crn::Sections sections;
    std::vector<Located> levelOffsets;
    ByteRange range;
};

crn::PaletteSection readPaletteSection(FieldReader& reader, std::string_view name) {
    crn::PaletteSection section;
    section.range.offset = reader.number(fmt::format("{}.ofs", name), 3, "start of the palette");
    section.range.length = reader.number(fmt::format("{}.size", name), 3, "its bytes");
    section.count = reader.number(fmt::format("{}.num", name), 2, "its entries").u32();
    return section;
}

Header readHeader(FieldReader& reader) {
    constexpr std::array<Named, 1> kFlags = {{{kSegmented, "segmented: the levels are stored elsewhere"}}};
    Header header;
    reader.hex("sig", 2, "“Hx”, the signature of CRN");
    header.headerSize = reader.number("header_size", 2, "bytes");
    header.headerCrc = reader.hex("header_crc16", 2);
    header.dataSize = reader.number("data_size", 4, "bytes in the whole file");
    header.dataCrc = reader.hex("data_crc16", 2);
    header.width = reader.number("width", 2, "texels");
    header.height = reader.number("height", 2, "texels");
    header.levels = reader.number("levels", 1, "mip levels");
    header.faces = reader.number("faces", 1, "6 for a cubemap");
    header.format = reader.number("format", 1);
    const crn::Format* format = crn::findFormat(header.format);
    reader.explain(format != nullptr ? format->name : "unknown");
    header.flags = reader.flags("flags", 2, kFlags);
    reader.number("reserved", 4, "unused");
    reader.hex("userdata0", 4, "free for the application");
    reader.hex("userdata1", 4, "free for the application");
    header.sections.endpoints[crn::kColorSide] = readPaletteSection(reader, "color_endpoints");
    header.sections.selectors[crn::kColorSide] = readPaletteSection(reader, "color_selectors");
    header.sections.endpoints[crn::kAlphaSide] = readPaletteSection(reader, "alpha_endpoints");
    header.sections.selectors[crn::kAlphaSide] = readPaletteSection(reader, "alpha_selectors");
    header.sections.tables.length = reader.number("tables_size", 2, "bytes of the Huffman tables");
    header.sections.tables.offset = reader.number("tables_ofs", 3, "their start");
    for (uint64_t level = 0; level < std::clamp<uint64_t>(header.levels, 1, kMostLevels); ++level)
        header.levelOffsets.push_back(
            reader.number(fmt::format("level_ofs[{}]", level), 4, fmt::format("start of level {}", level)));
    header.range = {0, reader.offset()};
    return header;
}

void describe(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = std::max(header.faces.u32(), 1U);
    document.sizeFields = {header.width.range.offset, 4};
    document.shape = header.faces == 6 ? Shape::Cubemap : Shape::Flat;
    document.endpointCount = header.sections.endpoints[0].count + header.sections.endpoints[1].count;
    document.selectorCount = header.sections.selectors[0].count + header.sections.selectors[1].count;

    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view rule) {
        if (!holds)
            builder.refuse(wrongField(FindingCode::CrnHeader, name, field, rule));
    };
    require(header.width != 0, "width", header.width, "at least 1");
    require(header.height != 0, "height", header.height, "at least 1");
    require(header.levels >= 1 && header.levels <= kMostLevels, "levels", header.levels, "from 1 to 16");
    require(header.faces == 1 || header.faces == 6, "faces", header.faces, "1 or 6");
    const crn::Format* format = crn::findFormat(header.format);
    require(format != nullptr && format->blocks != nullptr, "format", header.format, "0, or from 2 to 14");
    if (format != nullptr) {
        document.codecLabel = format->name;
        document.nativeFormat = format->blocks;
        document.layout = format->layout;
    }
}

void checkRules(DocumentBuilder& builder, const Header& header) {
    const uint32_t fullChain = builder.document().fullChain();
    if (header.levels > fullChain && header.levels <= kMostLevels)
        builder.error(FindingCode::CrnHeader,
                      fmt::format("levels is {}, but {}×{} has at most {}", header.levels.value, header.width.value,
                                  header.height.value, fullChain),
                      header.levels.range);
    if (header.faces == 6 && header.width != header.height)
        builder.error(
            FindingCode::CrnHeader,
            fmt::format("the faces are {}×{}, but a cubemap's must be square", header.width.value, header.height.value),
            builder.document().sizeFields);
    if ((header.flags & ~kSegmented) != 0)
        builder.warning(FindingCode::UnknownFlags,
                        fmt::format("flags is 0x{:X}, but only bit 0 is defined", header.flags.value),
                        header.flags.range);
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
            document.surfaces.push_back({face, level, slice.width, slice.height, level, {}});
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
    document.codec = isUnity ? "crn-unity" : "crn-binomial";
    document.codecLabel += isUnity ? " (Unity crunch)" : " (Binomial crunch)";

    auto palettes = crn::readPalettes(builder.file(), format, *bitstream, header.sections, document.codebookStatistics);
    if (!palettes)
        return builder.refuse(palettes.failure());
    if ((header.flags & kSegmented) != 0)
        return builder.refuse(unsupported(
            FindingCode::Segmented, "the file is segmented: it holds the palettes, and its levels are stored elsewhere",
            header.flags.range));
    document.payload = makeCrnPayload(std::move(*palettes), std::move(checksumFault));
}

void readCrn(DocumentBuilder& builder) {
    Field& fields = builder.addGroup("Header");
    FieldReader reader(builder.file(), 0, &fields, std::endian::big);
    const Header header = readHeader(reader);
    if (!builder.require("the header", RegionKind::Header, header.range))
        return;
    builder.declareEnd(header.dataSize);

    if (header.headerSize < header.range.length || header.headerSize > header.dataSize)
        builder.error(FindingCode::HeaderSize,
                      fmt::format("header_size is {}, but the header takes {} of the file's {}",
                                  header.headerSize.value, header.range.length, counted(header.dataSize, "byte")),
                      header.headerSize.range);
    const uint64_t afterCrc = header.headerCrc.range.end();
    const uint64_t headerEnd = std::max<uint64_t>(header.headerSize, afterCrc);
    auto headerFault = builder.verifyChecksum(FindingCode::HeaderCrc, "header", fields, header.headerCrc,
                                              {afterCrc, headerEnd - afterCrc});
    auto dataFault = builder.verifyChecksum(FindingCode::DataCrc, "data after the header", fields, header.dataCrc,
                                            {headerEnd, std::max<uint64_t>(header.dataSize, headerEnd) - headerEnd});
    describe(builder, header);
    checkRules(builder, header);
    if (!builder.isRefused() && (header.flags & kSegmented) == 0)
        addLevels(builder, header);

    for (const crn::Side side : {crn::kColorSide, crn::kAlphaSide}) {
        const std::string_view name = side == crn::kColorSide ? "colour" : "alpha";
        builder.require(fmt::format("the {} endpoint palette", name), RegionKind::Endpoints,
                        header.sections.endpoints[side].range);
        builder.require(fmt::format("the {} selector palette", name), RegionKind::Selectors,
                        header.sections.selectors[side].range);
    }
    builder.require("the Huffman tables", RegionKind::Tables, header.sections.tables);
    if (!builder.isRefused())
        attachPayload(builder, header, headerFault ? std::move(headerFault) : std::move(dataFault));
}

} // namespace

extern const Container kCrnContainer{ContainerKind::Crn, kCrnSignature, readCrn};

} // namespace texscope
