#include "payload/crn/level.h"

#include "blocks/etc/etc.h"
#include "payload/crn/walk.h"

namespace texscope::crn {
namespace {

/// The colours of an ETC1 block from two endpoints, each given as a block of one colour. Halves too far apart for a
/// difference lose their lowest bit.
uint64_t joinHalves(uint64_t first, uint64_t second, bool sideBySide) {
    etc::Halves halves{{}, {}, true, !sideBySide};
    for (unsigned c = 0; c < 3; ++c) {
        halves.base[0][c] = static_cast<uint8_t>(bitsOf(first, 8 * c + 3, 5));
        halves.base[1][c] = static_cast<uint8_t>(bitsOf(second, 8 * c + 3, 5));
        const int difference = halves.base[1][c] - halves.base[0][c];
        halves.differential = halves.differential && difference >= -4 && difference <= 3;
    }
    for (etc::Color& base : halves.base) {
        for (uint8_t& channel : base)
            channel >>= halves.differential ? 0 : 1;
    }
    halves.table = {static_cast<uint8_t>(bitsOf(first, 29, 3)), static_cast<uint8_t>(bitsOf(second, 29, 3))};
    return etc::packColors(halves);
}

class BlockAssembler {
public:
    BlockAssembler(const Palettes& palettes, const LevelInput& input, MutableBytes blocks, MutableBytes written)
        : palettes_(palettes), format_(*palettes.format), input_(input), blocks_(blocks), written_(written) {}

    static void count(const CodedSymbol& /*coded*/) {}

    void block(uint32_t face, uint32_t x, uint32_t y, const BlockIndices& indices) {
        if (face + 1 != input_.faces)
            return;
        if (!written_.empty())
            written_[size_t{y} * input_.blocksAcross + x] = 1;
        const unsigned parts = format_.parts();
        uint8_t* out = &blocks_[(size_t{y} * input_.blocksAcross + x) * parts * 8];
        for (unsigned part = 0; part < parts; ++part) {
            const Side side = sideOfPart(format_, part);
            const Palette& palette = palettes_.sides[side];
            uint64_t endpoint = palette.endpoints[indices.endpoint[part]];
            if (side == kColorSide && format_.color == ColorKind::EtcHalves)
                endpoint =
                    joinHalves(endpoint, palette.endpoints[indices.secondHalfEndpoint], indices.halvesSideBySide);
            const auto& selectors = indices.halvesSideBySide ? palette.transposedSelectors : palette.selectors;
            store(out + size_t{part} * 8, endpoint | selectors[indices.selector[part]]);
        }
    }

private:
    const Palettes& palettes_;
    const Format& format_;
    const LevelInput& input_;
    MutableBytes blocks_;
    MutableBytes written_;
};

class UseCounter {
public:
    UseCounter(const Palettes& palettes, Statistics& statistics) : palettes_(palettes), statistics_(statistics) {}

    void count(const CodedSymbol& coded) { statistics_.huffmanTables[coded.table].count(coded.symbol); }

    void block(uint32_t /*face*/, uint32_t /*x*/, uint32_t /*y*/, const BlockIndices& indices) {
        const Format& format = *palettes_.format;
        for (unsigned part = 0; part < format.parts(); ++part) {
            const Side side = sideOfPart(format, part);
            const size_t book = palettes_.sides[side].codebookStatistics;
            std::vector<uint64_t>& endpointUses = statistics_.codebooks[book].uses;
            ++endpointUses[indices.endpoint[part]];
            if (side == kColorSide && format.color == ColorKind::EtcHalves &&
                indices.secondHalfEndpoint != indices.endpoint[part])
                ++endpointUses[indices.secondHalfEndpoint];
            ++statistics_.codebooks[book + 1].uses[indices.selector[part]];
        }
    }

private:
    const Palettes& palettes_;
    Statistics& statistics_;
};

} // namespace

Status decodeLastFace(const Palettes& palettes, const LevelInput& input, MutableBytes blocks, MutableBytes written) {
    if (const auto end = walk(palettes, input, BlockAssembler(palettes, input, blocks, written)); !end)
        return end.failure();
    return {};
}

Result<StreamEnd> measureLevel(const Palettes& palettes, const LevelInput& input, Statistics& statistics) {
    return walk(palettes, input, UseCounter(palettes, statistics));
}

} // namespace texscope::crn
