#pragma once

#include "core/float_image.h"
#include "core/image.h"
#include "core/parallel.h"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

/// GPU formats. Each has a header that opens with the layout of its block. Unless it names another document, the
/// sections that it cites are those of the Khronos Data Format Specification.
namespace texscope {

struct BlockView;
struct Component;

/// Where a decoder puts texels: rows of `stride` texels, with room for whole blocks.
template <class Texel>
struct StripOf {
    Texel* texels;
    size_t stride;
};
using TexelStrip = StripOf<Rgba>;
using FloatStrip = StripOf<FloatTexel>;

/// Of a 4×4 block, which is the size that all transcodes work in.
inline constexpr unsigned kTexelsPerBlock = 16;

/// The texels of a 4×4 block, row by row.
using BlockTexels = std::array<Rgba, kTexelsPerBlock>;
using FloatBlockTexels = std::array<FloatTexel, kTexelsPerBlock>;
/// One small number for each texel of a 4×4 block, row by row.
using BlockValues = std::array<uint8_t, kTexelsPerBlock>;

/// For each channel of a decoded texel, the channel of the texture that it stands for, if any.
using ChannelMap = std::array<std::optional<uint8_t>, 4>;

/// A decoded field of a block. A value for each texel has a line for each row.
struct BlockField {
    std::string name;
    std::string value;
};
using BlockFields = std::vector<BlockField>;

/// Morton order is PVRTC1's. It needs sides that are powers of two, and GPUs keep at least 2×2 of its blocks.
enum class BlockOrder : uint8_t { Rows, Morton };

/// The range of a format's values, which decides how `narrowRows` shows them in eight bits.
enum class Values : uint8_t {
    Unsigned,      ///< 0 to 1.
    Signed,        ///< -1 to 1.
    UnsignedBytes, ///< Whole numbers from 0 to 255.
    SignedBytes,   ///< Whole numbers from -128 to 127.
    Integers,      ///< Wider whole numbers, which are clamped to 0 to 255.
    Unbounded,     ///< Floats, which are clamped to 0 to 1.
};

/// A layout of texels in GPU memory. An uncompressed format has blocks of one row.
struct BlockFormat {
    std::string_view name; ///< As people know it.
    uint32_t blockWidth;
    uint32_t blockHeight;
    uint32_t blockBytes;
    uint32_t channels; ///< The first so many of R, G, B, A are stored; the rest read as 0, 0, 0, 255.
    uint32_t glFormat; ///< OpenGL's internal format, without sRGB decoding; 0 if it is not uploaded.
    /// Decodes whole rows of blocks to eight bits a channel.
    void (*decodeRows)(const BlockView& blocks, RowRange blockRows, TexelStrip out);
    BlockFields (*describe)(const BlockFormat& format, Bytes block) = nullptr; ///< Null if uncompressed.
    BlockOrder order = BlockOrder::Rows;
    /// Set for formats whose values eight unsigned bits cannot hold.
    void (*decodeFloatRows)(const BlockView& blocks, RowRange blockRows, FloatStrip out) = nullptr;
    Values values = Values::Unsigned;
    uint32_t blockDepth = 1;
    const Component* components = nullptr; ///< For `plainFormat`.
    size_t componentCount = 0;

    [[nodiscard]] uint32_t blocksAcross(uint32_t width) const { return divideRoundingUp(width, blockWidth); }
    [[nodiscard]] uint32_t blocksDown(uint32_t height) const { return divideRoundingUp(height, blockHeight); }
    [[nodiscard]] uint64_t bytesFor(uint32_t width, uint32_t height) const {
        return uint64_t{blocksAcross(width)} * blocksDown(height) * blockBytes;
    }
    [[nodiscard]] uint64_t gpuBytesFor(uint32_t width, uint32_t height) const {
        const uint32_t least = order == BlockOrder::Morton ? 2 : 1;
        return bytesFor(std::max(width, least * blockWidth), std::max(height, least * blockHeight));
    }
    [[nodiscard]] bool isCompressed() const { return blockHeight > 1; }
    [[nodiscard]] bool isHdr() const { return values == Values::Integers || values == Values::Unbounded; }
    /// A block, or 4×4 texels if it is uncompressed.
    [[nodiscard]] Extent groupExtent() const { return isCompressed() ? Extent{blockWidth, blockHeight} : Extent{4, 4}; }
};

/// A surface's blocks, tightly packed and owned elsewhere.
struct BlockView {
    const BlockFormat* format = nullptr;
    uint32_t width = 0;
    uint32_t height = 0;
    Bytes bytes;    ///< PVRTC1 may be padded to 2×2 blocks.
    uint32_t z = 0; ///< Which layer of texels to decode, if blocks have three dimensions.

    [[nodiscard]] uint32_t blocksAcross() const { return format->blocksAcross(width); }
    [[nodiscard]] uint32_t blocksDown() const { return format->blocksDown(height); }
    [[nodiscard]] const uint8_t* blockRow(uint32_t row) const {
        return bytes.data() + size_t{row} * blocksAcross() * format->blockBytes;
    }
};

/// A surface's blocks, tightly packed. Copies share the bytes, which never change.
struct BlockImage : BlockView {
    std::shared_ptr<const void> owner;

    /// Whether the two share their bytes.
    bool operator==(const BlockImage& other) const {
        return format == other.format && bytes.data() == other.bytes.data() && z == other.z;
    }

    static BlockImage adopt(const BlockFormat& format, uint32_t width, uint32_t height, ByteBuffer bytes) {
        auto owned = std::make_shared<const ByteBuffer>(std::move(bytes));
        return {{&format, width, height, *owned}, owned};
    }
};

template <class Texel>
void storeBlockTexels(const std::array<Texel, 16>& texels, Texel* corner, size_t stride) {
    for (size_t y = 0; y < 4; ++y)
        std::memcpy(corner + y * stride, &texels[y * 4], 4 * sizeof(Texel));
}

/// The `decodeRows` of a format whose 4×4 blocks are each one `Block`, decoded on its own.
template <class Block, auto Decode, class Texel = Rgba>
void decodeBlockRows(const BlockView& blocks, RowRange blockRows, StripOf<Texel> out) {
    const size_t across = blocks.blocksAcross();
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        const uint8_t* source = blocks.blockRow(blockRows.first + row);
        Texel* target = out.texels + size_t{row} * 4 * out.stride;
        for (size_t x = 0; x < across; ++x)
            storeBlockTexels(Decode(load<Block>(source + x * sizeof(Block))), target + x * 4, out.stride);
    }
}

/// The `decodeRows` of a format that has `decodeFloatRows`.
void narrowRows(const BlockView& blocks, RowRange blockRows, TexelStrip out);

} // namespace texscope
