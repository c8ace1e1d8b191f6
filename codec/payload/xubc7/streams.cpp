// Inflates the streams of a slice, and finds where each stripe starts in them (docs/xubc7.md, "Stripes").

#include "payload/xubc7/streams.h"

#include "core/finding_code.h"
#include "core/inflate.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::xubc7 {
namespace {

/// With fewer, waking another thread takes longer than inflating.
constexpr uint64_t kLeastBytesToShare = 64 << 10;

/// Gives the stream as many bytes as can be had, but no more than `most`.
Status openStream(Bytes file, Streams& streams, unsigned number, uint64_t most) {
    const StoredStream& stored = streams.stored[number];
    const Bytes data = clip(file, stored.data);
    if (!stored.isCompressed) {
        streams.bytes[number] = data;
        return {};
    }
    const uint64_t size = std::min(stored.size, most);
    Result<ByteBuffer> whole = inflate(Compression::Zstandard, file, stored.data, size);
    streams.inflated[number] = whole ? std::move(*whole) : inflatePrefix(Compression::Zstandard, data, size).bytes;
    streams.bytes[number] = streams.inflated[number];
    if (whole)
        return {};
    // Khronos's numbers are for the supercompression of a KTX2 level, which this is not.
    Failure failure = whole.failure().within(describeStream(number));
    failure.khronosId = 0;
    return failure;
}

/// The table has the lowest bytes of all its numbers first, then the next bytes, and so on.
uint32_t numberAt(Bytes table, size_t index) {
    const size_t count = table.size() / sizeof(uint32_t);
    uint32_t number = 0;
    for (size_t byte = 0; byte < sizeof(uint32_t); ++byte)
        number |= uint32_t{table[byte * count + index]} << 8 * byte;
    return number;
}

void readStripeTable(Streams& streams, unsigned stripes) {
    const Bytes table = streams.bytes[kStripeTable];
    if (table.size() != kTableBytesPerStripe * stripes)
        return;
    const Positions ends = streams.ends();
    std::vector<Positions> starts;
    Positions start{};
    for (unsigned stripe = 0; stripe < stripes; ++stripe) {
        for (unsigned stream = kCommands; stream < kStripeTable; ++stream) {
            const size_t index = kStripedStreams * stripe + stream - kCommands;
            start[stream] += numberAt(table, index);
            const uint64_t latest = stripe == 0 ? 0 : ends[stream];
            if (start[stream] <= latest)
                continue;
            keepFirst(streams.fault, Failure{.code = FindingCode::StreamHeader,
                                             .message = fmt::format(
                                                 "the stripe table starts stripe {} at {} in {}, and the most is {}",
                                                 stripe, start[stream], describeStream(stream), latest),
                                             .range = streams.placeOf(kStripeTable, index)});
            // Where a stream is absent, it is likelier that the stream was lost than that the table is wrong.
            if (stripe == 0 || ends[stream] != 0)
                return;
        }
        starts.push_back(start);
    }
    streams.starts = std::move(starts);
}

} // namespace

Positions Streams::ends() const {
    Positions positions;
    for (unsigned stream = 0; stream < kStreamCount; ++stream)
        positions[stream] = stored[stream].size * 8 / kStreams[stream].unitBits;
    return positions;
}

std::optional<ByteRange> Streams::placeOf(Stream stream, uint64_t byte) const {
    const ByteRange data = stored[stream].data;
    if (stored[stream].size == 0)
        return std::nullopt;
    if (stored[stream].isCompressed)
        return data;
    return byte < data.length ? ByteRange{data.offset + byte, 1} : data.following(0);
}

Result<Streams> openStreams(Bytes file, const Layout& layout, const Header& header, Progress& progress) {
    Streams streams;
    std::vector<unsigned> numbers;
    uint64_t compressedBytes = 0;
    for (const StoredStream& stream : layout.streams) {
        if (stream.number < kStreamCount)
            streams.stored[stream.number] = stream;
        if (mostBytesOf(stream.number, header) != 0) {
            numbers.push_back(stream.number);
            compressedBytes += stream.isCompressed ? stream.data.length : 0;
        }
    }

    std::vector<Status> outcomes(numbers.size());
    const uint32_t streamsPerThread = compressedBytes < kLeastBytesToShare ? uint32_t{kStreamCount} : 1;
    TRY(forEachStrip(static_cast<uint32_t>(numbers.size()), streamsPerThread, progress, [&](RowRange some) {
        for (uint32_t i = some.first; i < some.end(); ++i)
            outcomes[i] = openStream(file, streams, numbers[i], mostBytesOf(numbers[i], header));
    }));
    for (const Status& outcome : outcomes)
        keepFirst(streams.fault, outcome);

    if (header.stripes == 1)
        streams.starts.emplace_back();
    else
        readStripeTable(streams, header.stripes);
    return streams;
}

} // namespace texscope::xubc7
