#pragma once

#include "payload/xubc7/streams.h"

namespace texscope::xubc7 {

/// Reads one stripe's part of every stream. It gives zeros past the end of a part, and keeps the first fault that it
/// meets or is told of, so a decoder needs to ask for that only after each block.
class StripeReader {
public:
    static constexpr unsigned kMostBytesAtOnce = 8;

    StripeReader(const Streams& streams, const Positions& starts, const Positions& ends);

    /// The next `count` bytes of a byte stream.
    const uint8_t* bytes(unsigned stream, unsigned count) {
        ASSERT(count <= kMostBytesAtOnce);
        const uint64_t first = positions_[stream];
        if (first + count > limits_[stream]) [[unlikely]]
            return runOut(stream);
        positions_[stream] = first + count;
        return data_[stream].data() + first;
    }
    uint8_t byte(unsigned stream) { return *bytes(stream, 1); }

    /// The next `count` bits of a bit stream, which are at most 24.
    uint32_t bits(Stream stream, unsigned count) {
        const uint64_t first = positions_[stream];
        if (first + count > limits_[stream]) [[unlikely]]
            return *runOut(stream);
        positions_[stream] = first + count;
        const Bytes rest = data_[stream].subspan(first / 8);
        return bitsOf(rest.size() >= sizeof(uint32_t) ? load<uint32_t>(rest.data()) : loadTail(rest), first % 8, count);
    }

    /// Records a fault in what was last read from `stream`. `pattern` has one {}, where `value` goes.
    void reject(unsigned stream, FindingCode code, std::string_view pattern, unsigned value);
    /// Records a fault if a whole byte is left in any stream.
    void checkAllIsRead();

    [[nodiscard]] const std::optional<Failure>& fault() const { return fault_; }
    [[nodiscard]] const Positions& positions() const { return positions_; }

private:
    const uint8_t* runOut(unsigned stream);
    /// `position` is the place in `stream` that the fault concerns.
    void fail(unsigned stream, uint64_t position, FindingCode code, std::string message);
    static uint32_t loadTail(Bytes tail);

    const Streams& streams_;
    ByStream<Bytes> data_;
    Positions positions_;
    Positions limits_{}; ///< Short of `ends_` where a stream is damaged.
    Positions ends_;
    std::optional<Failure> fault_;
};

} // namespace texscope::xubc7
