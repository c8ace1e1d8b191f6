#pragma once

#include "core/parallel.h"
#include "payload/block_stream.h"
#include "payload/xubc7/format.h"

namespace texscope::xubc7 {

struct Header {
    Extent blocks;
    bool hasAlpha = false;
    unsigned quality = 0;
    unsigned stripes = 1;

    /// The stripe's rows of blocks.
    [[nodiscard]] RowRange rowsOf(unsigned stripe) const;
};

/// One stream of a coded slice, as the file holds it.
struct StoredStream {
    uint8_t number = 0;
    bool isCompressed = false;
    uint64_t start = 0; ///< Where its number and its sizes are.
    ByteRange data;     ///< As far as the slice and the file reach.
    uint64_t size = 0;  ///< What it claims to hold once it is inflated. It is 0 for an absent stream.
};

/// All that can be read of a slice without inflating any of it.
struct Layout {
    bool isPlain = false;
    std::optional<Header> header; ///< Empty unless it is valid and agrees with the container.
    ByteRange plainBlocks;        ///< As far as the slice and the file reach.
    std::vector<StoredStream> streams;
    std::vector<StreamField> fields;
    std::optional<Failure> fault; ///< The first one.

    [[nodiscard]] StoredStream stream(unsigned number) const;
};

[[nodiscard]] Layout readLayout(const BlockStream& slice);
[[nodiscard]] StreamOutline outlineOf(const BlockStream& slice);

/// The most bytes that a valid slice has in a stream. It is 0 for one that a decoder does not inflate.
[[nodiscard]] uint64_t mostBytesOf(unsigned stream, const Header& header);

/// "stream 1 (Commands)"
[[nodiscard]] std::string describeStream(unsigned number);

/// Keeps the first failure of several.
inline void keepFirst(std::optional<Failure>& first, const Status& status) {
    if (!first && !status)
        first = status.failure();
}

} // namespace texscope::xubc7
