#include "document/payloads/etc1s_salvage.h"

#include <algorithm>

namespace texscope {

void fillInEtc1s(DecodedSurface& decoded, const Etc1sFrame& color, const Etc1sFrame& alpha) {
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
    surface.color = filled(color, {31, 0, 31});
    if (alpha.plane)
        surface.alpha = filled(alpha, {31, 31, 31});
    surface.codebooks = std::move(codebooks);

    decoded.blocks.assign(color.plane->blocks.size(), BlockState::Lost);
    for (size_t i = 0; i < color.decodedBlocks; ++i) {
        const BlockState ofAlpha = !alpha.plane              ? BlockState::Intact
                                   : i < alpha.decodedBlocks ? alpha.stateOfDecoded
                                                             : BlockState::Doubtful;
        decoded.blocks[i] = std::max(color.stateOfDecoded, ofAlpha);
    }
}

} // namespace texscope
