// What every container is read into. A `Document` describes one file in four ways:
//
//   structure  its fields by name, for people to read. The program decides nothing from their text.
//   regions    what each byte belongs to
//   slices     the runs of bytes that decode as a unit, which `surfaces` assigns to images and levels
//   findings   what is wrong with it, as far as that shows without decoding
//
// Its `Payload` decodes the slices, so nothing that uses a document need know its container.

#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"
#include "core/inflate.h"
#include "document/checksum.h"
#include "document/container_kind.h"
#include "document/field.h"
#include "document/read_options.h"
#include "document/universal_traits.h"
#include "payload/statistics.h"

namespace texscope {

class Payload;

enum class RegionKind : uint8_t {
    Header,
    Index,
    Metadata,
    Endpoints,
    Selectors,
    Tables,
    Color,
    Alpha,
    Padding,
    Unknown
};

/// Consecutive bytes of a file that have one purpose.
struct Region {
    std::string name;
    RegionKind kind = RegionKind::Unknown;
    ByteRange range;
    std::optional<uint32_t> level{}; ///< Set for texture data.
    std::optional<uint32_t> slice{}; ///< Set if the bytes are those of just one.
};

enum class SliceContent : uint8_t { Color, Alpha, ColorAndAlpha };
/// In a video, an I-frame (`Intra`) stands alone, and a P-frame (`Predicted`) needs an earlier frame.
enum class FrameType : uint8_t { Still, Intra, Predicted };

/// Where a slice lies inside a supercompressed stream.
struct InflatedPlace {
    Compression compression = Compression::None;
    uint64_t streamBytes = 0; ///< Of the whole stream, once it is inflated.
    uint64_t offset = 0;      ///< Among the inflated bytes.
    uint64_t length = 0;
};

/// A run of bytes that decodes as a unit.
struct Slice {
    std::optional<uint32_t> image; ///< Empty if it holds its level of every image.
    uint32_t level = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    SliceContent content = SliceContent::Color;
    FrameType frame = FrameType::Still;
    ByteRange range;
    ByteRange entry;                       ///< The record that describes it.
    std::optional<InflatedPlace> inflated; ///< If set, `range` is the whole stream.
    std::optional<uint16_t> checksum;      ///< Only .basis has one.
    uint64_t checksumOffset = 0;           ///< Where that is stored, with its low byte first.
    /// Set if its description alone shows that it cannot be decoded.
    std::shared_ptr<const Failure> fault;
    Extent block{4, 4}; ///< In texels.

    [[nodiscard]] uint32_t blocksAcross() const { return divideRoundingUp(width, block.width); }
    [[nodiscard]] uint32_t blocksDown() const { return divideRoundingUp(height, block.height); }
    [[nodiscard]] uint64_t blockCount() const { return uint64_t{blocksAcross()} * blocksDown(); }
};

/// A supercompressed level whose content is not decoded, so that only the stream can be checked.
struct UndecodedStream {
    uint32_t level = 0;
    ByteRange range;
    Compression compression = Compression::None;
    uint64_t bytes = 0; ///< What it must inflate to.
};

/// One mip level of one image.
struct SurfaceEntry {
    uint32_t image = 0;
    uint32_t level = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t slice = 0;                 ///< An index into `Document::slices`.
    std::optional<uint32_t> alphaSlice; ///< Only ETC1S keeps alpha in a slice of its own.

    [[nodiscard]] Extent extent() const { return {width, height}; }
};

enum class Shape : uint8_t { Flat, Array, Cubemap, Volume, Video };

/// The codecs that code outside of their payload must tell apart.
enum class CodecKind : uint8_t { Other, Etc1s, Uastc, CrnBinomial, CrnUnity };

inline constexpr uint32_t kFacesOfCubemap = 6;
inline constexpr std::array<std::string_view, kFacesOfCubemap> kFaceNames = {"+X", "−X", "+Y", "−Y", "+Z", "−Z"};

struct KeyValue {
    Bytes key;
    Bytes value;
    ByteRange range;
};

/// What a file says that its alpha means.
enum class AlphaMode : uint8_t {
    Straight,      ///< Opacity, which a shader multiplies the colour by. Also that of a file that does not say.
    Premultiplied, ///< Opacity, which the colour has been multiplied by already.
    Opaque,        ///< Nothing: the texture is opaque whatever its fourth channel holds.
    Custom,        ///< Data that is not opacity, such as roughness or height.
};

/// What may differ from image to image, where those are layers of a picture or files of their own.
struct ImageTraits {
    std::string name;
    bool isSrgb = false;
    ChannelLayout layout{};
    AlphaMode alphaMode = AlphaMode::Straight;
};

/// All that could be read of a file without decoding its slices. It never changes, so threads may share it.
struct Document {
    std::shared_ptr<const ByteBuffer> storage;
    uint64_t fileSize = 0; ///< More than `bytes()` holds only for a file past the size limit, or of no known kind.
    ReadOptions options;
    /// What was done to the file to get `bytes()`, such as "unpacked gzip".
    std::vector<std::string_view> undone;
    /// Set if no byte of the file can be trusted, as after a conversion of line ends that cannot be undone.
    std::optional<Failure> wholeFileFault;

