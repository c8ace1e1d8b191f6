// Three fields say what the levels hold: the vkFormat, the supercompression scheme and the descriptor's colour model.
//
//   ETC1S          no vkFormat, the scheme BasisLZ, the model ETC1S
//   UASTC          no vkFormat, no scheme or one that only compresses, the model UASTC
//   newer codecs   no vkFormat, and a scheme and a model each for UASTC HDR 6×6, XUASTC and XUBC7 (universal.cpp)
//   a GPU format   its vkFormat, no scheme or one that only compresses
//
// Where one of the three contradicts the rest of the file, the rest is followed, and the finding `inferred` says so.

#include "container/ktx2/content.h"

#include "blocks/astc/library.h"
#include "container/ktx2/basis_lz.h"
#include "container/ktx2/rules.h"
#include "container/ktx2/universal.h"
#include "core/finding_code.h"
#include "document/payloads/stored_blocks.h"
#include "document/payloads/uastc_payload.h"
#include "payload/uastc/surface.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::ktx2 {
namespace {

constexpr uint64_t kAstc6x6Float = 1000066004;

/// What the scheme and the colour model are taken to be.
struct Content {
    uint64_t scheme;
    uint64_t model;

    [[nodiscard]] bool hasStreamScheme() const { return scheme >= kUastcHdr6x6 && scheme <= kXubc7; }
    [[nodiscard]] bool hasStreamModel() const { return model >= kModelUastcHdr6x6 && model <= kModelXubc7; }
};

void nameCodec(Document& document, const Layout& layout, uint64_t scheme, uint64_t model) {
    const auto name = [&](std::string_view codec, std::string_view label) {
        document.codec = codec;
        document.codecLabel = label;
    };
    const uint64_t format = layout.header.vkFormat;
    if (scheme == kBasisLz) {
        document.codecKind = CodecKind::Etc1s;
        name("etc1s", "ETC1S");
    } else if (model == kModelUastc) {
        document.codecKind = CodecKind::Uastc;
        name("uastc", "UASTC");
    } else if (model == kModelUastcHdr4x4) {
        name("uastc-hdr-4x4", "UASTC HDR 4×4");
    } else if (model == kModelUastcHdr6x6) {
        name("uastc-hdr-6x6", "UASTC HDR 6×6");
    } else if (model == kModelXuastc) {
        name("xuastc", "XUASTC");
    } else if (model == kModelXubc7) {
        name("xubc7", "XUBC7");
    } else if (format == kAstc6x6Float) {
        name("astc-hdr-6x6", "ASTC HDR 6×6");
    } else if (format != 0) {
        name(vkFormatName(format), vkFormatName(format));
    }
    if (scheme == kZstandard || scheme == kZlib)
        document.codecLabel += fmt::format(" with {}", schemeName(scheme));
}

uint64_t uastcImageBytes(const Header& header, uint32_t level) {
    return uint64_t{divideRoundingUp(sizeAtLevel(header.width, level), 4)} *
           divideRoundingUp(sizeAtLevel(header.height, level), 4) * uastc::kBlockBytes;
}

/// Without a vkFormat, only the descriptor names UASTC. If that is unreadable or names nothing that has such blocks,
/// the sizes of the levels decide.
bool looksLikeUastc(const Layout& layout) {
    const bool namesOtherBlocks =
        layout.model() >= kModelBc1 && layout.model() <= kModelXubc7 && layout.model() != kModelEtc1s;
    const bool describesTexels = layout.descriptor && layout.descriptor->blockSize != kBlockOf4x4;
    if (layout.header.vkFormat != 0 || layout.header.scheme > kZlib || namesOtherBlocks || describesTexels)
        return false;
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        if (layout.levels[level].inflatedBytes != uastcImageBytes(layout.header, level) * layout.header.imagesAt(level))
            return false;
    }
    return true;
}

/// Supercompressed levels have no padding, so each ends where the next larger one starts.
ByteRange streamOf(const Layout& layout, uint32_t index) {
    const ByteRange stated = layout.levels[index].data.range();
    if (index == 0)
        return stated;
    const ByteRange next = layout.levels[index - 1].data.range();
    if (next.offset <= stated.offset || !next.fitsIn(layout.file.size()))
        return stated;
    return {stated.offset, next.offset - stated.offset};
}

Compression compressionOf(uint64_t scheme) {
    if (scheme == kNoScheme)
        return Compression::None;
    ASSERT(scheme == kZstandard || scheme == kZlib);
    return scheme == kZstandard ? Compression::Zstandard : Compression::Zlib;
}

