#include "core/compress.h"

#include <zlib.h>
#include <zstd.h>

namespace texscope {

ByteBuffer compressZstandard(Bytes input, int level) {
    ByteBuffer output(ZSTD_compressBound(input.size()));
    const size_t size = ZSTD_compress(output.data(), output.size(), input.data(), input.size(), level);
    // The output has room for the worst case, so only memory can be lacking.
    if (ZSTD_isError(size) != 0)
        throw std::bad_alloc();
    output.resize(size);
    return output;
}

ByteBuffer deflated(Bytes input) {
    uLongf size = compressBound(static_cast<uLong>(input.size()));
    ByteBuffer output(size);
    if (compress2(output.data(), &size, input.data(), static_cast<uLong>(input.size()), Z_BEST_COMPRESSION) != Z_OK)
        throw std::bad_alloc();
    output.resize(size);
    return output;
}

} // namespace texscope
