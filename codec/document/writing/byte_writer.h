#pragma once

#include "blocks/block_format.h"
#include "core/assertion.h"

#include <initializer_list>

namespace texscope {

/// Builds a file from its start. The order applies to `numbers`; all else is little-endian.
class ByteWriter {
public:
    explicit ByteWriter(std::endian order = std::endian::little) : order_(order) {}

    /// Each in `size` bytes.
    void numbers(unsigned size, std::initializer_list<uint64_t> values);
    void bytes(Bytes bytes) { bytes_.insert(bytes_.end(), bytes.begin(), bytes.end()); }
    void text(std::string_view text) { bytes({reinterpret_cast<const uint8_t*>(text.data()), text.size()}); }
    void words(std::initializer_list<uint32_t> words);
    void zeros(size_t count) { bytes_.insert(bytes_.end(), count, 0); }
    void alignTo(size_t multiple) { zeros((multiple - size() % multiple) % multiple); }

    /// A surface as GPUs take it. Rows of texels are padded to a multiple of `rowAlignment` bytes.
    void surface(const BlockView& blocks, size_t rowAlignment = 1);
    /// One entry of KTX's and KTX2's key/value data (KTX 2.0, section 3.11), whose value is text.
    void keyValue(std::string_view key, std::string_view value);

    /// Fills in what was left as zeros.
    template <class T>
    void patch(size_t offset, const T& value) {
        ASSERT(offset + sizeof value <= size());
        store(&bytes_[offset], value);
    }

    [[nodiscard]] Bytes written() const { return bytes_; }
    [[nodiscard]] size_t size() const { return bytes_.size(); }
    [[nodiscard]] ByteBuffer take() { return std::move(bytes_); }

private:
    std::endian order_;
    ByteBuffer bytes_;
};

} // namespace texscope
