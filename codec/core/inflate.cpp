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

constexpr uint16_t kWrongLength = 4008;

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
    const Bytes input = clip(file, range);
    if (compression == Compression::None)
        return ByteBuffer(input.begin(), input.end());
    const std::string_view name = compression == Compression::Zstandard ? "Zstandard" : "zlib";
    if (const Status limit = limits::checkStreamSize("the inflated stream", size, range); !limit)
        return limit.failure();
    const auto fail = [&](std::string_view what, uint16_t khronosId = kWrongLength) {
        return Failure{FailureKind::Damaged, FindingCode::Supercompression, fmt::format("the {} stream {}", name, what),
                       range, khronosId};
    };

    // Nearly every real stream fits the first guess. The others earn more room by filling what they have.
    constexpr uint64_t kFirstRoom = uint64_t{64} << 20;
    for (uint64_t room = std::min(size, std::max(kFirstRoom, uint64_t{input.size()} * 8));;
         room = std::min(size, room * 4)) {
        ByteBuffer output(room);
        const Attempt attempt =
            compression == Compression::Zstandard ? inflateZstandard(input, output) : inflateZlib(input, output);
        if (attempt.error != nullptr)
            return fail(fmt::format("is corrupt: {}", attempt.error), 5006);
        if (!attempt.needsMoreRoom && attempt.produced != size)
            return fail(fmt::format("holds {} bytes, where {} are needed", attempt.produced, size));
        if (!attempt.needsMoreRoom)
            return output;
        if (room == size)
            return fail(fmt::format("holds more than the {} bytes that are needed", size));
    }
}

} // namespace texscope
