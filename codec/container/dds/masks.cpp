// Masks are turned into a format's name in Vulkan's manner, from which `plainFormatNamed` makes the decoder.

#include "container/dds/masks.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::dds {
namespace {

constexpr char kPadding = 'X';

struct Run {
    char letter = kPadding;
    unsigned bits = 0;
};

/// From the lowest bit up. Empty if the masks overlap, leave the texel, or split a channel.
std::vector<Run> runsOf(const MaskedTexel& texel) {
    std::vector<Run> runs;
    for (unsigned bit = 0; bit < 32; ++bit) {
        char letter = kPadding;
        for (unsigned channel = 0; channel < 4; ++channel) {
            if (bitsOf(texel.masks[channel], bit, 1) == 0)
                continue;
            if (letter != kPadding || bit >= texel.bitCount)
                return {};
            letter = "RGBA"[channel];
        }
        if (bit >= texel.bitCount)
            continue;
        if (runs.empty() || runs.back().letter != letter) {
            if (letter != kPadding && std::ranges::count(runs, letter, &Run::letter) != 0)
                return {};
            runs.push_back({letter});
        }
        ++runs.back().bits;
    }
    return runs;
}

bool isSigned(const Run& run, MaskKind kind) {
    if (kind == MaskKind::BumpAndLuminance)
        return run.letter == 'R' || run.letter == 'G';
    // The two bits of A2W10V10U10 are an ordinary alpha.
    return kind == MaskKind::Signed && (run.letter != 'A' || run.bits != 2);
}

} // namespace

NamedFormat formatOfMasks(const MaskedTexel& texel) {
    if (texel.bitCount == 0 || texel.bitCount > 32 || texel.bitCount % 8 != 0 ||
        texel.masks == std::array<uint32_t, 4>{})
        return {};
    std::vector<Run> runs = runsOf(texel);
    // A signed channel of one bit has no range.
    const auto lacksRange = [&](const Run& run) {
        return run.letter != kPadding && run.bits == 1 && isSigned(run, texel.kind);
    };
    if (runs.empty() || std::ranges::any_of(runs, lacksRange))
        return {};

    // Vulkan names bytes in the order of memory, and a packed word from its top down.
    const bool isPacked = std::ranges::any_of(runs, [](const Run& run) { return run.bits % 8 != 0; });
    if (isPacked)
        std::ranges::reverse(runs);
    std::string name;
    for (size_t i = 0; i < runs.size(); ++i) {
        name += fmt::format("{}{}", runs[i].letter, runs[i].bits);
        const bool isLast = i + 1 == runs.size();
        const bool hasSign = isSigned(runs[i], texel.kind);
        if (isLast || hasSign != isSigned(runs[i + 1], texel.kind))
            name += fmt::format("_{}NORM{}", hasSign ? 'S' : 'U', isLast ? "" : "_");
    }
    if (isPacked)
        name += fmt::format("_PACK{}", texel.bitCount);
    return {.format = &plainFormatNamed(name),
            .layout = texel.kind == MaskKind::Grey ? kLuminanceLayout : ChannelLayout{}};
}

} // namespace texscope::dds
