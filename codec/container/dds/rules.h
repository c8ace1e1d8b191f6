#pragma once

#include "container/dds/header.h"

namespace texscope::dds {

/// Whether the width or the height is 0 where it must not be.
[[nodiscard]] bool lacksSize(const Header& header);

/// A finding for each field that is not allowed, or that contradicts another.
[[nodiscard]] std::vector<Finding> checkFields(const Header& header);

} // namespace texscope::dds
