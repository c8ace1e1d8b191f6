#include "payload/xuastc/finish.h"

namespace texscope::xuastc {
namespace {

/// ASTC interleaves the weights of two planes.
void sumDifferences(const CodedBlock& coded, const Ladder ladder, astc::LogicalBlock& logical) {
    const size_t points = coded.block.configuration.gridPoints();
    const size_t planes = coded.block.configuration.planes();
    for (size_t plane = 0; plane < planes; ++plane) {
        uint32_t sum = ladder.levels / 2;
        for (size_t point = 0; point < points; ++point) {
            sum += coded.differences[plane * points + point];
            logical.weights[point * planes + plane] = ladder.storedOfRank[ladder.wrap(sum)];
        }
    }
}

/// Takes the block's coefficients from the front of `coefficients`.
void transformPlanes(const CodedBlock& coded, const Ladder ladder, const InverseDct& dct,
                     std::span<const Coefficient>& coefficients, astc::LogicalBlock& logical) {
    const Configuration& configuration = coded.block.configuration;
    const size_t points = configuration.gridPoints();
    const unsigned planes = configuration.planes();
    for (unsigned plane = 0; plane < planes; ++plane) {
        const auto [mean, count] = coded.planes[plane];
        const float scale = count == 0 ? 0 : dct.scaleOf(coded.block, plane);
        PlaneWeights weights;
        dct.transform(configuration, scale, mean, coefficients.first(count), weights);
        coefficients = coefficients.subspan(count);
        for (size_t point = 0; point < points; ++point)
            logical.weights[point * planes + plane] = ladder.nearestStored[weights[point]];
    }
}

void setAllButWeights(const Block& block, const Ladder ladder, astc::LogicalBlock& logical) {
    const Configuration configuration = block.configuration;
    logical.gridWidth = configuration.gridWidth;
    logical.gridHeight = configuration.gridHeight;
    logical.weightRange = configuration.weightRange;
    logical.secondPlaneChannel =
        configuration.planeChoice == 0 ? astc::kNoSecondPlane : static_cast<uint8_t>(configuration.planeChoice - 1);
    logical.partitions = configuration.subsets;
    logical.partitionSeed = block.seed;
    logical.endpointMode = configuration.endpointMode;
    logical.endpointRange = configuration.endpointRange;
    size_t next = 0;
    for (size_t subset = 0; subset < configuration.subsets; ++subset) {
        for (size_t i = 0; i < configuration.valuesPerSubset; ++i)
            logical.endpoints[next++] = ladder.nearestStored[block.endpoints[subset][i]];
    }
}

} // namespace

void finishStrip(const CodedStrip& strip, const InverseDct& dct, MutableBytes surface) {
    const Ladders& all = ladders();
    std::span<const Coefficient> coefficients = strip.coefficients;
    astc::LogicalBlock logical;
    for (const CodedBlock& coded : std::span(strip.blocks).first(strip.blockCount)) {
        const Configuration& configuration = coded.block.configuration;
        setAllButWeights(coded.block, all.endpoints[configuration.endpointRange], logical);
        if (coded.usesDct)
            transformPlanes(coded, all.weights[configuration.weightRange], dct, coefficients, logical);
        else
            sumDifferences(coded, all.weights[configuration.weightRange], logical);
        store(&surface[coded.index * sizeof(Bits128)], astc::pack(logical));
    }
}

} // namespace texscope::xuastc
