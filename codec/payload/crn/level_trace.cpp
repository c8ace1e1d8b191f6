#include "payload/crn/level.h"
#include "payload/crn/walk.h"

namespace texscope::crn {
namespace {

class Tracer {
public:
    Tracer(const LevelInput& input, const Statistics& statistics, Trace& trace)
        : input_(input), statistics_(statistics), trace_(trace) {}

    void count(const CodedSymbol& coded) {
        const std::vector<uint8_t>& lengths = statistics_.huffmanTables[coded.table].codeLengths;
        const uint8_t length = coded.symbol < lengths.size() ? lengths[coded.symbol] : 0;
        pending_[coded.part][coded.use] += static_cast<float>(length);
        position_ += length;
    }

    /// The bits of a block that only pads the level go to the next real one.
    void block(uint32_t face, uint32_t x, uint32_t y, const BlockIndices& indices) {
        for (size_t part = 0; part < trace_.planes.size() && face + 1 == input_.faces; ++part) {
            const auto endpoint = static_cast<uint16_t>(indices.endpoint[part]);
            const bool hasHalves = indices.hasHalves && part + 1 == trace_.planes.size();
            trace_.planes[part].blocks.row(y)[x] = {blockStart_,
                                                    static_cast<uint32_t>(position_ - blockStart_),
                                                    pending_[part],
                                                    endpoint,
                                                    hasHalves ? static_cast<uint16_t>(indices.secondHalfEndpoint)
                                                              : endpoint,
                                                    static_cast<uint16_t>(indices.selector[part]),
                                                    indices.layout};
        }
        blockStart_ = position_;
        pending_ = {};
    }

private:
    const LevelInput& input_;
    const Statistics& statistics_;
    Trace& trace_;
    std::array<std::array<float, kBitUses>, 2> pending_{};
    uint64_t position_ = 0;
    uint64_t blockStart_ = 0;
};

} // namespace

Trace traceLastFace(const Palettes& palettes, const LevelInput& input, const Statistics& statistics) {
    const Format& format = *palettes.format;
    const bool isBinomial = palettes.bitstream == Bitstream::Binomial;
    Trace trace;
    for (unsigned part = 0; part < format.parts(); ++part) {
        const Side side = sideOfPart(format, part);
        TracedPlane& plane = trace.planes.emplace_back(
            TracedPlane{side == kColorSide       ? "Colour"
                        : format.alphaParts == 1 ? "Alpha"
                        : part == 0              ? "Red"
                                                 : "Green",
                        Grid<TracedBlock>({input.blocksAcross, input.blocksDown}, {}), input.range.offset,
                        BitOrder::HighFirst, palettes.sides[side].codebookStatistics});
        // Both parts share one layout.
        plane.kindTitle = part + 1 != format.parts() ? "" : isBinomial ? "Tiling" : "Reference";
        if (isBinomial)
            plane.kindNames = {"one tile",      "two rows",    "two columns",  "top joined",
                               "bottom joined", "left joined", "right joined", "four tiles"};
        else
            plane.kindNames = {"new", "left", "above", "above left"};
    }
    std::ignore = walk(palettes, input, Tracer(input, statistics, trace));
    for (TracedPlane& plane : trace.planes) {
        plane.shareInGroups(kPredictionBits);
        if (isBinomial)
            plane.shareInGroups(kEndpointBits);
    }
    return trace;
}

} // namespace texscope::crn
