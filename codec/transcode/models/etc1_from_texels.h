#pragma once

#include "blocks/etc/etc.h"

namespace texscope::models {

struct Etc1Colors {
    etc::Halves halves{};
    /// Set if each half is one colour: the selector of all its texels. Otherwise each takes the nearest in luma.
    std::optional<std::array<uint8_t, 2>> flatSelectors{};
};

/// Alpha is ignored.
[[nodiscard]] Etc1Colors etc1FromTexels(BlockTexels texels);

} // namespace texscope::models
