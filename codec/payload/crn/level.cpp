#include "payload/crn/level.h"

#include "blocks/etc/etc.h"
#include "payload/crn/walk.h"

namespace texscope::crn {
namespace {

constexpr size_t kPlaneBytes = 8;

/// The colours of an ETC1 block from two endpoints, each given as a block of one colour (section "Unity, with ETC
/// halves"). Halves that are too far apart for the differential mode lose their lowest bit.
uint64_t joinHalves(uint64_t first, uint64_t second, bool sideBySide) {
    etc::Halves halves{.base = {},
                       .table = {etc::tableOf(first, 0), etc::tableOf(second, 0)},
                       .differential = true,
                       .flipped = !sideBySide};
    for (unsigned c = 0; c < 3; ++c) {
        halves.base[0][c] = etc::differentialBaseOf(first, c);
        halves.base[1][c] = etc::differentialBaseOf(second, c);
        const int difference = halves.base[1][c] - halves.base[0][c];
        halves.differential = halves.differential && difference >= -4 && difference <= 3;
    }
    for (etc::Color& base : halves.base) {
        for (uint8_t& channel : base)
            channel >>= halves.differential ? 0 : 1;
    }
    return etc::packColors(halves);
}

/// The observer that writes the blocks of the last face.
class BlockAssembler {
public:
    BlockAssembler(const Codebooks& codebooks, const LevelInput& input, MutableBytes blocks, MutableBytes written)
        : codebooks_(codebooks), format_(*codebooks.format), input_(input), blocks_(blocks), written_(written) {}

    static void count(const CodedSymbol& /*coded*/) {}

    void block(uint32_t face, uint32_t x, uint32_t y, const BlockIndices& indices) {
        if (face + 1 != input_.faces)
            return;
        const size_t at = size_t{y} * input_.blocksAcross + x;
        if (!written_.empty())
            written_[at] = 1;
        const unsigned planes = format_.planes();
        uint8_t* out = &blocks_[at * planes * kPlaneBytes];
        for (unsigned plane = 0; plane < planes; ++plane) {
            const Side side = sideOfPlane(format_, plane);
            const SideCodebooks& entries = codebooks_.sides[side];
            uint64_t endpoint = entries.endpoints[indices.endpoint[plane]];
            if (side == kColorSide && format_.color == ColorKind::EtcHalves)
                endpoint =
                    joinHalves(endpoint, entries.endpoints[indices.secondHalfEndpoint], indices.halvesSideBySide);
            const auto& selectors = indices.halvesSideBySide ? entries.transposedSelectors : entries.selectors;
            store(out + plane * kPlaneBytes, endpoint | selectors[indices.selector[plane]]);
        }
    }

private:
    const Codebooks& codebooks_;
    const Format& format_;
    const LevelInput& input_;
    MutableBytes blocks_;
    MutableBytes written_;
};

/// The observer that counts symbols, and the uses of each codebook entry.
class UseCounter {
public:
    UseCounter(const Codebooks& codebooks, Statistics& statistics) : codebooks_(codebooks), statistics_(statistics) {}

    void count(const CodedSymbol& coded) { statistics_.huffmanTables[coded.table].count(coded.symbol); }

    void block(uint32_t /*face*/, uint32_t /*x*/, uint32_t /*y*/, const BlockIndices& indices) {
        const Format& format = *codebooks_.format;
        for (unsigned plane = 0; plane < format.planes(); ++plane) {
            const Side side = sideOfPlane(format, plane);
            const size_t book = codebooks_.sides[side].codebookStatistics;
            std::vector<uint64_t>& endpointUses = statistics_.codebooks[book].uses;
            ++endpointUses[indices.endpoint[plane]];
            if (side == kColorSide && format.color == ColorKind::EtcHalves &&
                indices.secondHalfEndpoint != indices.endpoint[plane])
                ++endpointUses[indices.secondHalfEndpoint];
            ++statistics_.codebooks[book + 1].uses[indices.selector[plane]];
        }
    }

private:
    const Codebooks& codebooks_;
    Statistics& statistics_;
};

} // namespace

Status decodeLastFace(const Codebooks& codebooks, const LevelInput& input, MutableBytes blocks, MutableBytes written) {
    ASSERT(blocks.size() >= size_t{input.blocksAcross} * input.blocksDown * codebooks.format->planes() * kPlaneBytes);
    TRY(walk(codebooks, input, BlockAssembler(codebooks, input, blocks, written)));
    return {};
}

Result<StreamEnd> measureLevel(const Codebooks& codebooks, const LevelInput& input, Statistics& statistics) {
    return walk(codebooks, input, UseCounter(codebooks, statistics));
}

} // namespace texscope::crn
