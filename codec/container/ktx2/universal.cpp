// Basis Universal's newer codecs inside KTX2. The colour model names the codec, the descriptor has the size of
// XUASTC's blocks, and the global data says where the slices lie (image_records.h).

#include "container/ktx2/universal.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc7.h"
#include "container/ktx2/image_records.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/payloads/block_streams.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

UniversalCodec codecOfModel(uint64_t model) {
    if (model == kModelUastcHdr6x6)
        return UniversalCodec::UastcHdr6x6;
    return model == kModelXuastc ? UniversalCodec::Xuastc : UniversalCodec::Xubc7;
}

/// `blockSize` is as a descriptor has it. Null unless ASTC has flat blocks of that size.
const BlockFormat* astcFormatOf(uint64_t blockSize, astc::Profile profile) {
    for (size_t size = 0; size < astc::kFlatSizes; ++size) {
        if (blockSize == blockSizeOf({astc::kBlockSizes[size][0], astc::kBlockSizes[size][1]}))
            return &astc::formatOf(size, profile);
    }
    return nullptr;
}

/// The format of the blocks that the slices stand for.
Result<const BlockFormat*> formatOf(const Layout& layout, UniversalCodec codec) {
    if (codec == UniversalCodec::Xubc7)
        return &kBc7Format;
    if (codec == UniversalCodec::UastcHdr6x6)
        return astcFormatOf(blockSizeOf({6, 6}), astc::Profile::Hdr);
    if (!layout.descriptor)
        return damaged(FindingCode::Ktx2Descriptor,
                       "with no readable format descriptor, nothing says how large XUASTC's blocks are",
                       layout.header.descriptor.offset.range);
    const Located size = layout.descriptor->blockSize;
    if (const BlockFormat* format = astcFormatOf(size, astc::Profile::Ldr))
        return format;
    return damaged(FindingCode::Ktx2Descriptor,
                   fmt::format("the texel block is {}, but must have one of ASTC's 14 flat sizes for XUASTC",
                               describeBlockSize(size)),
                   size.range);
}

Field tableOfImages(Bytes file, uint64_t offset, uint64_t count, uint32_t recordBytes) {
    return recordTable("Images", "Image", file, offset, count, recordBytes,
                       [recordBytes](FieldReader& reader, size_t /*index*/) {
                           return counted(readImageRecord(reader, recordBytes).slice.length, "byte");
                       });
}

/// A slice that leaves its level is decoded all the same, since the level's length may be what is wrong.
void addSlices(DocumentBuilder& builder, const Layout& layout, uint32_t recordBytes) {
    const Document& document = builder.document();
    const Header& header = layout.header;
    FieldReader reader(layout.file, header.globalData.offset, nullptr);
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        for (uint32_t image = 0; image < header.imagesAt(level); ++image) {
            const ByteRange entry{reader.offset(), recordBytes};
            const Section inLevel = readImageRecord(reader, recordBytes).slice;
            builder.addSurface(
                {.image = image,
                 .level = level,
                 .width = sizeAtLevel(header.width, level),
                 .height = sizeAtLevel(header.height, level),
                 .content = document.universal.hasAlpha ? SliceContent::ColorAndAlpha : SliceContent::Color,
                 .frame = document.shape == Shape::Video ? FrameType::Intra : FrameType::Still,
                 .range = ByteRange{layout.levels[level].data.offset, inLevel.offset}.following(inLevel.length),
                 .entry = entry,
                 .block = document.nativeFormat->groupExtent()},
                header.sizeFields());
        }
    }
}

} // namespace

UniversalTraits universalTraitsOf(const Document& document, const Layout& layout, UniversalCodec codec) {
    if (codec == UniversalCodec::None)
        return {};
    const bool isLdrAstc = codec == UniversalCodec::Xuastc || codec == UniversalCodec::AstcLdr;
    // The value is text, which ends at its first zero byte.
    const std::string_view filter = findValue(document, "DeblockFilterID").value_or("");
    return {.codec = codec,
            .hasAlpha = layout.descriptor && layout.descriptor->hasUastcAlpha(),
            .isDeblockedByDefault = isLdrAstc && filter.substr(0, filter.find('\0')) == "1"};
}

void readBlockStreams(DocumentBuilder& builder, const Layout& layout, uint64_t model) {
    Document& document = builder.document();
    const Section& global = layout.header.globalData;
    const UniversalCodec codec = codecOfModel(model);
    const uint64_t images = layout.header.imagesInAllLevels();
    const uint32_t recordBytes = layout.hasEarlyImageRecords() ? kEarlyImageRecordBytes : kImageRecordBytes;
    checkBlockStreams(builder, layout, model);
    // A rule has reported this, or the length that goes with it.
    if (global.offset == 0)
        return builder.refuseWithoutFinding(damaged(
            FindingCode::Ktx2GlobalData,
            fmt::format("{} needs global data, but sgdByteOffset is 0", document.codecLabel), global.offset.range));
    builder.addGroup(tableOfImages(layout.file, global.offset, images, recordBytes));
    if (!builder.require("the image descriptors", RegionKind::Index, {global.offset, images * recordBytes}))
        return;
    const Result<const BlockFormat*> format = formatOf(layout, codec);
    if (!format)
        return builder.refuse(format.failure());

    document.nativeFormat = *format;
    document.universal = universalTraitsOf(document, layout, codec);
    if (codec == UniversalCodec::Xuastc)
        document.codecLabel = fmt::format("XU{}", document.nativeFormat->name);
    addSlices(builder, layout, recordBytes);
    attachBlockStreams(builder);
}

} // namespace texscope::ktx2
