#include "payload/xuastc/streams.h"

namespace texscope::xuastc {
namespace {

/// An encoder leaves out the last two or three of the bytes that the range coder takes in.
constexpr size_t kFewestMissingBytes = 2;
constexpr size_t kMostMissingBytes = 3;

/// Gives each of the lowest eight fields a byte: first each four of them get half of the word, and so on.
constexpr uint64_t spreadToBytes(uint64_t word, unsigned bits) {
    const auto split = [&](unsigned fields, uint64_t groupStarts) {
        const uint64_t mask = (groupStarts << fields * bits) - groupStarts;
        word = (word & mask) | (word >> fields * bits & mask) << fields * 8;
    };
    split(4, 0x0000000000000001);
    split(2, 0x0000000100000001);
    split(1, 0x0001000100010001);
    return word;
}

} // namespace

MainStream::MainStream(Profile profile, Bytes file, ByteRange range, bool isCut)
    : coder(clip(file, range)), bits(file, range),
      isCoded_(profile != Profile::Zstandard), held_{range.offset, clip(file, range).size()},
      mostBytes_(held_.length + (isCut ? 0 : kMostMissingBytes)) {}

uint32_t MainStream::truncatedBinary(uint32_t limit) {
    const auto width = static_cast<unsigned>(std::bit_width(limit)) - 1;
    const uint32_t shortCodes = (2U << width) - limit;
    const uint32_t start = read(width);
    return start < shortCodes ? start : 2 * start + read(1) - shortCodes;
}

uint64_t MainStream::unreadBytes() const {
    if (!isCoded_)
        return bits.unreadBytes();
    return held_.length - std::min<uint64_t>(held_.length, coder.takenBytes() - kFewestMissingBytes);
}

ByteRange MainStream::bytesSince(uint64_t first) const {
    const uint64_t start = std::min(first / 8, held_.length);
    const uint64_t end = std::min((std::max(position(), first + 1) + 7) / 8, held_.length);
    return {held_.offset + start, end - start};
}

void FieldStreams::next(Stream stream, MutableBytes fields) {
    const unsigned bits = kStreamFormats[stream].fieldBits;
    const auto [bytes, first, end] = cursors_[stream];
    if (fields.size() * bits > end - first) {
        exhausted_ = stream;
        return;
    }
    for (size_t field = 0; field < fields.size(); field += kFieldsPerStep) {
        const uint64_t position = first + field * bits;
        const uint64_t bytesLeft = end / 8 - position / 8;
        uint64_t word = 0;
        if (bytesLeft >= sizeof word) [[likely]]
            word = load<uint64_t>(bytes + position / 8);
        else
            std::memcpy(&word, bytes + position / 8, bytesLeft);
        store(fields.data() + field, spreadToBytes(word >> position % 8, bits));
    }
    cursors_[stream].position = first + fields.size() * bits;
}

} // namespace texscope::xuastc
