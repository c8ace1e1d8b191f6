#pragma once

#include "core/channel_layout.h"

namespace texscope {

// The shader and the settings know these by their numbers, so new values go at the end.

enum class ViewMode : uint8_t {
    Plain,
    Difference,
    SignedDifference,
    // Maps of a target's quality.
    BlockPsnrMap,
    SsimMap,
    FlipMap,
    // Maps of how the file itself is coded.
    BitsMap,
    BlockKindsMap,
};
/// How the tiles share the canvas: all side by side, two with a divider between them, or two in turn.
enum class Arrangement : uint8_t { Grid, Wipe, Toggle };
/// Which surfaces one tile shows, and where.
enum class SurfaceLayout : uint8_t { Single, Repeated, AllMips, CubeCross, InsideCube };
enum class ChannelView : uint8_t { Red, Green, Blue, Alpha, Color, ColorAndAlpha };
/// `Sharp` has hard texels when magnified, and their mean when minified. The others are a GPU's.
enum class Sampling : uint8_t { Sharp, Nearest, Bilinear, Trilinear };
enum class Background : uint8_t { Checkerboard, Black, Grey, White, Magenta };
enum class Shading : uint8_t { Color, Normals, Lit };
enum class ToneMap : uint8_t { Clip, Reinhard, Filmic };

[[nodiscard]] constexpr bool isQualityMap(ViewMode mode) {
    return mode == ViewMode::BlockPsnrMap || mode == ViewMode::SsimMap || mode == ViewMode::FlipMap;
}

[[nodiscard]] constexpr bool isFileMap(ViewMode mode) {
    return mode == ViewMode::BitsMap || mode == ViewMode::BlockKindsMap;
}

[[nodiscard]] constexpr bool showsAllFaces(SurfaceLayout layout) {
    return layout == SurfaceLayout::CubeCross || layout == SurfaceLayout::InsideCube;
}

[[nodiscard]] constexpr bool showsSeveralSurfaces(SurfaceLayout layout) {
    return layout == SurfaceLayout::AllMips || showsAllFaces(layout);
}

/// What is a matter of taste. All tabs share it, and the settings keep it.
struct Preferences {
    /// With this gain the colour scale ends at a difference of 2.
    static constexpr int kLargestGain = 128;

    /// A power of two. A difference of 256 / `gain` reaches the top of the colour scale.
    int gain = 8;
    Sampling sampling = Sampling::Sharp;
    Background background = Background::Checkerboard;
    bool honoursOrientation = true;
    bool restoresChannels = true;
    bool showsBlockGrid = false;
    bool showsValues = true;
    bool marksSkippedBlocks = false;
    /// SSIM and FLIP for every format at any size, and not just for the tiles of a small surface.
    bool scoresEverything = false;

    bool operator==(const Preferences&) const = default;
};

/// How all tiles are drawn. What it adds to the preferences belongs to one tab.
struct Display : Preferences {
    ViewMode mode = ViewMode::Plain;

    Arrangement arrangement = Arrangement::Grid;
    /// The two tiles of a wipe or a toggle.
    int tileA = 0;
    int tileB = 1;
    bool isToggledToA = false;
    SurfaceLayout surfaceLayout = SurfaceLayout::Single;

    ChannelView channels = ChannelView::ColorAndAlpha;
    Swizzle swizzle = kNoSwizzle;
    Shading shading = Shading::Color;
    /// The values are light, and are encoded for the screen. Otherwise they go to it as they are.
    bool isLinear = false;
    double exposure = 0; ///< In stops. It and the tone map apply to HDR.
    ToneMap toneMap = ToneMap::Clip;
    /// Lets the CPU decode every format, so that the driver's decode can be compared with it.
    bool decodesOnCpu = false;

    bool operator==(const Display&) const = default;
    void setPreferences(const Preferences& preferences) { static_cast<Preferences&>(*this) = preferences; }
    [[nodiscard]] bool showsDifference() const {
        return mode == ViewMode::Difference || mode == ViewMode::SignedDifference;
    }
    [[nodiscard]] bool showsMap() const { return isQualityMap(mode) || isFileMap(mode); }
};

} // namespace texscope
