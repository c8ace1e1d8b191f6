#include "document/writing/byte_writer.h"

#include "blocks/pvrtc/pvrtc.h"
#include "core/assertion.h"

namespace texscope {

void ByteWriter::numbers(unsigned size, std::initializer_list<uint64_t> values) {
    ASSERT(size <= sizeof(uint64_t));
    for (const uint64_t value : values) {
        for (unsigned i = 0; i < size; ++i) {
            const unsigned significance = order_ == std::endian::little ? i : size - 1 - i;
            bytes_.push_back(static_cast<uint8_t>(value >> (8 * significance)));
        }
    }
}

void ByteWriter::words(std::initializer_list<uint32_t> words) {
    bytes({reinterpret_cast<const uint8_t*>(words.begin()), words.size() * sizeof(uint32_t)});
}

void ByteWriter::surface(const BlockView& blocks, size_t rowAlignment) {
    if (blocks.format->order == BlockOrder::Morton)
        return bytes(pvrtc::padToTwoBlocks(blocks));
    const size_t rowBytes = size_t{blocks.blocksAcross()} * blocks.format->blockBytes;
    for (uint32_t row = 0; row < blocks.blocksDown(); ++row) {
        bytes({blocks.blockRow(row), rowBytes});
        zeros((rowAlignment - rowBytes % rowAlignment) % rowAlignment);
    }
}

void ByteWriter::keyValue(std::string_view key, std::string_view value) {
    // The length counts the zero byte after the key and the one after the value, but not the padding.
    words({static_cast<uint32_t>(key.size() + 1 + value.size() + 1)});
    for (const std::string_view part : {key, value}) {
        text(part);
        zeros(1);
    }
    alignTo(4);
}

} // namespace texscope
