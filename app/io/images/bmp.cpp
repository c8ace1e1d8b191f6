// Qt decodes BMP, but leaves the rows that a file lacks unset and reports nothing. So the file's length is first held
// against its header, whose fields are those of BITMAPINFOHEADER in the Windows API.
#include "container/field_reader.h"
#include "io/images/readers.h"
#include "io/images/reading.h"

namespace texscope::images {
namespace {

enum Compression : uint8_t { kRgb, kRle8, kRle4, kBitFields };

/// Whether the runs reach their end mark, or the end of the last row, before the file ends.
bool runsAreWhole(FieldReader reader, uint64_t height, unsigned indicesInByte) {
    enum Escape : uint8_t { kEndOfLine, kEndOfBitmap, kDelta };
    for (uint64_t row = 0; row < height && reader.isWhole();) {
        const uint64_t count = reader.number("", 1);
        const uint64_t escape = reader.number("", 1);
        if (count != 0)
            continue;
        if (escape == kEndOfBitmap)
            break;
        if (escape == kEndOfLine) {
            ++row;
        } else if (escape == kDelta) {
            reader.number("", 1);
            row += reader.number("", 1);
        } else {
            const uint64_t bytes = (escape + indicesInByte - 1) / indicesInByte;
            reader.bytes("", bytes + bytes % 2);
        }
    }
    return reader.isWhole();
}

} // namespace

Result<Source> readBmp(Bytes file) {
    constexpr uint64_t kTexelOffsetAt = 10;
    constexpr uint64_t kCoreHeaderBytes = 12;
    FieldReader reader(file, kTexelOffsetAt, nullptr);
    const uint64_t texelsAt = reader.number("", 4);
    const bool isCore = reader.number("", 4) == kCoreHeaderBytes;
    const int64_t width = static_cast<int32_t>(reader.number("", isCore ? 2 : 4).u32());
    const int64_t height = std::abs(int64_t{static_cast<int32_t>(reader.number("", isCore ? 2 : 4).u32())});
    reader.number("", 2); // Planes.
    const uint64_t bits = reader.number("", 2);
    const uint64_t compression = isCore ? uint64_t{kRgb} : reader.number("", 4).value;
    if (!reader.isWhole())
        return cutShort("its header");
    if (const Status size = checkSize(width, height); !size)
        return size.failure();
    if (compression > kBitFields)
        return notRead("a BMP of compression " + std::to_string(compression) + " is not read");
    const uint64_t rowBytes = (width * bits + 31) / 32 * 4;
    const bool isWhole = compression == kRle8 || compression == kRle4
                             ? runsAreWhole(FieldReader(file, texelsAt, nullptr), height, compression == kRle4 ? 2 : 1)
                             : ByteRange{texelsAt, rowBytes * height}.fitsIn(file.size());
    if (!isWhole)
        return cutShort("its texels");
    return readWithQt(file);
}

} // namespace texscope::images