    ContainerKind container = ContainerKind::Unknown;
    CodecKind codecKind = CodecKind::Other;
    std::string codec;      ///< Its name in reports, which is stable. Empty if it is not known.
    std::string codecLabel; ///< Its name for people.

    /// What the header claims for image 0; each is at least 1.
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t levels = 1;
    uint64_t images = 1;
    ByteRange sizeFields; ///< Where the width and the height are stored.
    Shape shape = Shape::Flat;
    uint32_t depth = 1; ///< Of a volume whose depth halves with each level; otherwise 1.
    bool xFlipped = false;
    bool yFlipped = false;
    bool isSrgb = false;
    bool statesTransfer = false; ///< Otherwise `isSrgb` is false and says nothing.
    /// The Khronos Data Format's numbers for the transfer function and the primaries, where a file gives those.
    std::optional<uint8_t> khronosTransfer;
    std::optional<uint8_t> khronosPrimaries;
    AlphaMode alphaMode = AlphaMode::Straight;
    ChannelLayout layout;
    double frameSeconds = 0;                   ///< Of a video; 0 if it does not say.
    const BlockFormat* nativeFormat = nullptr; ///< The GPU format that the slices decode to; null for ETC1S and UASTC.
    UniversalTraits universal;
    std::optional<uint32_t> endpointCount;
    std::optional<uint32_t> selectorCount;

    std::vector<ImageTraits> traits; ///< For each image, or for none.
    /// The other files that were read for it.
    std::vector<std::string> sideFiles;
    std::vector<Field> structure;
    std::vector<Region> regions; ///< In file order; they cover every byte once.
    std::vector<KeyValue> keyValues;
    std::vector<StoredChecksum> checksums; ///< At most one of each kind.
    std::vector<Slice> slices;
    std::vector<SurfaceEntry> surfaces; ///< By image, then level.
    std::vector<UndecodedStream> undecodedStreams;
    std::vector<Finding> findings;
    Statistics codebookStatistics; ///< Tables and codebooks, before any slice is counted.

    /// Exactly one of these two is set.
    std::shared_ptr<const Payload> payload;
    std::optional<Failure> refusal; ///< Why no surface can be decoded.

    [[nodiscard]] Bytes bytes() const { return *storage; }
    [[nodiscard]] const SurfaceEntry* findSurface(uint32_t image, uint32_t level) const;
    /// `offset` must be inside the file.
    [[nodiscard]] const Region& regionAt(uint64_t offset) const;
    /// Null if the file has none of that kind.
    [[nodiscard]] const StoredChecksum* findChecksum(ChecksumKind kind) const;
    /// False for a container whose header has none.
    [[nodiscard]] bool hasIntactHeaderChecksum() const;
    /// The number of levels from its size down to one texel.
    [[nodiscard]] uint32_t fullChain() const { return fullChainOf({width, height}, depth); }
    /// The levels that an image has, in order.
    [[nodiscard]] std::span<const SurfaceEntry> surfacesOf(uint32_t image) const;
    [[nodiscard]] ImageTraits traitsOf(uint32_t image) const {
        if (image < traits.size())
            return traits[image];
        return {.isSrgb = isSrgb, .layout = layout, .alphaMode = alphaMode};
    }
    /// Such as "slice 3 (image 1, level 0, alpha)".
    [[nodiscard]] std::string sliceName(size_t index) const;
    /// Such as "layer 1, face −Y" or "frame 12".
    [[nodiscard]] std::string imageName(uint32_t image) const;
};

[[nodiscard]] std::string_view nameOf(RegionKind kind);
[[nodiscard]] std::string_view nameOf(SliceContent content);
[[nodiscard]] std::string_view nameOf(FrameType frame);
[[nodiscard]] std::string_view nameOf(Shape shape);

} // namespace texscope
