#include "container/crn/crn.h"

#include "core/crc16.h"
#include "document/writing/byte_writer.h"

namespace texscope {

ByteBuffer writeCrn(uint32_t format, Extent extent, uint32_t faces, const crn::Written& content) {
    // The Unity engine is reported to refuse a file that has 0 here.
    constexpr uint32_t kUserData = 1;
    const size_t headerBytes = 70 + 4 * content.levels.size();
    ByteWriter body;
    ByteWriter places(std::endian::big);
    for (const crn::WrittenPalette& palette : content.palettes) {
        places.numbers(3, {palette.count != 0 ? headerBytes + body.size() : 0, palette.bytes.size()});
        places.numbers(2, {palette.count});
        body.bytes(palette.bytes);
    }
    places.numbers(2, {content.tables.size()});
    places.numbers(3, {headerBytes + body.size()});
    body.bytes(content.tables);
    for (const ByteBuffer& level : content.levels) {
        places.numbers(4, {headerBytes + body.size()});
        body.bytes(level);
    }
    ByteWriter checked(std::endian::big);
    checked.numbers(4, {headerBytes + body.size()});
    checked.numbers(2, {crc16(body.written()), extent.width, extent.height});
    checked.numbers(1, {content.levels.size(), faces, format, 0, 0});
    checked.numbers(4, {0, kUserData, 0});
    checked.bytes(places.written());

    ByteWriter file(std::endian::big);
    file.text(kCrnSignature);
    file.numbers(2, {headerBytes, crc16(checked.written())});
    file.bytes(checked.written());
    file.bytes(body.written());
    return file.take();
}

} // namespace texscope
