// An ETC1S surface holds indices into its codebooks, so a lost block cannot simply be given a colour. Instead the
// surface gets a copy of the codebooks with entries added for the filling, and the lost blocks index those. Every
// transcoder can then take the surface as it takes any other.

#include "document/payloads/etc1s_salvage.h"

#include <algorithm>

namespace texscope {

void fillInEtc1s(DecodedSurface& decoded, const Etc1sFrame& color, const Etc1sFrame& alpha) {
    constexpr etc::Color kMagenta = {31, 0, 31};
    constexpr etc::Color kOpaque = {31, 31, 31};
    auto& surface = std::get<etc1s::IndexedSurface>(decoded.symbols);
    // The header's counts have 16 bits, so two more entries could pass what an index can name. Entry 0 then serves.
    auto codebooks = std::make_shared<etc1s::Codebooks>(*surface.codebooks);
    const auto brightest = static_cast<uint16_t>(codebooks->selectors.size());
    codebooks->selectors.emplace_back(UINT32_MAX);
    const auto filled = [&](const Etc1sFrame& frame, etc::Color base) {
        const etc1s::Indices filler{static_cast<uint16_t>(codebooks->endpoints.size()), brightest};
        codebooks->endpoints.emplace_back(base, 0);
        auto plane = std::make_shared<etc1s::IndexPlane>(*frame.plane);
        std::ranges::fill(std::span(plane->blocks).subspan(frame.decodedBlocks), filler);
        return plane;
    };
    surface.color = filled(color, kMagenta);
    if (alpha.plane)
        surface.alpha = filled(alpha, kOpaque);
    surface.codebooks = std::move(codebooks);

    decoded.blocks.assign(color.plane->blocks.size(), BlockState::Lost);
    for (size_t i = 0; i < color.decodedBlocks; ++i) {
        // A block that has lost only its alpha still shows its colour.
        BlockState ofAlpha = BlockState::Intact;
        if (alpha.plane)
            ofAlpha = i < alpha.decodedBlocks ? alpha.stateOfDecoded : BlockState::Doubtful;
        decoded.blocks[i] = std::max(color.stateOfDecoded, ofAlpha);
    }
}

} // namespace texscope
