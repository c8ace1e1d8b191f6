#pragma once

#include <cstdint>

/// The images of a cubemap, or of an array of cubemaps, are its faces: +X, −X, +Y, −Y, +Z and −Z of each cube in turn.
namespace texscope {

inline constexpr uint32_t kFacesOfCube = 6;

[[nodiscard]] constexpr uint32_t faceOf(uint32_t image) {
    return image % kFacesOfCube;
}

/// The image that is +X of the same cube.
[[nodiscard]] constexpr uint32_t firstFaceOf(uint32_t image) {
    return image - faceOf(image);
}

} // namespace texscope
