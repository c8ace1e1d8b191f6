#pragma once

#include "core/result.h"

#include <array>

#include <ImfForward.h>

namespace texscope::images {

/// The channels of an OpenEXR file that make its picture.
struct ExrLayer {
    int part = 0;
    std::string name; ///< What its channels' names begin with, less the dot; empty for the base layer.
    /// The full names for red, green, blue and alpha. A missing one is empty, and grey has only the first.
    std::array<std::string, 4> channels{};
    bool isGrey = false;
    bool hasChroma = false; ///< The first channel is then luminance, and RY and BY are beside it.
    /// What to call it, if the choice was not plain.
    std::string label{};
};

/// Prefers colour to grey, and the base layer or a renderer's final picture to its other passes.
Result<ExrLayer> chooseLayer(const Imf::MultiPartInputFile& file);

} // namespace texscope::images
