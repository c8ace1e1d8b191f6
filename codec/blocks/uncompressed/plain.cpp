#include "blocks/uncompressed/plain.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

using Kind = Component::Kind;

uint64_t storedBits(const uint8_t* block, const Component& component) {
    const uint32_t shift = component.firstBit % 8;
    uint64_t word = 0;
    for (uint32_t i = 0; i * 8 < shift + component.bits; ++i)
        word |= uint64_t{block[component.firstBit / 8 + i]} << 8 * i;
    return word >> shift & UINT64_MAX >> (64 - component.bits);
}

float floatOf(uint64_t bits, uint32_t count) {
    if (count == 64) {
        const auto wide = std::bit_cast<double>(bits);
        // Converting a double that no float can hold is undefined, so it is made infinite first.
        constexpr double kNearLargestFloat = 3e38;
        return static_cast<float>(std::abs(wide) > kNearLargestFloat ? wide * INFINITY : wide);
    }
    if (count == 32)
        return std::bit_cast<float>(static_cast<uint32_t>(bits));
    if (count == 16)
        return floatOfHalf(static_cast<uint16_t>(bits));
    constexpr uint32_t kExponentBits = 5;
    return smallFloat(static_cast<uint32_t>(bits), count - kExponentBits);
}

float valueOf(const uint8_t* block, const Component& component, Values values) {
    const uint64_t bits = storedBits(block, component);
    if (component.kind == Kind::Float)
        return floatOf(bits, component.bits);
    if (component.kind == Kind::SharedExponent) {
        // RGB9E5 keeps the exponent in its top five bits, with a bias of 15. A mantissa has nine bits after the point.
        const int exponent = block[3] >> 3;
        return std::ldexp(static_cast<float>(bits), exponent - 15 - 9);
    }
    if (component.kind == Kind::Unsigned)
        return static_cast<float>(static_cast<double>(bits) / component.unit);
    const uint32_t spare = 64 - component.bits;
    const double value = static_cast<double>(static_cast<int64_t>(bits << spare) >> spare) / component.unit;
    return static_cast<float>(values == Values::Signed ? std::max(value, -1.0) : value);
}

template <class Texel, class Read>
void decodeWith(const BlockView& blocks, RowRange rows, StripOf<Texel> out, Texel absent, const Read& read) {
    const BlockFormat& format = *blocks.format;
    const std::span components(format.components, format.componentCount);
    const size_t across = size_t{blocks.blocksAcross()} * format.blockWidth;
    for (uint32_t y = 0; y < rows.count; ++y) {
        const uint8_t* source = blocks.blockRow(rows.first + y);
        Texel* target = out.texels + y * out.stride;
        std::fill_n(target, across, absent);
        for (const Component& component : components) {
            const bool isShared = component.texel == Component::kEveryTexel;
            const size_t first = isShared ? 0 : component.texel;
            const size_t stride = isShared ? 1 : 2;
            // A block has one texel or two, so a shift divides by its width.
            const size_t shift = format.blockWidth - 1;
            for (size_t x = first; x < across; x += stride)
                target[x][component.channel] = read(source + (x >> shift) * format.blockBytes, component);
        }
    }
}

void readFloats(const BlockView& blocks, RowRange rows, FloatStrip out) {
    decodeWith(blocks, rows, out, FloatTexel{0, 0, 0, 1},
               [values = blocks.format->values](const uint8_t* block, const Component& c) {
                   return valueOf(block, c, values);
               });
}

void decodeBytes(const BlockView& blocks, RowRange rows, TexelStrip out) {
    decodeWith(blocks, rows, out, Rgba{0, 0, 0, 255}, [](const uint8_t* block, const Component& c) {
        return widen(static_cast<uint32_t>(storedBits(block, c)), c.bits);
    });
}

Values valuesOf(const Component& widest) {
    const bool isSigned = widest.kind == Kind::Signed;
    if (widest.kind == Kind::Float || widest.kind == Kind::SharedExponent)
        return Values::Unbounded;
    const bool isInteger = widest.unit == 1 && widest.bits > 1;
    if (isInteger && widest.bits > 8)
        return Values::Integers;
    if (isInteger)
        return isSigned ? Values::SignedBytes : Values::UnsignedBytes;
    // A normalised number reads as 1 at the top of its range, or at half of it if it is signed.
    const bool isFixedPoint = widest.unit * 4 < std::ldexp(1.0, static_cast<int>(widest.bits));
    if (isFixedPoint)
        return Values::Unbounded;
    return isSigned ? Values::Signed : Values::Unsigned;
}

template <uint32_t Bits>
constexpr std::array<Component, 4> kFloats = {{
    {.firstBit = 0, .bits = Bits, .channel = kRed, .kind = Kind::Float},
    {.firstBit = Bits, .bits = Bits, .channel = kGreen, .kind = Kind::Float},
    {.firstBit = 2 * Bits, .bits = Bits, .channel = kBlue, .kind = Kind::Float},
    {.firstBit = 3 * Bits, .bits = Bits, .channel = kAlpha, .kind = Kind::Float},
}};

template <uint32_t Bits>
constexpr BlockFormat floats(std::string_view name, uint32_t glFormat) {
    return {.name = name,
            .blockWidth = 1,
            .blockHeight = 1,
            .blockBytes = 4 * Bits / 8,
            .channels = 4,
            .glFormat = glFormat,
            .decodeRows = narrowRows,
            .decodeFloatRows = readFloats,
            .values = Values::Unbounded,
            .components = kFloats<Bits>.data(),
            .componentCount = kFloats<Bits>.size()};
}

} // namespace

const BlockFormat kRgba16fFormat = floats<16>("RGBA16F", 0x881A);
const BlockFormat kRgba32fFormat = floats<32>("RGBA32F", 0x8814);

BlockFormat plainFormat(std::string_view name, uint32_t blockBytes, std::span<const Component> components) {
    ASSERT(!components.empty());
    const Component& widest = *std::ranges::max_element(components, {}, &Component::bits);
    const bool isPair = std::ranges::any_of(components, [](const Component& c) { return c.texel == 1; });
    Values values = valuesOf(widest);
    // Direct3D 9's bump maps have signed slopes beside a wider unsigned luminance.
    if (values == Values::Unsigned && std::ranges::count(components, Kind::Signed, &Component::kind) != 0)
        values = Values::Signed;
    const bool fitsBytes = values == Values::Unsigned && widest.bits <= 8;
    return {.name = name,
            .blockWidth = isPair ? 2U : 1U,
            .blockHeight = 1,
            .blockBytes = blockBytes,
            .channels = std::ranges::max_element(components, {}, &Component::channel)->channel + 1U,
            .glFormat = 0,
            .decodeRows = fitsBytes ? decodeBytes : narrowRows,
            .decodeFloatRows = fitsBytes ? nullptr : readFloats,
            .values = values,
            .components = components.data(),
            .componentCount = components.size()};
}

BlockImage asBlocks(std::shared_ptr<const FloatImage> image) {
    const BlockView view{&kRgba32fFormat, image->width(), image->height(), image->bytes()};
    return {view, std::move(image)};
}

BlockImage asHalves(const FloatImage& image) {
    ByteBuffer bytes(kRgba16fFormat.bytesFor(image.width(), image.height()));
    uint8_t* next = bytes.data();
    for (const FloatTexel& texel : image.values()) {
        for (const float channel : texel) {
            store(next, halfOfFloat(channel));
            next += sizeof(uint16_t);
        }
    }
    return BlockImage::adopt(kRgba16fFormat, image.width(), image.height(), std::move(bytes));
}

} // namespace texscope
