#pragma once

#include "core/bit_reader.h"
#include "core/grid.h"

#include <array>
#include <optional>
#include <string>

namespace texscope {

enum BitUse : uint8_t { kEndpointBits, kSelectorBits, kPredictionBits, kBitUses };

/// What a stream spends on one block.
struct TracedBlock {
    static constexpr uint8_t kUnreached = 255;

    /// The bits that the decoder reads at this block, counted from the start of the stream.
    uint64_t firstBit = 0;
    uint32_t storedBits = 0;
    /// By `BitUse`. A symbol that serves a group of blocks is shared among them.
    std::array<float, kBitUses> bits{};
    uint16_t endpoint = 0;
    uint16_t secondEndpoint = 0; ///< Differs only where the halves of an ETC block have their own.
    uint16_t selector = 0;
    uint8_t kind = kUnreached;
};

/// The colour or the alpha of a surface.
struct TracedPlane {
    std::string name;
    Grid<TracedBlock> blocks;
    /// Where the stream starts in the file; empty if it is inside a supercompressed one.
    std::optional<uint64_t> offset{};
    BitOrder order = BitOrder::LowFirst;
    /// Where its endpoints stand among the file's codebooks. Its selectors follow them.
    std::optional<size_t> codebook{};
    /// What `TracedBlock::kind` tells, and the name of each value.
    std::string kindTitle{};
    std::vector<std::string> kindNames{};
    /// The kind of a block that is copied from an earlier frame.
    std::optional<uint8_t> skippedKind{};

    /// Shares the bits of one use among the blocks of each 2×2 group.
    void shareInGroups(BitUse use);
};

/// How each block of a surface is coded. A stream that breaks is traced as far as it goes.
struct Trace {
    std::vector<TracedPlane> planes;
    std::array<std::string_view, kBitUses> useNames = {"Endpoints", "Selectors", "Prediction"};
    std::string_view caveat{};
};

} // namespace texscope
