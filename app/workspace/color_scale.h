#pragma once

#include "core/image.h"

#include <QStringList>

namespace texscope {

/// A ramp has a colour for each value of a byte.
inline constexpr int kRampLength = 256;

/// What the colours of a view mean. All scales read the same to colour-blind eyes.
struct ColorScale {
    QString title;
    /// A ramp, with labels spread along it, or one colour for each label.
    std::vector<Rgba> colors;
    QStringList labels;
};

/// From black to pale yellow; its lightness only rises.
[[nodiscard]] const std::vector<Rgba>& heatRamp();
/// From blue through black to orange.
[[nodiscard]] const std::vector<Rgba>& signedRamp();
/// Okabe and Ito's hues, then darker and paler ones.
[[nodiscard]] std::vector<Rgba> categoryColors(size_t count);

[[nodiscard]] ColorScale differenceScale(int gain, bool isSigned);

} // namespace texscope
