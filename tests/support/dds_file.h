// DDS files field by field, laid out from Microsoft's DDS_HEADER and without our writer.
#pragma once

#include "container/open.h"
#include "document/writing/byte_writer.h"

namespace texscope::test {

constexpr uint32_t fourCc(std::string_view letters) {
    uint32_t word = 0;
    for (size_t i = 0; i < letters.size(); ++i)
        word |= static_cast<uint32_t>(letters[i]) << 8 * i;
    return word;
}

struct DdsFile {
    uint32_t size = 124;
    uint32_t flags = 0x1007;
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t pitch = 0;
    uint32_t depth = 0;
    uint32_t levels = 1;
    std::string reserved{};
    uint32_t pixelFormatSize = 32;
    uint32_t pixelFlags = 4;
    uint32_t code = fourCc("DX10");
    uint32_t bitCount = 0;
    std::array<uint32_t, 4> masks{};
    uint32_t caps2 = 0;
    // These are written only with the code "DX10" and its flag.
    uint32_t dxgi = 0;
    uint32_t dimension = 3;
    uint32_t miscFlag = 0;
    uint32_t arraySize = 1;
    uint32_t alphaMode = 0;
    ByteBuffer data{};

    [[nodiscard]] ByteBuffer bytes() const {
        ByteWriter out;
        out.text("DDS ");
        out.words({size, flags, height, width, pitch, depth, levels});
        out.text(reserved);
        out.zeros(44 - reserved.size());
        out.words({pixelFormatSize, pixelFlags, code, bitCount, masks[0], masks[1], masks[2], masks[3]});
        out.words({0x1000, caps2, 0, 0, 0});
        if (code == fourCc("DX10") && (pixelFlags & 4) != 0)
            out.words({dxgi, dimension, miscFlag, arraySize, alphaMode});
        out.bytes(data);
        return out.take();
    }
    [[nodiscard]] Document read() const { return readDocument(bytes()); }
};

} // namespace texscope::test
