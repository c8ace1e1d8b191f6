#include "blocks/pvrtc/kernels.h"

#include "blocks/pvrtc/pvrtc.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/pvrtc/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace texscope::pvrtc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// A lane for each word of a row.
using Words = hn::CappedTag<uint32_t, 16>;
using Vector = hn::Vec<Words>;
constexpr Words kWords;

HWY_INLINE Vector all(uint32_t value) {
    return hn::Set(kWords, value);
}

/// Branch-free, so that the compiler gives the loop around it vectors.
template <End Which>
HWY_INLINE std::array<uint32_t, 2> colorOf(uint32_t flags, unsigned version) {
    const uint32_t bits = Which == End::A ? flags & 0xFFFE : flags >> 16;
    const uint32_t isOpaque = 0 - ((version == 1 && Which == End::A ? bits >> 15 : flags >> 31) & 1);
    const auto either = [isOpaque](uint32_t opaque, uint32_t translucent) {
        return (opaque & isOpaque) | (translucent & ~isOpaque);
    };
    const auto fromFour = [](uint32_t value) { return (value & 15) << 1 | (value >> 3 & 1); };
    const uint32_t blue = Which == End::A ? either(fromFour(bits >> 1), (bits & 14) << 1 | (bits >> 2 & 3))
                                          : either(bits & 31, fromFour(bits));
    const uint32_t alpha = either(15, (bits >> 11 & 14) | (version == 2 && Which == End::B ? 1 : 0));
    return {either(bits >> 10 & 31, fromFour(bits >> 8)) | blue << 16,
            either(bits >> 5 & 31, fromFour(bits >> 4)) | alpha << 16};
}

template <End Which>
void unpackColors(std::span<const uint64_t> words, unsigned version, uint32_t* HWY_RESTRICT redBlue,
                  uint32_t* HWY_RESTRICT greenAlpha) {
    for (size_t i = 0; i < words.size(); ++i) {
        const std::array<uint32_t, 2> color = colorOf<Which>(static_cast<uint32_t>(words[i] >> 32), version);
        redBlue[i] = color[0];
        greenAlpha[i] = color[1];
    }
}

void unpackWords(std::span<const uint64_t> words, unsigned version, WordRow& row) {
    unpackColors<End::A>(words, version, row.colors[0].data(), row.colors[1].data());
    unpackColors<End::B>(words, version, row.colors[2].data(), row.colors[3].data());
    for (size_t i = 0; i < words.size(); ++i) {
        row.steps[i] = static_cast<uint32_t>(words[i]);
        row.hardness[i] = 0 - (static_cast<uint32_t>(words[i] >> 47) & (version - 1));
    }
}

/// From sixteenths of 5554 to eight bits.
HWY_INLINE Vector toBytes(Vector sum, bool hasAlpha) {
    if (hasAlpha)
        return (hn::ShiftRight<1>(sum) & all(0xFF)) + (hn::ShiftRight<6>(sum) & all(7)) + (sum & all(0xFF0000)) +
               (hn::ShiftRight<4>(sum) & all(0xF0000));
    return (hn::ShiftRight<1>(sum) & all(0xFF00FF)) + (hn::ShiftRight<6>(sum) & all(0x70007));
}

/// Texel (X, y) of the words from `first` on. `columns` are the three words beside each other, mixed for that row.
template <unsigned X>
HWY_INLINE Vector texelsAt(const std::array<std::array<Vector, 3>, 4>& columns, const std::array<WordRow, 3>& rows,
                           size_t first, unsigned y, Vector steps) {
    constexpr unsigned kLeft = X / 2;
    const auto isHard = hn::MaskFromVec(hn::LoadU(kWords, &rows[y / 2].hardness[first + kLeft]));
    const Vector step = hn::ShiftRight<2 * X>(steps) & all(3);
    const Vector eighths = step + step + hn::ShiftRight<1>(step + all(1));
    Vector texel = hn::Zero(kWords);
    HWY_UNROLL(2)
    for (unsigned pair = 0; pair < 2; ++pair) {
        const auto endAt = [&](unsigned part) HWY_ATTR {
            const Vector smooth = columns[part][kLeft] * all(kQuarters[X][kLeft]) +
                                  columns[part][kLeft + 1] * all(kQuarters[X][kLeft + 1]);
            return toBytes(
                hn::IfThenElse(isHard, hn::ShiftLeft<4>(hn::LoadU(kWords, &rows[1].colors[part][first + 1])), smooth),
                pair == 1);
        };
        const Vector a = endAt(pair);
        const Vector mixed = hn::ShiftRight<3>(hn::ShiftLeft<3>(a) + (endAt(2 + pair) - a) * eighths) & all(0xFF00FF);
        texel = texel | (pair == 0 ? mixed : hn::ShiftLeft<8>(mixed));
    }
    return texel;
}

void paintWords(const std::array<WordRow, 3>& rows, size_t count, uint8_t alpha, TexelStrip out) {
    for (size_t first = 0; first < count; first += hn::Lanes(kWords)) {
        for (unsigned y = 0; y < 4; ++y) {
            const unsigned upper = y / 2;
            std::array<std::array<Vector, 3>, 4> columns;
            HWY_UNROLL(12)
            for (unsigned i = 0; i < 12; ++i)
                columns[i / 3][i % 3] =
                    hn::LoadU(kWords, &rows[upper].colors[i / 3][first + i % 3]) * all(kQuarters[y][upper]) +
                    hn::LoadU(kWords, &rows[upper + 1].colors[i / 3][first + i % 3]) * all(kQuarters[y][upper + 1]);
            const Vector steps =
                hn::ShiftRightSame(hn::LoadU(kWords, &rows[1].steps[first + 1]), static_cast<int>(8 * y));
            const Vector least = all(uint32_t{alpha} << 24);
            std::array<uint32_t, 4 * hn::MaxLanes(kWords)> texels;
            hn::StoreInterleaved4(texelsAt<0>(columns, rows, first, y, steps) | least,
                                  texelsAt<1>(columns, rows, first, y, steps) | least,
                                  texelsAt<2>(columns, rows, first, y, steps) | least,
                                  texelsAt<3>(columns, rows, first, y, steps) | least, kWords, texels.data());
            Rgba* target = out.texels + y * out.stride + first * 4;
            if (first + hn::Lanes(kWords) <= count)
                std::memcpy(target, texels.data(), sizeof texels);
            else
                std::memcpy(target, texels.data(), (count - first) * 4 * sizeof(Rgba));
        }
    }
}

} // namespace texscope::pvrtc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope::pvrtc {

HWY_EXPORT(unpackWords);
HWY_EXPORT(paintWords);

void unpackRow(std::span<const uint64_t> words, unsigned version, WordRow& row) {
    // The last vector reads past the words.
    constexpr size_t kSlack = 16;
    for (std::vector<uint32_t>* list :
         {&row.colors[0], &row.colors[1], &row.colors[2], &row.colors[3], &row.steps, &row.hardness})
        list->resize(words.size() + kSlack);
    row.count = words.size() - 2;
    HWY_DYNAMIC_DISPATCH(unpackWords)(words, version, row);
}

void paintRow(const std::array<WordRow, 3>& rows, uint8_t alpha, TexelStrip out) {
    HWY_DYNAMIC_DISPATCH(paintWords)(rows, rows[1].count, alpha, out);
}

} // namespace texscope::pvrtc
#endif
