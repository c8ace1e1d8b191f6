// KTX 1.1 pads each row of uncompressed texels to 4 bytes, and puts each level's size before it. Many writers pad less,
// and the size alone does not say how they laid a level out. So a level whose size is that of unpadded rows is tried in
// each known layout, and the one is taken after which the next level's size, or the end of the file, is found.

#include "container/ktx/levels.h"

#include "core/finding_code.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

namespace texscope::ktx {
namespace {

/// The bytes of one image of a level.
struct ImageBytes {
    uint64_t tight = 0;
    uint64_t padded = 0; ///< Also PVRTC1's smallest levels to 2×2 blocks.
};

struct LevelLayout {
    uint64_t imageBytes = 0;
    bool padsLayers = false; ///< Each face and layer starts on a multiple of 4.
    bool padsEnd = true;
};

class LevelReader {
public:
    LevelReader(DocumentBuilder& builder, const Header& header)
        : builder_(builder), document_(builder.document()), header_(header) {}

    void readAll() {
        Field& sizes = builder_.addGroup("Levels");
        uint64_t offset = kHeaderBytes + header_.keyValueBytes;
        for (uint32_t level = 0; level < document_.levels; ++level) {
            const Located stated = FieldReader(builder_.file(), offset, &sizes, header_.order)
                                       .number(fmt::format("imageSize {}", level), 4,
                                               header_.isLoneCubemap() ? "bytes of one face" : "bytes");
            builder_.claim(fmt::format("the size of level {}", level), RegionKind::Index, stated.range);
            ByteRange data =
                stated.range.following(paddedToWords(stated) * (header_.isLoneCubemap() ? kFacesOfCubemap : 1));
            LevelLayout layout;
            if (document_.nativeFormat != nullptr) {
                layout = layoutOf(level, stated);
                data.length = bytesOf(level, layout);
                addImages(level, layout, stated);
            }
            builder_.claim(fmt::format("level {}", level), RegionKind::Color, data, level);
            offset = data.offset + (layout.padsEnd ? paddedToWords(data.length) : data.length);
            // The padding after the last level is often left out.
            builder_.declareEnd(std::max(data.end(), std::min<uint64_t>(offset, document_.fileSize)));
        }
    }

private:
    [[nodiscard]] ImageBytes imageBytesAt(uint32_t level) const {
        const BlockFormat& format = *document_.nativeFormat;
        const uint32_t width = sizeAtLevel(document_.width, level);
        const uint32_t height = sizeAtLevel(document_.height, level);
        const uint64_t padded = format.isCompressed() ? format.gpuBytesFor(width, height)
                                                      : paddedToWords(format.bytesFor(width, 1)) * height;
        return {.tight = format.bytesFor(width, height), .padded = padded};
    }

    /// How many images a level's imageSize counts.
    [[nodiscard]] uint64_t imagesInSize(uint32_t level) const {
        return (header_.isLoneCubemap() ? 1 : header_.chains()) * blockLayersAt(document_, level);
    }

    [[nodiscard]] uint64_t layerBytes(uint32_t level, const LevelLayout& layout) const {
        const uint64_t bytes = layout.imageBytes * blockLayersAt(document_, level);
        return layout.padsLayers ? paddedToWords(bytes) : bytes;
    }

    [[nodiscard]] uint64_t bytesOf(uint32_t level, const LevelLayout& layout) const {
        return layerBytes(level, layout) * header_.chains();
    }

    /// Whether what must follow a level is found where this layout ends it.
    [[nodiscard]] bool fits(uint32_t level, const LevelLayout& layout, uint64_t start) const {
        const uint64_t bytes = bytesOf(level, layout);
        const uint64_t end = start + (layout.padsEnd ? paddedToWords(bytes) : bytes);
        if (level + 1 == document_.levels)
            return end <= document_.fileSize && document_.fileSize - end < kAlignment;
        const uint64_t next = FieldReader(builder_.file(), end, nullptr, header_.order).number("", 4);
        const ImageBytes sizes = imageBytesAt(level + 1);
        return next == sizes.tight * imagesInSize(level + 1) || next == sizes.padded * imagesInSize(level + 1);
    }

    LevelLayout layoutOfUnpadded(uint32_t level, Located stated) {
        const ImageBytes sizes = imageBytesAt(level);
        const uint64_t start = stated.range.end();
        if (fits(level, {sizes.padded}, start) && bytesOf(level, {sizes.padded}) != paddedToWords(stated)) {
            warnOnce(fmt::format("level {}'s imageSize leaves out the padding of its rows", level), stated);
            return {sizes.padded};
        }
        warnOnce(fmt::format("the rows of level {} are not padded to 4 bytes", level), stated);
        const std::array<LevelLayout, 3> knownLayouts = {{
            {.imageBytes = sizes.tight, .padsLayers = true, .padsEnd = true},
            {.imageBytes = sizes.tight, .padsLayers = false, .padsEnd = true},
            {.imageBytes = sizes.tight, .padsLayers = false, .padsEnd = false},
        }};
        for (const LevelLayout& layout : knownLayouts) {
            if (fits(level, layout, start))
                return layout;
        }
        return {sizes.tight};
    }

    LevelLayout layoutOf(uint32_t level, Located stated) {
        const ImageBytes sizes = imageBytesAt(level);
        const uint64_t images = imagesInSize(level);
        if (stated == sizes.padded * images || !stated.range.fitsIn(builder_.file().size()))
            return {sizes.padded};
        // Writers differ on whether PVRTC1's smallest levels are padded, and the specification does not say.
        if (stated == sizes.tight * images)
            return document_.nativeFormat->isCompressed() ? LevelLayout{sizes.tight} : layoutOfUnpadded(level, stated);
        const bool countsOtherFaces = header_.faces == kFacesOfCubemap && header_.layers <= 1 &&
                                      stated == sizes.padded * (header_.isLoneCubemap() ? kFacesOfCubemap : 1);
        if (countsOtherFaces)
            warnOnce(fmt::format("level {}'s imageSize counts {}", level,
                                 header_.isLoneCubemap() ? "all six faces, but must count one in a lone cubemap"
                                                         : "one face, but must count all six in an array"),
                     stated);
        else
            builder_.report(
                FindingCode::KtxLevel,
                fmt::format("level {}'s imageSize is {}, but must be {}", level, stated.value, sizes.padded * images),
                stated.range);
        return {sizes.padded};
    }

    /// A writer's habit shows again at every smaller level.
    void warnOnce(std::string message, Located stated) {
        if (!std::exchange(hasWarned_, true))
            builder_.report(FindingCode::KtxOddity, std::move(message), stated.range);
    }

    void addImages(uint32_t level, const LevelLayout& layout, Located stated) {
        for (uint32_t chain = 0; chain < header_.chains(); ++chain)
            addStoredImages(builder_, {.level = level,
                                       .firstImage = chain * sizeAtLevel(document_.depth, level),
                                       .imageBytes = layout.imageBytes,
                                       .place = {stated.range.end() + chain * layerBytes(level, layout)},
                                       .entry = stated.range});
    }

    DocumentBuilder& builder_;
    const Document& document_;
    const Header& header_;
    bool hasWarned_ = false;
};

} // namespace

void readLevels(DocumentBuilder& builder, const Header& header) {
    LevelReader(builder, header).readAll();
}

} // namespace texscope::ktx
