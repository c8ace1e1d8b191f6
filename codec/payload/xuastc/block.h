// A block as it is parsed, and as it waits to become ASTC.
#pragma once

#include "payload/xuastc/configurations.h"
#include "payload/xuastc/endpoints.h"

namespace texscope::xuastc {

/// All that later blocks can take from a block, which is everything but its weights.
struct Block {
    Configuration configuration;
    /// A solid block has its colour at the start of the first.
    std::array<SubsetValues, kMostSubsets> endpoints;
    uint16_t seed;
    bool isSolid;
    uint8_t traits; ///< The contexts that it gives to the range coder, a bit for each.

    [[nodiscard]] EndpointFormat format() const { return {configuration.endpointMode, configuration.endpointRange}; }
};

/// A quantised coefficient of the weight DCT that is not 0.
struct Coefficient {
    uint16_t position; ///< In the zigzag.
    int16_t value;
};

struct TransformedPlane {
    uint8_t mean;
    uint8_t coefficients; ///< How many it has.
};

/// A block with weights, which are still as they were coded.
struct CodedBlock {
    Block block;
    uint32_t index; ///< In the surface, row by row.
    bool usesDct;
    std::array<TransformedPlane, 2> planes;
    /// Without the DCT: the differences of the first plane, and then those of the second.
    std::array<uint8_t, astc::kMostWeights> differences;
};

/// What is parsed of some rows, and can be finished without the others.
struct CodedStrip {
    /// Both have room for the most that the rows can need.
    Buffer<CodedBlock> blocks;
    Buffer<Coefficient> coefficients; ///< Of each plane in turn.
    size_t blockCount = 0;
    size_t coefficientCount = 0;
};

} // namespace texscope::xuastc
