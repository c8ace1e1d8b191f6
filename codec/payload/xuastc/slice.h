// What comes before a slice's blocks: its profile, the lengths of its streams, and its header.
#pragma once

#include "payload/block_stream.h"
#include "payload/xuastc/streams.h"

namespace texscope::xuastc {

struct Header {
    unsigned sizeIndex = 0;
    bool isSrgb = false;
    bool hasAlpha = false;
    bool allowsDct = false;
    unsigned twiceQuality = 0;
};

/// Where a stream is stored.
struct StoredStream {
    ByteRange range; ///< As far as the slice and the file hold it.
    bool isCut = false;
};

struct Slice {
    Profile profile;
    /// Those that the profile lacks are empty.
    std::array<StoredStream, kStreamCount> streams;
    uint64_t trailingBytes;
    Header header;
    MainStream main; ///< It stands at the first block.
    FieldStreams fields{};
    /// What is wrong with the streams as they are stored. Some blocks may decode in spite of it.
    std::optional<Failure> damage{};
};

/// Reads up to the first block, and checks that against the container. `outline`, if there is one, gets what was read.
Result<Slice> openSlice(const BlockStream& stream, StreamOutline* outline = nullptr);

/// Fills `Slice::fields`, with as much of a damaged stream as can be had. It fails only if it is cancelled, or runs out
/// of memory.
Status inflateStreams(const BlockStream& stream, Slice& slice, Progress& progress);

} // namespace texscope::xuastc
