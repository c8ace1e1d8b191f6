#include "container/ktx2.h"

#include "container/key_values.h"
#include "container/ktx2_basis_lz.h"
#include "container/ktx2_descriptor.h"
#include "container/uastc_payload.h"
#include "container/vk_format.h"
#include "core/limits.h"
#include "core/text.h"
#include "payload/uastc/surface.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace ktx2;

constexpr uint64_t kMostLevels = 32;

void describe(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = header.imagesAt(0);
    document.shape = header.depth != 0    ? Shape::Volume
                     : header.faces == 6  ? Shape::Cubemap
                     : header.layers != 0 ? Shape::Array
                                          : Shape::Flat;

    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view rule) {
        if (!holds)
            builder.refuse(
                damaged("ktx2-header", fmt::format("{} is {}, but must be {}", name, field.value, rule), field.range));
    };
    require(header.width != 0, "pixelWidth", header.width, "at least 1");
    require(header.faces == 1 || header.faces == 6, "faceCount", header.faces, "1 or 6");
    require(header.levels <= kMostLevels, "levelCount", header.levels, "at most 32");
    builder.ensure(limits::checkSize(document.width, document.height, header.sizeFields()));
    uint64_t surfaces = 0;
    for (uint32_t level = 0; level < std::min<uint64_t>(document.levels, kMostLevels); ++level)
        surfaces = ByteRange{surfaces, header.imagesAt(level)}.end();
    builder.ensure(limits::checkSurfaceCount(surfaces, {header.depth.range.offset, 16}));
}

std::vector<Level> readLevelIndex(DocumentBuilder& builder, const Header& header) {
    const uint64_t count = std::clamp<uint64_t>(header.levels, 1, kMostLevels);
    builder.require("the level index", RegionKind::Index, {kHeaderBytes, count * kLevelEntryBytes});
    const Field& table = builder.addGroup(
        recordTable("Level index", "Level", builder.file(), kHeaderBytes, count, kLevelEntryBytes,
                    [width = header.width.value, height = header.height.value](FieldReader& reader, size_t index) {
                        const auto level = static_cast<uint32_t>(index);
                        return fmt::format("{}×{}, {}", sizeAtLevel(width, level), sizeAtLevel(height, level),
                                           counted(readLevel(reader).data.length, "byte"));
                    }));
    std::vector<Level> levels(table.recordCount);
    FieldReader reader(builder.file(), kHeaderBytes, nullptr);
    std::ranges::generate(levels, [&] { return readLevel(reader); });
    return levels;
}

void readKeyValues(DocumentBuilder& builder, ByteRange range) {
    if (range.length == 0 || !builder.claim("the key/value data", RegionKind::Metadata, range))
        return;
    Document& document = builder.document();
    FieldReader reader(builder.file().first(range.end()), range.offset, nullptr);
    while (reader.offset() < range.end() && document.keyValues.size() < limits::kSurfaces) {
        const Located size = reader.number("", 4);
        const Bytes entry = reader.bytes("", size);
        const auto keySize = static_cast<size_t>(std::ranges::find(entry, 0) - entry.begin());
        if (!reader.isWhole() || keySize == entry.size()) {
            builder.error(
                "key-value",
                fmt::format("key/value entry {} {}", document.keyValues.size(),
                            reader.isWhole() ? "has no zero byte after its key" : "runs past the end of its section"),
                {size.range.offset, range.end() - size.range.offset});
            break;
        }
        document.keyValues.push_back({entry.first(keySize), entry.subspan(keySize + 1), {size.range.offset, 4 + size}});
        reader.bytes("", (4 - size % 4) % 4);
    }
    Field& group = builder.addGroup("Key/value data");
    group.range = range;
    listKeyValues(document, group);

    const std::string_view orientation = findValue(document, "KTXorientation").value_or("");
    document.yFlipped = orientation.size() >= 2 && orientation[1] == 'u';
    if (document.shape == Shape::Array && findValue(document, "KTXanimData"))
        document.shape = Shape::Video;
}

void claimLevels(DocumentBuilder& builder, std::span<const Level> levels) {
    for (size_t level = 0; level < levels.size(); ++level)
        builder.claim(fmt::format("level {}", level), RegionKind::Color, levels[level].data);
}

