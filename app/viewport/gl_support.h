#pragma once

#include <QString>

#include <cstdint>
#include <set>

class QSurfaceFormat;

namespace texscope {

/// What this machine's OpenGL offers.
struct GlSupport {
    QString problem; ///< Empty if it is usable.
    QString renderer;
    std::set<std::uint32_t> formats; ///< Internal formats that it takes as they are.
    int largestTexture = 0;
};

/// OpenGL 3.3 core.
[[nodiscard]] QSurfaceFormat requiredSurfaceFormat();

/// Tries a context off screen. A window must know first, because one OpenGL widget that fails blanks all of it.
[[nodiscard]] GlSupport probeGl();

} // namespace texscope
