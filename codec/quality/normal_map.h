#pragma once

#include "core/image.h"

namespace texscope {

enum class NormalMapKind : uint8_t { None, GreyAndAlpha, Xyz };

/// A guess from a sample of the texels: normals are unit vectors that point out of the surface, and on average
/// straight out.
[[nodiscard]] NormalMapKind normalMapKindOf(const Image& image);

/// The angle between the normals of two texels, in degrees. Without `hasZ`, Z follows from X and Y.
[[nodiscard]] double degreesBetween(Rgba a, Rgba b, bool hasZ);

} // namespace texscope
