#pragma once

#include "encode/uastc/surface.h"
#include "fitting/ramp.h"
#include "payload/uastc/block.h"

namespace texscope::uastc {

/// Finds the mode, ends and weights of one block that have the least error plus the price of their bits.
class ModeSearch {
public:
    ModeSearch(const BlockTexels& tile, const Settings& settings);

    void tryOwnModes();
    /// For a mode of one subset and one plane. Returns whether it is the best so far.
    bool tryWeights(uint8_t mode, const BlockValues& indices, float bits);

    [[nodiscard]] bool isOpaque() const { return isOpaque_; }
    [[nodiscard]] bool suits(uint8_t mode) const {
        return kModes[mode].channels == 2 ? isGrey_ : kModes[mode].hasAlpha() != isOpaque_;
    }
    /// The texels along their main line, about their mean, so that squares are errors.
    [[nodiscard]] fitting::Lanes shape() const;
    [[nodiscard]] float errorOf(const BlockTexels& texels) const { return fitter_.errorOf(texels); }
    /// Without its hints.
    [[nodiscard]] const Block& best() const { return best_; }
    [[nodiscard]] float cost() const { return least_; }

private:
    void trySolid();
    void tryMode(uint8_t mode, size_t pattern, uint8_t secondPlaneChannel);
    bool offer(const Block& block, float bits);
    [[nodiscard]] bool isWorthTrying(uint8_t mode) const;

    const BlockTexels& tile_;
    const Settings& settings_;
    fitting::RampFitter fitter_;
    fitting::Line line_;
    bool isOpaque_;
    bool isGrey_;
    Block best_;
    float least_;
};

} // namespace texscope::uastc
