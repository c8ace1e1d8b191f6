#include "encode/cluster/neighbours.h"

namespace texscope::cluster {
namespace {

/// A split block passes its second endpoint to the right, and its first one downwards.
uint16_t endpointPassedOn(const IndexedBlock& neighbour, Prediction prediction) {
    return prediction == kFromAbove ? neighbour.endpoint : neighbour.secondEndpoint;
}

} // namespace

Neighbours::Neighbours(const State& state, size_t plane, uint32_t x, uint32_t y) {
    const Plane& source = state.job.planes[plane];
    const Syntax& syntax = state.job.syntax;
    const size_t width = state.extentOf(plane).width;
    const size_t inPlane = y * width + x;
    const size_t here = state.firstBlockOfPlane[plane] + inPlane;
    const uint32_t blocksToLeft = syntax.predictsOnlyWithinChunks ? x % 2 : x;
    const uint32_t blocksAbove = syntax.predictsOnlyWithinChunks ? y % 2 : y;

    const auto addNeighbour = [&](Prediction prediction, uint32_t left, uint32_t up) {
        if (left > blocksToLeft || up > blocksAbove)
            return;
        const IndexedPlane* color = source.colorPlane;
        if (color != nullptr && endpointPassedOn(color->row(y - up)[x - left], prediction) != color->row(y)[x].endpoint)
            return;
        endpoints[prediction] = endpointPassedOn(state.blocks[here - up * width - left], prediction);
    };
    addNeighbour(kFromLeft, 1, 0);
    addNeighbour(kFromAbove, 0, 1);
    if (syntax.predictsFromAboveLeft)
        addNeighbour(kFromAboveLeft, 1, 1);

    if (source.previousFrame) {
        const IndexedBlock& earlier = state.blocks[state.firstBlockOfPlane[*source.previousFrame] + inPlane];
        endpoints[kFromPreviousFrame] = earlier.endpoint;
        previousFrameSelectorSet = earlier.selector;
    }
    if (inPlane > 0) {
        previousEndpoint = state.blocks[here - 1].secondEndpoint;
        previousSelectorSet = state.blocks[here - 1].selector;
    }
}

} // namespace texscope::cluster
