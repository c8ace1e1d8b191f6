// Makes XUBC7 slices for tests. The numbers of the streams and commands are written as docs/xubc7.md gives them, and
// not taken from the decoder.
#pragma once

#include "blocks/bc/bc7.h"
#include "core/compress.h"

#include <map>
#include <random>

namespace texscope::test {

/// By number.
using Xubc7Streams = std::map<unsigned, ByteBuffer>;

/// With `compresses`, every stream that Zstandard shrinks is compressed.
inline ByteBuffer xubc7SliceOf(const Xubc7Streams& streams, bool compresses = false) {
    ByteBuffer slice = {0xB7, 0};
    const auto addSize = [&](size_t size) {
        for (; size >= 128; size >>= 7)
            slice.push_back(static_cast<uint8_t>(size | 128));
        slice.push_back(static_cast<uint8_t>(size));
    };
    for (const auto& [number, bytes] : streams) {
        if (bytes.empty())
            continue;
        const ByteBuffer packed = compresses ? compressZstandard(bytes, 3) : bytes;
        const bool isPacked = packed.size() < bytes.size();
        ++slice[1];
        slice.push_back(static_cast<uint8_t>(number | (isPacked ? 128 : 0)));
        addSize(bytes.size());
        if (isPacked)
            addSize(packed.size());
        std::ranges::copy(isPacked ? packed : bytes, std::back_inserter(slice));
    }
    slice.push_back(0x6A);
    return slice;
}

/// The page's example of 8×4 texels, with some streams replaced.
inline ByteBuffer xubc7Example(Xubc7Streams changed = {}) {
    Xubc7Streams streams = {{0, {8, 0, 4, 0, 50, 0, 1}},
                            {1, {0x02, 0x4B}},
                            {2, {6}},
                            {5, {1}},
                            {6, {10}},
                            {8, {0, 9, 2, 2, 255}},
                            {9, {6}},
                            {10, {2}},
                            {11, {2, 5}},
                            {12, {0xF6, 0x0A}},
                            {13, {0, 0}},
                            {22, {200, 128, 64}}};
    changed.merge(streams);
    return xubc7SliceOf(changed);
}

/// 8×8 texels, with a block of each of the modes 4 to 7.
inline ByteBuffer plainXubc7Slice() {
    ByteBuffer slice = {0xB9, 2, 2};
    for (unsigned block = 0; block < 4; ++block)
        slice.insert(slice.end(), 16, static_cast<uint8_t>(0x10 << block));
    return slice;
}

struct Xubc7Shape {
    Extent blocks;
    uint8_t quality = 50;
    bool hasAlpha = true;
    uint8_t stripes = 1;

    [[nodiscard]] Extent texels() const { return {4 * blocks.width, 4 * blocks.height}; }
    [[nodiscard]] ByteBuffer header() const {
        ByteBuffer bytes = {0, 0, 0, 0, quality, static_cast<uint8_t>(hasAlpha), stripes};
        store(bytes.data(), texels().width | texels().height << 16);
        return bytes;
    }
};

/// Valid streams in which every choice is random, so that they have all that the format allows and encoders avoid.
class RandomXubc7 {
public:
    RandomXubc7(const Xubc7Shape& shape, unsigned seed) : shape_(shape), random_(seed) {
        streams[0] = shape.header();
        const size_t numbers = size_t{25} * shape.stripes;
        ByteBuffer table(4 * numbers, 0);
        for (unsigned stripe = 0; stripe < shape.stripes; ++stripe) {
            const auto before = units_;
            addStripe(shape.blocks.height / shape.stripes + (stripe < shape.blocks.height % shape.stripes ? 1 : 0));
            for (size_t i = 0; i < 100 && stripe + 1 < shape.stripes; ++i) {
                const size_t stream = 1 + i / 4;
                table[i % 4 * numbers + size_t{25} * (stripe + 1) + stream - 1] =
                    static_cast<uint8_t>((units_[stream] - before[stream]) >> 8 * (i % 4));
            }
        }
        if (shape.stripes > 1)
            streams[26] = table;
    }

    Xubc7Streams streams;

private:
    static constexpr std::array<std::array<int, 2>, 4> kNeighbours = {{{-1, 0}, {0, -1}, {-1, -1}, {1, -1}}};

    unsigned below(unsigned limit) { return static_cast<unsigned>(random_() % limit); }

    template <class Allows>
    unsigned choose(unsigned limit, const Allows& allows) {
        unsigned value = below(limit);
        while (!allows(value))
            value = below(limit);
        return value;
    }

    void add(unsigned stream, unsigned byte) {
        streams[stream].push_back(static_cast<uint8_t>(byte));
        ++units_[stream];
    }
    void addBytes(unsigned stream, unsigned count, unsigned mask = 255) {
        for (unsigned i = 0; i < count; ++i)
            add(stream, below(256) & mask);
    }
    /// Any bits will do, so whole random bytes are added as they are needed.
    void addBits(unsigned stream, unsigned count) {
        for (units_[stream] += count; streams[stream].size() * 8 < units_[stream];)
            streams[stream].push_back(static_cast<uint8_t>(below(256)));
    }

