#pragma once

#include "container/dds/header.h"
#include "document/document.h"
#include "document/format_codes/format_codes.h"

namespace texscope::dds {

/// What a header's texels are, as the program that wrote it meant them.
struct Interpretation {
    NamedFormat named; ///< With a palette, the format of the indices: each is in red, and may have an alpha.
    bool hasPalette = false;
    AlphaMode alphaMode = AlphaMode::Straight;
    /// Each way in which this departs from what the header says, or from what Direct3D reads.
    std::vector<std::string> oddities{};
};

[[nodiscard]] Interpretation interpret(const Header& header);

} // namespace texscope::dds
