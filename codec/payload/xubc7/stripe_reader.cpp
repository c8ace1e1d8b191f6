#include "payload/xubc7/stripe_reader.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::xubc7 {

StripeReader::StripeReader(const Streams& streams, const Positions& starts, const Positions& ends)
    : streams_(streams), data_(streams.bytes), positions_(starts), ends_(ends) {
    for (unsigned stream = 0; stream < kStreamCount; ++stream)
        limits_[stream] = std::min(ends[stream], uint64_t{data_[stream].size()} * 8 / kStreams[stream].unitBits);
}

void StripeReader::reject(unsigned stream, FindingCode code, std::string_view pattern, unsigned value) {
    if (fault_)
        return;
    ASSERT(positions_[stream] > 0);
    const uint64_t last = positions_[stream] - 1;
    fail(stream, last, code,
         fmt::format("at byte {} of {}, {}", last * kStreams[stream].unitBits / 8, describeStream(stream),
                     fmt::format(fmt::runtime(pattern), value)));
}

void StripeReader::checkAllIsRead() {
    for (unsigned stream = 0; stream < kStreamCount && !fault_; ++stream) {
        if (!isReadByBlocks(stream) || positions_[stream] >= ends_[stream])
            continue;
        if (const uint64_t left = (ends_[stream] - positions_[stream]) * kStreams[stream].unitBits / 8; left != 0) {
            fail(stream, positions_[stream], FindingCode::StreamOverruns,
                 fmt::format("{} has {} more than the blocks use", describeStream(stream), counted(left, "byte")));
        }
    }
}

const uint8_t* StripeReader::runOut(unsigned stream) {
    static constexpr std::array<uint8_t, kMostBytesAtOnce> kZeros{};
    if (!fault_)
        fail(stream, positions_[stream], FindingCode::StreamEndsEarly, describeStream(stream) + " runs out");
    return kZeros.data();
}

void StripeReader::fail(unsigned stream, uint64_t position, FindingCode code, std::string message) {
    // An absent stream has no place of its own, so the command that needs it stands in.
    std::optional<ByteRange> place =
        streams_.placeOf(static_cast<Stream>(stream), position * kStreams[stream].unitBits / 8);
    if (!place)
        place = streams_.placeOf(kCommands, std::max<uint64_t>(positions_[kCommands], 1) - 1);
    fault_ = Failure{.code = code, .message = std::move(message), .range = place};
}

uint32_t StripeReader::loadTail(Bytes tail) {
    uint32_t word = 0;
    for (size_t i = 0; i < tail.size(); ++i)
        word |= uint32_t{tail[i]} << 8 * i;
    return word;
}

} // namespace texscope::xubc7