void addUastcLevel(DocumentBuilder& builder, const Header& header, uint32_t index, const Level& level, bool hasAlpha) {
    Document& document = builder.document();
    Slice slice{.level = index,
                .width = sizeAtLevel(header.width, index),
                .height = sizeAtLevel(header.height, index),
                .content = hasAlpha ? SliceContent::ColorAndAlpha : SliceContent::Color,
                .frame = document.shape == Shape::Video ? FrameType::Intra : FrameType::Still,
                .range = level.data};
    const uint64_t imageBytes = slice.blockCount() * uastc::kBlockBytes;
    const uint64_t levelBytes = imageBytes * header.imagesAt(index);
    const bool isPlain = header.scheme == kNoScheme;
    const uint64_t declared = isPlain ? level.data.length : level.inflatedBytes.value;
    if (declared != levelBytes)
        builder.error("level-size",
                      fmt::format("level {} declares {} bytes, but its blocks take {}", index, declared, levelBytes),
                      level.entry);

    for (uint32_t image = 0; image < header.imagesAt(index); ++image) {
        slice.image = image;
        const uint64_t offset = image * imageBytes;
        if (isPlain)
            slice.range = {ByteRange{level.data.offset, offset}.end(),
                           std::min(imageBytes, declared - std::min(declared, offset))};
        else
            slice.inflated = {header.scheme == kZstandard ? Compression::Zstandard : Compression::Zlib, levelBytes,
                              offset};
        document.surfaces.push_back(
            {image, index, slice.width, slice.height, builder.addSlice(slice, header.sizeFields()), {}});
    }
}

void nameCodec(Document& document, const Header& header, uint64_t model) {
    const auto name = [&](std::string_view codec, std::string_view label) {
        document.codec = codec;
        document.codecLabel = label;
    };
    constexpr uint64_t kAstc6x6Float = 1000066004;
    if (header.scheme == kBasisLz)
        name("etc1s", "ETC1S");
    else if (model == kModelUastc)
        name("uastc", "UASTC");
    else if (model == kModelUastcHdr4x4)
        name("uastc-hdr-4x4", "UASTC HDR 4×4");
    else if (model == kModelUastcHdr6x6)
        name("uastc-hdr-6x6", "UASTC HDR 6×6");
    else if (model == kModelXuastc)
        name("xuastc", "XUASTC");
    else if (model == kModelXubc7)
        name("xubc7", "XUBC7");
    else if (header.vkFormat == kAstc6x6Float)
        name("astc-hdr-6x6", "ASTC HDR 6×6");
    else if (header.vkFormat != 0)
        name(vkFormatName(header.vkFormat), vkFormatName(header.vkFormat));
    if (header.scheme == kZstandard || header.scheme == kZlib)
        document.codecLabel += fmt::format(" with {}", schemeName(header.scheme));
}

void attachPayload(DocumentBuilder& builder, const Header& header, std::span<const Level> levels,
                   const std::optional<Descriptor>& descriptor) {
    const Document& document = builder.document();
    if (document.codec == "uastc" && header.scheme <= kZlib) {
        for (uint32_t level = 0; level < levels.size(); ++level)
            addUastcLevel(builder, header, level, levels[level], descriptor && descriptor->hasAlpha);
        attachUastcPayload(builder);
    } else if (document.codec == "uastc") {
        builder.refuse(
            unsupported("codec", fmt::format("supercompression scheme {} is not known for UASTC", header.scheme.value),
                        header.scheme.range));
    } else if (!document.codec.empty()) {
        builder.refuse(
            unsupported("codec", fmt::format("{} is not decoded yet", document.codecLabel), header.vkFormat.range));
    } else if (descriptor) {
        builder.refuse(unsupported(
            "codec", fmt::format("colour model {} without a vkFormat is not known", descriptor->colorModel.value),
            descriptor->colorModel.range));
    } else if (builder.require("the format descriptor", RegionKind::Metadata,
                               header.descriptor.fitsIn(builder.file().size()) ? ByteRange{} : header.descriptor)) {
        builder.refuse(damaged("codec",
                               "with no vkFormat and no readable format descriptor, nothing says what the data is",
                               header.vkFormat.range));
    }
}

} // namespace

void readKtx2(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"));
    const Header header = readHeader(reader);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    if (const Bytes lineEnds = header.identifier.last(4); asText(lineEnds) != "\r\n\x1A\n")
        return builder.refuse(damaged("identifier",
                                      fmt::format("the identifier ends in {}, not 0D 0A 1A 0A; the file may have been "
                                                  "copied as text",
                                                  hexDump(lineEnds)),
                                      {8, 4}));
    describe(builder, header);
    const std::vector<Level> levels = readLevelIndex(builder, header);
    const auto descriptor = readDescriptor(builder, header.descriptor);
    readKeyValues(builder, header.keyValues);
    nameCodec(builder.document(), header, descriptor ? descriptor->colorModel.value : 0);

    if (header.scheme == kBasisLz && !builder.isRefused())
        readBasisLz(builder, header, levels);
    else
        builder.claim("the global data", RegionKind::Metadata, header.globalData);
    // BasisLZ names its levels' bytes slice by slice.
    if (builder.document().slices.empty())
        claimLevels(builder, levels);
    if (header.scheme != kBasisLz && !builder.isRefused())
        attachPayload(builder, header, levels, descriptor);
}

} // namespace texscope
