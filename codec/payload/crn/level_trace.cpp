#include "payload/crn/level.h"
#include "payload/crn/walk.h"

namespace texscope::crn {
namespace {

/// The observer that records what each block of the last face costs.
class Tracer {
public:
    Tracer(const LevelInput& input, const Statistics& statistics, Trace& trace)
        : input_(input), statistics_(statistics), trace_(trace) {}

    void count(const CodedSymbol& coded) {
        const std::vector<uint8_t>& lengths = statistics_.huffmanTables[coded.table].codeLengths;
        const uint8_t length = coded.symbol < lengths.size() ? lengths[coded.symbol] : 0;
        pending_[coded.plane][coded.use] += static_cast<float>(length);
        position_ += length;
    }

    /// The bits of a block that only pads the level go to the next real one.
    void block(uint32_t face, uint32_t x, uint32_t y, const BlockIndices& indices) {
        if (face + 1 == input_.faces) {
            for (size_t plane = 0; plane < trace_.planes.size(); ++plane)
                trace_.planes[plane].blocks.row(y)[x] = traced(indices, plane);
        }
        blockStart_ = position_;
        pending_ = {};
    }

private:
    [[nodiscard]] TracedBlock traced(const BlockIndices& indices, size_t plane) const {
        const bool hasHalves = indices.hasHalves && plane + 1 == trace_.planes.size();
        const uint32_t endpoint = indices.endpoint[plane];
        return {.firstBit = blockStart_,
                .storedBits = static_cast<uint32_t>(position_ - blockStart_),
                .bits = pending_[plane],
                .endpoint = static_cast<uint16_t>(endpoint),
                .secondEndpoint = static_cast<uint16_t>(hasHalves ? indices.secondHalfEndpoint : endpoint),
                .selector = static_cast<uint16_t>(indices.selector[plane]),
                .kind = indices.layout};
    }

    const LevelInput& input_;
    const Statistics& statistics_;
    Trace& trace_;
    std::array<std::array<float, kBitUses>, 2> pending_{};
    uint64_t position_ = 0;
    uint64_t blockStart_ = 0;
};

const char* nameOfPlane(const Format& format, unsigned plane) {
    if (sideOfPlane(format, plane) == kColorSide)
        return "Colour";
    if (format.alphaPlanes == 1)
        return "Alpha";
    return plane == 0 ? "Red" : "Green";
}

std::vector<std::string> layoutNames(Bitstream bitstream) {
    if (bitstream == Bitstream::Unity)
        return {"new", "left", "above", "above left"};
    std::vector<std::string> names;
    names.reserve(kTilings.size());
    for (const Tiling& tiling : kTilings)
        names.emplace_back(tiling.name);
    return names;
}

} // namespace

Trace traceLastFace(const Codebooks& codebooks, const LevelInput& input, const Statistics& statistics) {
    const Format& format = *codebooks.format;
    const bool isBinomial = codebooks.bitstream == Bitstream::Binomial;
    Trace trace;
    for (unsigned plane = 0; plane < format.planes(); ++plane) {
        trace.planes.push_back({.name = nameOfPlane(format, plane),
                                .blocks = Grid<TracedBlock>({input.blocksAcross, input.blocksDown}, {}),
                                .offset = input.range.offset,
                                .order = BitOrder::HighFirst,
                                .codebook = codebooks.sides[sideOfPlane(format, plane)].codebookStatistics,
                                .kindNames = layoutNames(codebooks.bitstream)});
    }
    // The planes share one layout, so only the last one shows it.
    trace.planes.back().kindTitle = isBinomial ? "Tiling" : "Reference";
    std::ignore = walk(codebooks, input, Tracer(input, statistics, trace));
    for (TracedPlane& plane : trace.planes) {
        plane.shareInGroups(kPredictionBits);
        if (isBinomial)
            plane.shareInGroups(kEndpointBits);
    }
    return trace;
}

} // namespace texscope::crn
