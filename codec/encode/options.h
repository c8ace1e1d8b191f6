#pragma once

#include "document/document.h"
#include "fitting/metric.h"
#include "payload/crn/format.h"

namespace texscope {

/// How source images become the surfaces of a texture.
struct SourceOptions {
    Shape shape = Shape::Flat;
    bool hasMips = true;
    bool wraps = false;
    bool isSrgb = true;
    /// It is then not sRGB, its mips are renormalised, and its error is linear.
    bool isNormalMap = false;
    double framesPerSecond = 30;

    bool operator==(const SourceOptions&) const = default;
};

struct EncodeOptions {
    static constexpr unsigned kBestQuality = 100;

    unsigned quality = 75;
    ErrorKind error = ErrorKind::Perceptual;
    crn::Bitstream bitstream = crn::Bitstream::Unity;
    /// Empty for the codec's first.
    std::optional<ContainerKind> container{};
    bool isDraft = false;

    bool operator==(const EncodeOptions&) const = default;
    /// From `atWorst` to `atBest`, by the same factor for each step of quality.
    [[nodiscard]] float bitPrice(float atWorst, float atBest) const;
    /// That of `cluster::quantise`, in the metric's units.
    [[nodiscard]] float clusterBitPrice() const { return Metric::kUnit * bitPrice(600, 1.5F); }
};

} // namespace texscope
