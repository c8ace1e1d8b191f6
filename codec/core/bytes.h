#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace texscope {

using std::size_t;
using std::uint16_t;
using std::uint32_t;
using std::uint64_t;
using std::uint8_t;

static_assert(std::endian::native == std::endian::little, "blocks are loaded and stored as little-endian words");

using Bytes = std::span<const uint8_t>;
using MutableBytes = std::span<uint8_t>;

inline constexpr size_t kLargePage = size_t{2} << 20;
/// Asks for large pages, because the first touch of each small one can cost more than the work that fills it.
[[nodiscard]] void* allocateLarge(size_t bytes);

/// Leaves new elements unset, because zeroing a large buffer costs as much as filling it.
template <class T>
struct UnsetAllocator : std::allocator<T> {
    [[nodiscard]] T* allocate(size_t count) {
        return isLarge(count) ? static_cast<T*>(allocateLarge(count * sizeof(T))) : std::allocator<T>::allocate(count);
    }
    void deallocate(T* memory, size_t count) {
        if (isLarge(count))
            ::operator delete (memory, std::align_val_t{kLargePage});
        else
            std::allocator<T>::deallocate(memory, count);
    }
    static constexpr bool isLarge(size_t count) { return count >= kLargePage / sizeof(T); }

    template <class U>
    void construct(U* /*place*/) noexcept {}
    template <class U, class... Arguments>
    void construct(U* place, Arguments&&... arguments) {
        std::construct_at(place, std::forward<Arguments>(arguments)...);
    }
};

template <class T>
using Buffer = std::vector<T, UnsetAllocator<T>>;
using ByteBuffer = Buffer<uint8_t>;

/// A place in a file. Both numbers may come from the file, so no member overflows.
struct ByteRange {
    uint64_t offset = 0;
    uint64_t length = 0;

    [[nodiscard]] constexpr uint64_t end() const { return length > UINT64_MAX - offset ? UINT64_MAX : offset + length; }
    [[nodiscard]] constexpr bool fitsIn(uint64_t size) const { return offset <= size && length <= size - offset; }
    [[nodiscard]] constexpr ByteRange following(uint64_t size) const { return {end(), size}; }
    bool operator==(const ByteRange&) const = default;
};

/// The part of `range` that `bytes` holds.
[[nodiscard]] inline Bytes clip(Bytes bytes, ByteRange range) {
    if (range.offset >= bytes.size())
        return {};
    const uint64_t available = bytes.size() - range.offset;
    return bytes.subspan(range.offset, range.length < available ? range.length : available);
}

template <class T>
[[nodiscard]] inline T load(const uint8_t* source) {
    T value;
    std::memcpy(&value, source, sizeof value);
    return value;
}

template <class T>
inline void store(uint8_t* target, const T& value) {
    std::memcpy(target, &value, sizeof value);
}

[[nodiscard]] constexpr uint64_t byteSwap(uint64_t v) {
    v = (v & 0x00FF00FF00FF00FF) << 8 | (v >> 8 & 0x00FF00FF00FF00FF);
    v = (v & 0x0000FFFF0000FFFF) << 16 | (v >> 16 & 0x0000FFFF0000FFFF);
    return v << 32 | v >> 32;
}

/// `count` (below 32) bits of `word`, from bit `first` upwards.
[[nodiscard]] constexpr uint32_t bitsOf(uint64_t word, unsigned first, unsigned count) {
    return static_cast<uint32_t>(word >> first) & ((1U << count) - 1);
}

/// Puts a zero above each of the low sixteen bits, so that two values can be interleaved.
[[nodiscard]] constexpr uint32_t spreadBits(uint32_t value) {
    value = (value | value << 8) & 0x00FF00FF;
    value = (value | value << 4) & 0x0F0F0F0F;
    value = (value | value << 2) & 0x33333333;
    return (value | value << 1) & 0x55555555;
}

[[nodiscard]] constexpr uint32_t divideRoundingUp(uint32_t value, uint32_t divisor) {
    return value / divisor + (value % divisor != 0 ? 1 : 0);
}

} // namespace texscope
