#include "core/inflate.h"

#include "core/finding_code.h"
#include "core/limits.h"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>

namespace texscope {
namespace {

/// The numbers that Khronos's validator gives these faults.
constexpr uint16_t kWrongLength = 4008;
constexpr uint16_t kCorruptStream = 5006;

/// How one attempt to inflate into a buffer of fixed size ended.
struct Attempt {
    size_t produced = 0;
    bool needsMoreRoom = false;
    const char* error = nullptr;
};

Attempt inflateZstandard(Bytes input, MutableBytes output) {
    const size_t result = ZSTD_decompress(output.data(), output.size(), input.data(), input.size());
    if (ZSTD_isError(result) == 0)
        return {.produced = result};
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
        throw std::bad_alloc();
    if (ZSTD_getErrorCode(result) == ZSTD_error_dstSize_tooSmall)
        return {.needsMoreRoom = true};
    return {.error = ZSTD_getErrorName(result)};
}

Attempt inflateZlib(Bytes input, MutableBytes output) {
    auto produced = static_cast<uLongf>(output.size());
    const int result = uncompress(output.data(), &produced, input.data(), static_cast<uLong>(input.size()));
    if (result == Z_MEM_ERROR)
        throw std::bad_alloc();
    if (result == Z_BUF_ERROR)
        return {.needsMoreRoom = true};
    return {.produced = produced, .error = result == Z_OK ? nullptr : zError(result)};
}

} // namespace

Result<ByteBuffer> inflate(Compression compression, Bytes file, ByteRange range, uint64_t size) {
    ASSERT(compression != Compression::Gzip);
    const Bytes input = clip(file, range);
    if (compression == Compression::None)
        return ByteBuffer(input.begin(), input.end());
    const std::string_view name = compression == Compression::Zstandard ? "Zstandard" : "zlib";
    TRY(limits::checkStreamSize("the inflated stream", size, range));
    const auto fail = [&](std::string_view what, uint16_t khronosId = kWrongLength) {
        return Failure{FailureKind::Damaged, FindingCode::Supercompression, fmt::format("the {} stream {}", name, what),
                       range, khronosId};
    };

    // A file may claim any size, so the stream first gets room that nearly every real one fits in. It gets more only
    // by filling what it has, and then starts again.
    constexpr uint64_t kLeastFirstRoom = uint64_t{64} << 20;
    constexpr uint64_t kUsualBestRatio = 8;
    constexpr uint64_t kGrowth = 4;
    uint64_t room = std::min(size, std::max(kLeastFirstRoom, input.size() * kUsualBestRatio));
    while (true) {
        ByteBuffer output(room);
        const Attempt attempt =
            compression == Compression::Zstandard ? inflateZstandard(input, output) : inflateZlib(input, output);
        if (attempt.error != nullptr)
            return fail(fmt::format("is corrupt: {}", attempt.error), kCorruptStream);
        if (!attempt.needsMoreRoom && attempt.produced != size)
            return fail(fmt::format("holds {} bytes, where {} are needed", attempt.produced, size));
        if (!attempt.needsMoreRoom)
            return output;
        if (room == size)
            return fail(fmt::format("holds more than the {} bytes that are needed", size));
        room = std::min(size, room * kGrowth);
    }
}

} // namespace texscope
