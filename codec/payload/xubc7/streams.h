#pragma once

#include "payload/xubc7/layout.h"

namespace texscope::xubc7 {

/// A place in each stream, in that stream's units.
using Positions = ByStream<uint64_t>;

/// The streams of a coded slice with their Zstandard undone. It must not outlive the file.
struct Streams {
    ByStream<StoredStream> stored;
    ByStream<Bytes> bytes; ///< Of a damaged stream, what it gave before it broke.
    ByStream<ByteBuffer> inflated;
    /// Where each stripe starts. It is empty if the stripe table is lost.
    std::vector<Positions> starts;
    std::optional<Failure> fault;

    /// Where the streams claim to end.
    [[nodiscard]] Positions ends() const;
    /// The byte of the file that holds a byte of a stream, or all of the stream if it is compressed.
    [[nodiscard]] std::optional<ByteRange> placeOf(Stream stream, uint64_t byte) const;
};

/// Damage is given in `Streams::fault`. This fails only if it is cancelled or runs out of memory.
Result<Streams> openStreams(Bytes file, const Layout& layout, const Header& header, Progress& progress);

} // namespace texscope::xubc7
