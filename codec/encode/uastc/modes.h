#pragma once

#include "encode/uastc/surface.h"
#include "fitting/line_fit.h"
#include "payload/uastc/block.h"

namespace texscope::uastc {

[[nodiscard]] constexpr bool hasOneLine(const Mode& mode) {
    return mode.subsets() == 1 && mode.planes == 1;
}

/// Finds the mode, endpoints and weights that give one block the least error plus the price of its bits.
class ModeSearch {
public:
    ModeSearch(const BlockTexels& texels, const Settings& settings);

    /// Fits every mode that suits the block. A draft tries only a few.
    void tryModes();
    /// Fits endpoints to selectors that are given, in a mode that `hasOneLine`. Returns whether that is the best so
    /// far.
    bool tryWeights(uint8_t mode, const BlockValues& selectors, float bits);

    [[nodiscard]] bool isOpaqueBlock() const { return isOpaque_; }
    /// Grey blocks can use the modes of luminance and alpha. Other modes have alpha just if the block needs it.
    [[nodiscard]] bool suits(uint8_t mode) const {
        return kModes[mode].channels == 2 ? isGrey_ : kModes[mode].hasAlpha() != isOpaque_;
    }
    /// How far each texel lies from the mean along the block's principal axis, in a unit whose square is an error.
    [[nodiscard]] fitting::Lanes offsetsAlongLine() const;
    [[nodiscard]] float errorOf(const BlockTexels& decoded) const { return fitter_.errorOf(decoded); }
    /// The block has no hints yet.
    [[nodiscard]] const Block& best() const { return best_; }
    [[nodiscard]] float bestCost() const { return bestCost_; }

private:
    void trySolid();
    void tryOneLine(std::span<const uint8_t> modes);
    void tryAlphaPlane();
    void tryEachSecondPlane();
    void tryPartitions();
    void tryMode(uint8_t mode, size_t partition, uint8_t secondPlaneChannel);
    bool offer(const Block& block, float bits);
    [[nodiscard]] bool isWorthTrying(uint8_t mode) const;

    const BlockTexels& texels_;
    const Settings& settings_;
    fitting::LineFitter fitter_;
    fitting::Line principalLine_;
    bool isOpaque_;
    bool isGrey_;
    Block best_;
    float bestCost_;
};

} // namespace texscope::uastc
