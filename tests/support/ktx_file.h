// KTX 1 files field by field, laid out from the specification and without our writer.
#pragma once

#include "container/open.h"
#include "document/writing/byte_writer.h"

namespace texscope::test {

struct KtxFile {
    uint32_t type = 0;
    uint32_t typeSize = 1;
    uint32_t format = 0;
    uint32_t internalFormat = 0;
    uint32_t baseFormat = 0x1908;
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t depth = 0;
    uint32_t layers = 0;
    uint32_t faces = 1;
    std::string_view key{};
    std::string_view value{};
    /// Each is written as it is, after its imageSize.
    std::vector<ByteBuffer> levels{};
    /// For the first levels. The others state their length.
    std::vector<uint32_t> imageSizes{};

    [[nodiscard]] Document read() const {
        ByteWriter keyValues;
        if (!key.empty())
            keyValues.keyValue(key, value);
        ByteWriter out;
        out.text("\xABKTX 11\xBB\r\n\x1A\n");
        out.words({0x04030201, type, typeSize, format, internalFormat, baseFormat, width, height, depth, layers, faces,
                   static_cast<uint32_t>(levels.size()), static_cast<uint32_t>(keyValues.size())});
        out.bytes(keyValues.written());
        for (size_t i = 0; i < levels.size(); ++i) {
            out.words({i < imageSizes.size() ? imageSizes[i] : static_cast<uint32_t>(levels[i].size())});
            out.bytes(levels[i]);
        }
        return readDocument(out.take());
    }
};

} // namespace texscope::test
