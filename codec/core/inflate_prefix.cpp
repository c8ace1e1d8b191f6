// Inflates as much of a stream as can be read, for salvage and for streams whose size is not known beforehand.
#include "core/inflate.h"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr uint64_t kFirstRoom = 1 << 16;
constexpr uint64_t kMostPerCall = 1 << 30; ///< zlib counts in 32 bits.
constexpr uint16_t kGzipSignature = 0x8B1F;

/// Makes room after the `produced` bytes. False if `most` is reached.
bool makeRoom(ByteBuffer& output, size_t produced, uint64_t most) {
    if (produced == output.size())
        output.resize(std::min(most, std::max<uint64_t>(kFirstRoom, produced * 2)));
    return produced < output.size();
}

InflatedPrefix zstandardPrefix(Bytes input, uint64_t most) {
    const std::unique_ptr<ZSTD_DStream, size_t (*)(ZSTD_DStream*)> stream(ZSTD_createDStream(), ZSTD_freeDStream);
    if (!stream)
        throw std::bad_alloc();
    InflatedPrefix prefix;
    size_t produced = 0;
    // What a failing call made is not reported, so the input goes in small pieces.
    constexpr size_t kPiece = 4096;
    ZSTD_inBuffer in{input.data(), 0, 0};
    while (!prefix.isWhole && makeRoom(prefix.bytes, produced, most)) {
        in.size = std::min(input.size(), in.pos + kPiece);
        ZSTD_outBuffer out{prefix.bytes.data(), prefix.bytes.size(), produced};
        const size_t before = in.pos;
        const size_t result = ZSTD_decompressStream(stream.get(), &out, &in);
        if (ZSTD_isError(result) != 0 || (in.pos == before && out.pos == produced))
            break;
        produced = out.pos;
        // A stream may be several frames, and skippable ones among them give nothing (RFC 8878, section 3.1).
        prefix.isWhole = result == 0 && in.pos == input.size();
    }
    prefix.bytes.resize(produced);
    prefix.consumed = in.pos;
    return prefix;
}

InflatedPrefix deflatePrefix(Bytes input, uint64_t most, int windowBits) {
    z_stream stream{};
    if (inflateInit2(&stream, windowBits) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    InflatedPrefix prefix;
    size_t produced = 0;
    for (int result = Z_OK; result == Z_OK && makeRoom(prefix.bytes, produced, most);) {
        stream.next_in = input.data() + prefix.consumed;
        stream.avail_in = static_cast<uInt>(std::min<uint64_t>(input.size() - prefix.consumed, kMostPerCall));
        stream.next_out = prefix.bytes.data() + produced;
        stream.avail_out = static_cast<uInt>(std::min<uint64_t>(prefix.bytes.size() - produced, kMostPerCall));
        result = ::inflate(&stream, Z_NO_FLUSH);
        prefix.consumed = static_cast<size_t>(stream.next_in - input.data());
        produced = static_cast<size_t>(stream.next_out - prefix.bytes.data());
        prefix.isWhole = result == Z_STREAM_END;
        // A gzip file may be several members in a row.
        const bool isGzip = windowBits > MAX_WBITS;
        if (prefix.isWhole && isGzip && input.size() - prefix.consumed > sizeof kGzipSignature &&
            load<uint16_t>(stream.next_in) == kGzipSignature) {
            prefix.isWhole = false;
            result = inflateReset(&stream);
        }
    }
    prefix.bytes.resize(produced);
    return prefix;
}

} // namespace

InflatedPrefix inflatePrefix(Compression compression, Bytes input, uint64_t most) {
    constexpr int kGzipWrapper = 16;
    if (compression == Compression::Zstandard)
        return zstandardPrefix(input, most);
    return deflatePrefix(input, most, MAX_WBITS + (compression == Compression::Gzip ? kGzipWrapper : 0));
}

} // namespace texscope
