#include "payload/uastc/inspection.h"

#include "blocks/description.h"
#include "payload/uastc/block.h"

#include <fmt/core.h>

namespace texscope::uastc {
namespace {

constexpr unsigned kBlockBits = 8 * kBlockBytes;

/// The bits of endpoints, of weights, and of all else.
std::array<float, kBitUses> bitsOfMode(unsigned number) {
    const Mode& mode = kModes[number];
    const bool isSolid = number == kSolidMode;
    const unsigned anchors = mode.subsets();
    const unsigned endpoints = isSolid ? unsigned{8 * sizeof(Rgba)} : endpointBits(mode);
    const unsigned weights = isSolid ? 0 : (kTexelsPerBlock * mode.weightBits - anchors) * mode.planes;
    const unsigned others = kBlockBits - endpoints - weights;
    return {static_cast<float>(endpoints), static_cast<float>(weights), static_cast<float>(others)};
}

} // namespace

Trace traceOf(const PackedSurface& surface, std::optional<uint64_t> offset) {
    TracedPlane plane{.name = "Blocks",
                      .blocks = {Extent{surface.width, surface.height}.inCellsOf({4, 4}), {}},
                      .offset = offset,
                      .kindTitle = "Mode"};
    for (unsigned mode = 0; mode < kModeCount; ++mode)
        plane.kindNames.push_back(std::to_string(mode));
    for (size_t i = 0; i < plane.blocks.values().size(); ++i) {
        if (const unsigned mode = modeOf(load<Bits128>(&surface.blocks[i * kBlockBytes])); mode < kModeCount)
            plane.blocks.values()[i] = {.firstBit = i * kBlockBits,
                                        .storedBits = kBlockBits,
                                        .bits = bitsOfMode(mode),
                                        .kind = static_cast<uint8_t>(mode)};
    }
    Trace trace{.useNames = {"Endpoints", "Weights", "Mode, hints and spare"},
                .caveat = offset ? "" : "bits are counted before supercompression"};
    trace.planes.push_back(std::move(plane));
    return trace;
}

BlockFields describeBlock(Bits128 bits) {
    if (const char* fault = faultOf(bits))
        return {{"Illegal", fault}};
    const Block block = unpack(bits);
    const Hints& hints = block.hints;
    BlockFields fields = {{"Mode", fmt::format("{}: {}", block.mode, describeMode(block.mode))}};
    if (block.isSolid()) {
        fields.push_back({"Colour", describe::numbers(block.solidColor)});
        return fields;
    }
    const astc::DirectBlock& direct = block.interpolated;
    if (direct.partitions > 1)
        fields.push_back(
            {"Subsets", describe::perTexel(astc::partitionPattern(direct.partitions, direct.partitionSeed))});
    for (unsigned p = 0; p < direct.partitions; ++p) {
        const auto [first, second] = direct.widenedEndpoints(p);
        fields.push_back(
            {fmt::format("Endpoints {}", p), describe::numbers(first) + " to " + describe::numbers(second)});
    }
    fields.push_back({"Weights", describe::perTexel(direct.weightsOf(0))});
    if (direct.planes() == 2)
        fields.push_back(
            {fmt::format("Weights of {}", "RGBA"[direct.secondPlaneChannel]), describe::perTexel(direct.weightsOf(1))});
    fields.push_back({"BC1 hints", fmt::format("{:d} {:d}", hints.bc1Endpoints, hints.bc1Weights)});
    fields.push_back({"ETC1 hints", fmt::format("flip {:d}, differential {:d}, tables {}, bias {}", hints.etcFlipped,
                                                hints.etcDifferential, describe::numbers(hints.etcTables),
                                                hints.etcBias ? std::to_string(*hints.etcBias) : "none")});
    if (kModes[block.mode].hasAlpha())
        fields.push_back({"EAC hints", fmt::format("table {}, multiplier {}", hints.eacTable, hints.eacMultiplier)});
    return fields;
}

} // namespace texscope::uastc
