// The streams of a slice, and the readers that take fields from them (section "Streams").
#pragma once

#include "payload/stream_fault.h"
#include "payload/xuastc/range_coder.h"

namespace texscope::xuastc {

/// By a slice's first byte.
enum class Profile : uint8_t { Arithmetic, Hybrid, Zstandard };
inline constexpr std::array<std::string_view, 3> kProfileNames = {"Arithmetic", "Hybrid", "Zstandard"};

/// In the order of the Zstandard profile. The hybrid profile has the main stream and those from `kCoarseMeans` on.
enum Stream : uint8_t {
    kMain,
    kBlockBytes,
    kSolidDifferences,
    kReferences,
    kContractionFlags,
    kEndpointDifferences, ///< The first of six, one for each number of bits from 3 to 8.
    kCoarseMeans = kEndpointDifferences + 6,
    kFineMeans,
    kGaps,
    kMagnitudes,
    kSigns,
    kWeightDifferences, ///< The first of four, one for each number of bits from 2 to 5.
    kStreamCount = kWeightDifferences + 4,
};

struct StreamFormat {
    std::string_view name;
    unsigned fieldBits = 8;
    unsigned mostFieldsPerBlock = 1;
    bool isCompressed = true;
};

inline constexpr std::array<StreamFormat, kStreamCount> kStreamFormats = {{
    {.name = "main stream", .isCompressed = false},
    {.name = "block bytes"},
    {.name = "solid differences", .mostFieldsPerBlock = 4},
    {.name = "endpoint references"},
    {.name = "contraction flags", .fieldBits = 1, .mostFieldsPerBlock = 3},
    {.name = "endpoint differences of 3 bits", .fieldBits = 4, .mostFieldsPerBlock = 18},
    {.name = "endpoint differences of 4 bits", .fieldBits = 4, .mostFieldsPerBlock = 18},
    {.name = "endpoint differences of 5 bits", .mostFieldsPerBlock = 18},
    {.name = "endpoint differences of 6 bits", .mostFieldsPerBlock = 18},
    {.name = "endpoint differences of 7 bits", .mostFieldsPerBlock = 18},
    {.name = "endpoint differences of 8 bits", .mostFieldsPerBlock = 18},
    {.name = "coarse DCT means", .fieldBits = 4, .mostFieldsPerBlock = 2},
    {.name = "fine DCT means", .mostFieldsPerBlock = 2},
    {.name = "DCT gaps", .mostFieldsPerBlock = 63},
    {.name = "DCT magnitudes", .mostFieldsPerBlock = 63},
    {.name = "DCT signs", .fieldBits = 1, .mostFieldsPerBlock = 63, .isCompressed = false},
    {.name = "weight differences of 2 bits", .fieldBits = 2, .mostFieldsPerBlock = 64},
    {.name = "weight differences of 3 bits", .fieldBits = 4, .mostFieldsPerBlock = 64},
    {.name = "weight differences of 4 bits", .fieldBits = 4, .mostFieldsPerBlock = 64},
    {.name = "weight differences of 5 bits", .mostFieldsPerBlock = 64},
}};

/// Both are by the number of values in the range.
[[nodiscard]] constexpr Stream endpointStreamOf(uint32_t levels) {
    return static_cast<Stream>(kEndpointDifferences + std::bit_width(levels - 1) - 3);
}
[[nodiscard]] constexpr Stream weightStreamOf(uint32_t levels) {
    return static_cast<Stream>(kWeightDifferences + std::bit_width((levels - 1) | 2) - 2);
}

/// The range coder, or in the Zstandard profile the plain bits.
class MainStream {
public:
    /// `isCut` says that the slice or the file ends before the stream does.
    MainStream(Profile profile, Bytes file, ByteRange range, bool isCut);

    uint32_t read(unsigned count) { return isCoded_ ? coder.read(count) : bits.read(count); }
    uint32_t truncatedBinary(uint32_t limit);

    [[nodiscard]] uint64_t position() const { return isCoded_ ? coder.position() : bits.position(); }
    [[nodiscard]] double exactPosition() const {
        return isCoded_ ? coder.exactPosition() : static_cast<double>(bits.position());
    }
    [[nodiscard]] bool overran() const { return isCoded_ ? coder.takenBytes() > mostBytes_ : bits.overran(); }
    [[nodiscard]] uint64_t unreadBytes() const;
    /// The bytes of the file that hold the bits from `first` up to where reading stands, or at least the next bit.
    [[nodiscard]] ByteRange bytesSince(uint64_t first) const;

    RangeDecoder coder;
    BitReader<BitOrder::LowFirst> bits;

private:
    bool isCoded_;
    ByteRange held_;
    size_t mostBytes_;
};

/// All the other streams, once inflated. Past its end a stream gives zeros, and is remembered.
class FieldStreams {
public:
    static constexpr size_t kFieldsPerStep = 8;

    void set(Stream stream, ByteBuffer bytes) {
        cursors_[stream] = {.bytes = bytes.data(), .end = uint64_t{bytes.size()} * 8};
        buffers_[stream] = std::move(bytes);
    }

    uint32_t next(Stream stream) {
        const unsigned bits = kStreamFormats[stream].fieldBits;
        Cursor& cursor = cursors_[stream];
        const uint64_t position = cursor.position;
        if (position >= cursor.end) [[unlikely]] {
            exhausted_ = stream;
            return 0;
        }
        cursor.position += bits;
        return bits == 8 ? cursor.bytes[position / 8] : bitsOf(cursor.bytes[position / 8], position % 8, bits);
    }
    /// Leaves the fields as they are if the stream has too few. It writes whole steps, so there must be room for those.
    void next(Stream stream, MutableBytes fields);

    /// A stream that has been read past its end, or `kMain` if there is none.
    [[nodiscard]] Stream exhausted() const { return exhausted_; }
    [[nodiscard]] uint64_t position(Stream stream) const { return cursors_[stream].position; }
    [[nodiscard]] uint64_t size(Stream stream) const { return buffers_[stream].size(); }
    [[nodiscard]] uint64_t unreadBytes(Stream stream) const { return size(stream) - (position(stream) + 7) / 8; }

private:
    /// In bits.
    struct Cursor {
        const uint8_t* bytes = nullptr;
        uint64_t position = 0;
        uint64_t end = 0;
    };

    std::array<Cursor, kStreamCount> cursors_{};
    std::array<ByteBuffer, kStreamCount> buffers_;
    Stream exhausted_ = kMain;
};

} // namespace texscope::xuastc