/// A level's size follows from the texture's, so a wrong length in the index changes nothing here.
void addUastcLevel(DocumentBuilder& builder, const Layout& layout, uint32_t index) {
    const Header& header = layout.header;
    Document& document = builder.document();
    const bool hasAlpha = layout.model() != kModelUastc || layout.descriptor->hasUastcAlpha();
    Slice slice{.level = index,
                .width = sizeAtLevel(header.width, index),
                .height = sizeAtLevel(header.height, index),
                .content = hasAlpha ? SliceContent::ColorAndAlpha : SliceContent::Color,
                .frame = document.shape == Shape::Video ? FrameType::Intra : FrameType::Still,
                .range = streamOf(layout, index),
                .entry = {layout.levels[index].data.offset.range.offset, kLevelEntryBytes}};
    const uint64_t imageBytes = uastcImageBytes(header, index);
    for (uint32_t image = 0; image < header.imagesAt(index); ++image) {
        slice.image = image;
        if (header.scheme == kNoScheme)
            slice.range = {ByteRange{layout.levels[index].data.offset, image * imageBytes}.end(), imageBytes};
        else
            slice.inflated = InflatedPlace{.compression = compressionOf(header.scheme),
                                           .streamBytes = imageBytes * header.imagesAt(index),
                                           .offset = image * imageBytes,
                                           .length = imageBytes};
        builder.addSurface(slice, header.sizeFields());
    }
}

/// Basis Universal's transcoder takes these plain blocks from any writer, but reads neither volumes nor zlib.
UniversalCodec universalCodecOf(const Layout& layout, const BlockFormat& format) {
    const Header& header = layout.header;
    if (header.depth != 0 || header.scheme == kZlib)
        return UniversalCodec::None;
    if (layout.model() == kModelUastcHdr4x4)
        return UniversalCodec::UastcHdr4x4;
    if (header.vkFormat == kAstc6x6Float)
        return UniversalCodec::AstcHdr6x6;
    const bool isFlatAstc = astc::sizeOf(format).has_value() && format.blockDepth == 1;
    return isFlatAstc && !format.isHdr() ? UniversalCodec::AstcLdr : UniversalCodec::None;
}

void addPlainLevels(DocumentBuilder& builder, const Layout& layout, const BlockFormat& format) {
    const Header& header = layout.header;
    Document& document = builder.document();
    adoptFormat(document, {&format});
    document.universal = universalTraitsOf(document, layout, universalCodecOf(layout, format));
    const uint32_t layers = std::max(header.layers.u32(), 1U) * header.faces.u32();
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        const Level& entry = layout.levels[level];
        const uint32_t width = sizeAtLevel(header.width, level);
        const uint32_t height = sizeAtLevel(header.height, level);
        // Writers differ on whether PVRTC1's smallest levels are padded.
        const uint64_t padded = format.gpuBytesFor(width, height);
        const bool isPadded = entry.inflatedBytes == padded * layers * blockLayersAt(document, level);
        addStoredImages(builder, {.level = level,
                                  .layers = layers,
                                  .imageBytes = isPadded ? padded : format.bytesFor(width, height),
                                  .place = streamOf(layout, level),
                                  .compression = compressionOf(header.scheme),
                                  .entry = {entry.data.offset.range.offset, kLevelEntryBytes}});
    }
    attachStoredBlocks(builder, {.hasSrgbCode = layout.format != nullptr && layout.format->isSrgb});
}

/// UASTC HDR 4×4 is a subset of ASTC. Early files of it name no vkFormat.
const BlockFormat* plainFormatOf(const Layout& layout, uint64_t model) {
    if (layout.header.scheme > kZlib || model == kModelUastc || model > kModelUastcHdr4x4)
        return nullptr;
    if (model == kModelUastcHdr4x4)
        return &astc::formatOf(0, astc::Profile::Hdr);
    return formatWithNumber(Api::Vulkan, layout.header.vkFormat).format;
}

void refuseCodec(DocumentBuilder& builder, const Layout& layout) {
    Document& document = builder.document();
    const Header& header = layout.header;
    if (layout.model() >= kModelUastc && layout.model() <= kModelXubc7)
        builder.refuse(unsupported(FindingCode::Codec,
                                   fmt::format("supercompression scheme {} is not known for the colour model {}",
                                               header.scheme.value, modelName(layout.model())),
                                   header.scheme.range));
    else if (!document.codec.empty())
        builder.refuse(unsupported(FindingCode::Codec, fmt::format("{} is not decoded yet", document.codecLabel),
                                   header.vkFormat.range));
    else if (layout.descriptor)
        builder.refuse(
            unsupported(FindingCode::Codec,
                        fmt::format("the colour model {} is not decoded without a vkFormat", modelName(layout.model())),
                        layout.descriptor->model.range));
    else
        builder.refuseWithoutFinding(
            damaged(FindingCode::Ktx2Descriptor,
                    "with no vkFormat and no readable format descriptor, nothing says what the data is",
                    header.vkFormat.range));
}

