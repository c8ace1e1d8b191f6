// XUASTC, XUBC7 and UASTC HDR 6×6 are alike from outside: a slice is self-contained, has no codebook, and decodes to
// blocks of 16 bytes in a GPU format. This is the interface that their decoders share.
#pragma once

#include "core/progress.h"
#include "payload/statistics.h"
#include "payload/trace.h"

namespace texscope {

/// One slice, and what its container claims of it. The slice's own header must agree.
struct BlockStream {
    Bytes file;
    ByteRange range; ///< It may pass the end of a file that is cut short.
    Extent texels;   ///< Within `core/limits.h`.
    Extent block;

    [[nodiscard]] Extent blocks() const { return texels.inCellsOf(block); }
};

/// A field of a slice's own header, or one of the streams that the slice is made of.
struct StreamField {
    std::string name;
    ByteRange range; ///< In the file: the bytes that hold it.
    std::optional<uint64_t> number{};
    std::string meaning{};
};

/// What a slice says of itself without being decoded. A damaged one gives as much as can be read.
struct StreamOutline {
    std::vector<StreamField> fields;
    std::vector<StreamField>
        streams; ///< In file order, without overlap. `number` is the inflated size, if there is one.
    std::optional<bool> hasAlpha{};
    std::optional<bool> isSrgb{};
    std::optional<Failure> fault{};
};

/// Consecutive blocks, counted row by row.
struct BlockRun {
    uint64_t first = 0;
    uint64_t count = 0;
    /// Whether they come from a part of the slice that decoded to its end, such as an undamaged stripe.
    bool isWhole = false;
};

struct DecodedBlocks {
    /// Every block of the surface, where those outside `decoded` have no set value. It is empty if the slice was
    /// refused before any block.
    ByteBuffer bytes;
    std::vector<BlockRun> decoded;
    /// The first thing that is wrong, with its block and its bytes. A decoder also gives a cancellation here.
    std::optional<Failure> fault{};
    uint64_t unreadBytes = 0;
};

/// What a decoder records beside the blocks. With neither, it takes its fastest path.
struct StreamRecords {
    Statistics* statistics = nullptr; ///< Its `tallies` are added to, over all slices of a file.
    Trace* trace = nullptr;           ///< It gets one plane.
};

struct BlockStreamCodec {
    StreamOutline (*outline)(const BlockStream& stream);
    /// Memory for the blocks is taken only if the slice has enough bytes to describe that many.
    DecodedBlocks (*decode)(const BlockStream& stream, StreamRecords records, Progress& progress);
};

} // namespace texscope
