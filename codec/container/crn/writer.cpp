// reader.cpp has the layout. The header holds a CRC of the rest, so the file is built from its end backwards.

#include "container/crn/crn.h"

#include "core/crc16.h"
#include "document/writing/byte_writer.h"

namespace texscope {

ByteBuffer writeCrn(uint32_t format, Extent extent, uint32_t faces, const crn::Written& content) {
    // The Unity engine is reported to refuse a file that has 0 here.
    constexpr uint32_t kUserData = 1;
    constexpr size_t kHeaderBytesBeforeLevels = 70;
    const size_t headerBytes = kHeaderBytesBeforeLevels + 4 * content.levels.size();
    ByteWriter data;
    ByteWriter places(std::endian::big); // The end of the header, which says where each section lies.
    for (const crn::WrittenCodebook& palette : content.codebooks) {
        places.numbers(3, {palette.count != 0 ? headerBytes + data.size() : 0, palette.bytes.size()});
        places.numbers(2, {palette.count});
        data.bytes(palette.bytes);
    }
    places.numbers(2, {content.tables.size()});
    places.numbers(3, {headerBytes + data.size()});
    data.bytes(content.tables);
    for (const ByteBuffer& level : content.levels) {
        places.numbers(4, {headerBytes + data.size()});
        data.bytes(level);
    }
    ByteWriter restOfHeader(std::endian::big);
    restOfHeader.numbers(4, {headerBytes + data.size()});
    restOfHeader.numbers(2, {crc16(data.written()), extent.width, extent.height});
    restOfHeader.numbers(1, {content.levels.size(), faces, format});
    restOfHeader.numbers(2, {0});               // flags
    restOfHeader.numbers(4, {0, kUserData, 0}); // reserved, userdata0, userdata1
    restOfHeader.bytes(places.written());

    ByteWriter file(std::endian::big);
    file.text(kCrnSignature);
    file.numbers(2, {headerBytes, crc16(restOfHeader.written())});
    file.bytes(restOfHeader.written());
    file.bytes(data.written());
    return file.take();
}

} // namespace texscope
