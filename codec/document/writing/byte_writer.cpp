#include "document/writing/byte_writer.h"

#include "blocks/pvrtc/pvrtc.h"

namespace texscope {

void ByteWriter::numbers(unsigned size, std::initializer_list<uint64_t> values) {
    for (const uint64_t value : values) {
        for (unsigned i = 0; i < size; ++i)
            bytes_.push_back(static_cast<uint8_t>(value >> 8 * (order_ == std::endian::big ? size - 1 - i : i)));
    }
}

void ByteWriter::words(std::initializer_list<uint32_t> words) {
    bytes({reinterpret_cast<const uint8_t*>(words.begin()), words.size() * sizeof(uint32_t)});
}

void ByteWriter::surface(const BlockView& blocks, size_t rowAlignment) {
    if (blocks.format->order == BlockOrder::Morton)
        return bytes(pvrtc::padToTwoWords(blocks));
    const size_t rowBytes = size_t{blocks.blocksAcross()} * blocks.format->blockBytes;
    for (uint32_t row = 0; row < blocks.blocksDown(); ++row) {
        bytes({blocks.blockRow(row), rowBytes});
        zeros((rowAlignment - rowBytes % rowAlignment) % rowAlignment);
    }
}

void ByteWriter::keyValue(std::string_view key, std::string_view value) {
    words({static_cast<uint32_t>(key.size() + value.size() + 2)});
    for (const std::string_view part : {key, value}) {
        text(part);
        zeros(1);
    }
    alignTo(4);
}

} // namespace texscope