    /// The mode of an earlier block of the stripe, if it exists.
    [[nodiscard]] std::optional<unsigned> modeAt(std::array<int, 2> offset) const {
        const auto width = static_cast<int>(shape_.blocks.width);
        const int x = static_cast<int>(modes_.size()) % width + offset[0];
        const int y = static_cast<int>(modes_.size()) / width + offset[1];
        return x >= 0 && x < width && y >= 0 ? std::optional(modes_[y * width + x]) : std::nullopt;
    }
    [[nodiscard]] bool has(unsigned neighbour) const { return modeAt(kNeighbours[neighbour]).has_value(); }
    [[nodiscard]] bool hasReference(unsigned number) const {
        const auto r = static_cast<int>(number);
        return modeAt(r < 4 ? std::array{-1 - r, 0} : std::array{3 - (r - 4) % 8, -1 - (r - 4) / 8}).has_value();
    }

    void addStripe(unsigned rows) {
        modes_.clear();
        while (modes_.size() < size_t{rows} * shape_.blocks.width) {
            const unsigned kind = below(3) == 0 ? 3 : choose(8, [&](unsigned k) { return k / 2 == 1 || has(k % 4); });
            const unsigned mode = kind == 2   ? 5
                                  : kind == 3 ? addConfiguration()
                                              : modeAt(kNeighbours[kind % 4]).value_or(0);
            if (kind == 2)
                addBytes(22, shape_.hasAlpha ? 4 : 3);
            add(1, kind < 3 ? kind : kind | addBlock(mode));
            modes_.push_back(mode);
        }
    }

    unsigned addConfiguration() {
        const unsigned mode = below(8);
        add(2, mode | below(mode == 4 ? 8 : mode == 5 ? 4 : 1) << 3);
        return mode;
    }

    /// Gives the upper bits of its command.
    unsigned addBlock(unsigned modeNumber) {
        const bc7::Mode& mode = bc7::kModes[modeNumber];
        if (mode.subsets > 1)
            add(1 + mode.subsets, below(1U << mode.partitionBits));
        const unsigned source = addEndpoints(modeNumber);

        // A bit for each of the four neighbours that a predictor needs.
        constexpr std::array<unsigned, 18> kNeeds = {0, 1, 2, 3, 1, 2, 3, 3, 7, 7, 12, 12, 14, 7, 7, 3, 10, 7};
        unsigned present = 0;
        for (unsigned neighbour = 0; neighbour < 4; ++neighbour)
            present |= (has(neighbour) ? 1U : 0U) << neighbour;
        const unsigned predictor =
            choose(50, [&](unsigned p) { return p < 18 ? (kNeeds[p] & ~present) == 0 : hasReference(p - 18); });
        add(5, predictor == 0 ? 0 : predictor + 50 * below(4));

        const unsigned usesDct = below(2);
        for (unsigned plane = 0; plane < mode.selectorSets(); ++plane) {
            const unsigned bits = mode.selectorBits[plane];
            if (usesDct != 0)
                addCoefficients(predictor != 0);
            else
                addBytes(predictor == 0 ? 21 : 21 + bits, bits == 2 ? 4 : 8, bits == 3 ? 0x77 : 255);
        }
        return source << 3 | usesDct << 6;
    }

    unsigned addEndpoints(unsigned modeNumber) {
        const bc7::Mode& mode = bc7::kModes[modeNumber];
        const unsigned source = choose(8, [&](unsigned s) {
            if (s >= 6)
                return has(s - 6) && bc7::kModes[modeAt(kNeighbours[s - 6]).value_or(0)].subsets > 1;
            return s == 0 || (s == 5 ? !modes_.empty() : has(s - 1));
        });
        if (source == 5)
            add(20, choose(32, [&](unsigned r) { return hasReference(r); }));
        constexpr std::array<unsigned, 8> kParityBits = {6, 2, 0, 4, 0, 0, 2, 4};
        if (source == 0) {
            addBits(19, 2 * mode.subsets * (3 * mode.colorBits + mode.alphaBits) + kParityBits[modeNumber]);
            return source;
        }
        constexpr std::array<unsigned, 8> kFirstStreams = {15, 11, 15, 11, 15, 11, 11, 15};
        for (unsigned c = 0; c < (modeNumber == 6 && !shape_.hasAlpha ? 3 : mode.storedChannels()); ++c)
            addBytes(kFirstStreams[modeNumber] + c, 2 * mode.subsets);
        addBits(10, kParityBits[modeNumber]);
        return source;
    }

    /// Most are small, since large ones would clamp every weight and hide the rounding.
    void addCoefficients(bool hasSignedDc) {
        const bool isLarge = below(8) == 0;
        add(6, below(isLarge ? 256 : 12));
        addBits(9, hasSignedDc ? 1 : 0);
        for (unsigned position = 1; position < 16; ++position) {
            if (below(4) == 0)
                return add(8, 255);
            const unsigned run = below(2) == 0 ? 0 : below(16 - position);
            position += run;
            add(8, run);
            add(8, 1 + below(isLarge ? 255 : 3));
            addBits(9, 1);
        }
    }

    Xubc7Shape shape_;
    std::mt19937 random_;
    std::array<size_t, 26> units_{}; ///< The bytes or bits in each stream.
    std::vector<unsigned> modes_;    ///< Of the stripe's blocks so far.
};

} // namespace texscope::test
