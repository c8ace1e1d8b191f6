#pragma once

#include "document/document.h"
#include "fitting/metric.h"
#include "payload/crn/format.h"

namespace texscope {

/// How source images become the surfaces of a texture.
struct SourceOptions {
    Shape shape = Shape::Flat;
    bool hasMips = true;
    bool wraps = false; ///< Whether mips are filtered across opposite edges.
    bool isSrgb = true;
    /// A normal map is never sRGB, its mips are renormalised, and its error is linear.
    bool isNormalMap = false;
    double framesPerSecond = 30;

    bool operator==(const SourceOptions&) const = default;
};

struct EncodeOptions {
    static constexpr unsigned kBestQuality = 100;

    unsigned quality = 75;
    ErrorKind error = ErrorKind::Perceptual;
    crn::Bitstream bitstream = crn::Bitstream::Unity;
    /// If this is empty, the codec's first container is taken.
    std::optional<ContainerKind> container{};
    /// A draft searches less, for a preview that must follow a slider.
    bool isDraft = false;

    bool operator==(const EncodeOptions&) const = default;

    /// The error that one bit is worth at this quality, as `cluster::Job` and `uastc::Settings` take it.
    [[nodiscard]] float clusterBitPrice() const;
    [[nodiscard]] float uastcBitPrice() const;
};

} // namespace texscope