/// Without a decoder for their content, supercompressed levels can still be inflated.
void addUndecodedStreams(Document& document, const Layout& layout) {
    const Header& header = layout.header;
    if (header.scheme != kZstandard && header.scheme != kZlib)
        return;
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        const Level& entry = layout.levels[level];
        if (entry.data.range().fitsIn(layout.file.size()))
            document.undecodedStreams.push_back({.level = level,
                                                 .range = entry.data.range(),
                                                 .compression = compressionOf(header.scheme),
                                                 .bytes = entry.inflatedBytes});
    }
}

Content inferContent(DocumentBuilder& builder, const Layout& layout) {
    const Header& header = layout.header;
    const Content stated{.scheme = header.scheme, .model = layout.model()};
    const ByteRange modelField = layout.descriptor ? layout.descriptor->model.range : header.descriptor.offset.range;
    const auto infer = [&](ByteRange range, const char* message, Content inferred) {
        builder.report(FindingCode::Inferred, message, range);
        return inferred;
    };
    // The three newer codecs have their schemes and their models in the same order.
    const Content byModel{.scheme = stated.model - kModelUastcHdr6x6 + kUastcHdr6x6, .model = stated.model};
    const Content byScheme{.scheme = stated.scheme, .model = stated.scheme - kUastcHdr6x6 + kModelUastcHdr6x6};
    if (layout.hasEarlyImageRecords())
        return byModel;
    if (stated.scheme == kBasisLz)
        return stated;
    const bool hasGlobalData = header.globalData.length != 0;
    if (stated.model == kModelEtc1s && hasGlobalData)
        return infer(
            header.scheme.range,
            "the descriptor and the global data are those of ETC1S, so the file is read as BasisLZ despite its scheme",
            {.scheme = kBasisLz, .model = stated.model});
    if (stated.hasStreamModel() && !stated.hasStreamScheme() && hasGlobalData)
        return infer(
            header.scheme.range,
            "the descriptor names a codec that has global data, so the file is read as that despite its scheme",
            byModel);
    if (stated.hasStreamScheme() && !stated.hasStreamModel() && hasGlobalData && header.vkFormat == 0)
        return infer(modelField,
                     "the descriptor does not name the codec that the scheme does, so the file is read by its scheme",
                     byScheme);
    if (!builder.isRefused() && looksLikeUastc(layout))
        return infer(
            modelField,
            "no descriptor says what the data is, but every level has the size of UASTC, so it is read as that",
            {.scheme = stated.scheme, .model = kModelUastc});
    return stated;
}

} // namespace

void readContent(DocumentBuilder& builder, const Layout& layout) {
    Document& document = builder.document();
    const Content content = inferContent(builder, layout);
    const auto [scheme, model] = content;
    nameCodec(document, layout, scheme, model);

    const bool hasBlockStreams = content.hasStreamScheme() && content.hasStreamModel();
    if (scheme == kBasisLz && !builder.isRefused())
        readBasisLz(builder, layout);
    else if (hasBlockStreams && !builder.isRefused())
        readBlockStreams(builder, layout, model);
    else
        builder.claim("the global data", RegionKind::Metadata, layout.header.globalData.range());
    // Those two name their levels' bytes slice by slice.
    for (uint32_t level = 0; level < layout.levels.size() && document.slices.empty(); ++level)
        builder.claim(fmt::format("level {}", level), RegionKind::Color, layout.levels[level].data.range(), level);
    if (scheme == kBasisLz || hasBlockStreams || builder.isRefused())
        return;
    if (const BlockFormat* format = plainFormatOf(layout, model))
        return addPlainLevels(builder, layout, *format);
    if (document.codecKind != CodecKind::Uastc || scheme > kZlib) {
        refuseCodec(builder, layout);
        return addUndecodedStreams(document, layout);
    }
    for (uint32_t level = 0; level < layout.levels.size(); ++level)
        addUastcLevel(builder, layout, level);
    attachUastcPayload(builder);
}

} // namespace texscope::ktx2
