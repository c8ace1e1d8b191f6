#pragma once

#include "document/writing/marks.h"

namespace texscope {

/// The fields by which a KTX header names a format.
struct GlName {
    uint32_t internalFormat = 0;
    uint32_t baseFormat = 0;
    uint32_t format = 0; ///< 0 if compressed, and so is `type`.
    uint32_t type = 0;
    uint32_t typeSize = 1;
    /// What the name itself says, so that no key need say it.
    bool isSrgb = false;
    bool isLuminance = false;
};

/// The name that says most of `marks`. Empty if OpenGL has none for the format.
[[nodiscard]] std::optional<GlName> glNameOf(const BlockFormat& format, const Marks& marks);

} // namespace texscope
