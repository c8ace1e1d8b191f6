#pragma once

#include "transcode/models/bc7_partitions.h"

namespace texscope::models {

struct Bc7Choices {
    /// The candidates are all encoded and compared by their real errors.
    bool highQuality = false;
    Partitions partitions = Partitions::All;
    /// Whether a channel may get selectors of its own, in the modes 4 and 5.
    bool separatesChannels = true;
};

[[nodiscard]] bc7::Block bc7FromTexels(const BlockTexels& texels, const Bc7Choices& choices);
/// Mode 5, which is exact for every colour.
[[nodiscard]] bc7::Block solidBc7(Rgba color);

} // namespace texscope::models
