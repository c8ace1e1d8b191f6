#include "viewport/view_text.h"

#include "io/text/wording.h"
#include "viewport/channel_routing.h"

namespace texscope {
namespace {

QString surfaceText(const PreparedSurface& surface, SurfaceLayout surfaceLayout) {
    const Document& document = *surface.document;
    QStringList parts;
    if (document.images > 1)
        parts << toQt(document.imageName(surface.image));
    if (surface.level > 0)
        parts << tr("mip %1").arg(surface.level);
    QString text = parts.join(", ");
    if (!text.isEmpty())
        text[0] = text[0].toUpper();
    // With several surfaces in a tile, the captions still score only one.
    const bool showsSeveral = showsSeveralSurfaces(surfaceLayout);
    return showsSeveral ? tr("Scores of %1").arg(parts.isEmpty() ? tr("mip 0") : parts.join(", ")) : text;
}

QString layoutText(SurfaceLayout surfaceLayout) {
    switch (surfaceLayout) {
    case SurfaceLayout::Single:
        return {};
    case SurfaceLayout::Repeated:
        return tr("Repeated 3×3");
    case SurfaceLayout::AllMips:
        return tr("All mips");
    case SurfaceLayout::CubeCross:
        return tr("Cubemap as a cross");
    case SurfaceLayout::InsideCube:
        return tr("Cubemap from inside");
    }
    return {};
}

QString modeText(const Display& display) {
    switch (display.mode) {
    case ViewMode::Plain:
        return {};
    case ViewMode::Difference:
        return tr("Difference ×%1").arg(display.gain);
    case ViewMode::SignedDifference:
        return tr("Signed difference ×%1").arg(display.gain);
    case ViewMode::BlockPsnrMap:
        return tr("Map of block PSNR");
    case ViewMode::SsimMap:
        return tr("Map of SSIM");
    case ViewMode::FlipMap:
        return tr("Map of FLIP");
    case ViewMode::BitsMap:
        return tr("Map of bits");
    case ViewMode::BlockKindsMap:
        return tr("Map of block kinds");
    }
    return {};
}

QString channelsText(ChannelView channels, AlphaMode alphaMode) {
    switch (channels) {
    case ChannelView::Red:
        return tr("Red alone");
    case ChannelView::Green:
        return tr("Green alone");
    case ChannelView::Blue:
        return tr("Blue alone");
    case ChannelView::Alpha:
        return tr("Alpha alone");
    case ChannelView::Color:
        return tr("Colour without alpha");
    case ChannelView::ColorAndAlpha:
        break;
    }
    // Not "Colour with alpha", which would be taken for the texture's use.
    const bool isBlended = alphaMode != AlphaMode::Opaque && alphaMode != AlphaMode::Custom;
    return isBlended ? tr("All channels") : tr("Colour");
}

QString alphaText(AlphaMode mode) {
    switch (mode) {
    case AlphaMode::Straight:
        return {};
    case AlphaMode::Premultiplied:
        return tr("Premultiplied alpha");
    case AlphaMode::Opaque:
        return tr("Marked as opaque, so alpha is not transparency");
    case AlphaMode::Custom:
        return tr("Alpha is data, not transparency");
    }
    return {};
}

QString samplingText(Sampling sampling) {
    switch (sampling) {
    case Sampling::Sharp:
        return {};
    case Sampling::Nearest:
        return tr("Nearest sampling");
    case Sampling::Bilinear:
        return tr("Bilinear sampling");
    case Sampling::Trilinear:
        return tr("Trilinear sampling");
    }
    return {};
}

QString toneMapText(ToneMap toneMap) {
    switch (toneMap) {
    case ToneMap::Clip:
        return tr("Light above 1 clipped");
    case ToneMap::Reinhard:
        return tr("Reinhard tone map");
    case ToneMap::Filmic:
        return tr("Filmic tone map");
    }
    return {};
}

/// What happens to the values between the texture and the screen.
QStringList colorTexts(const PreparedSurface& surface, const Display& display) {
    const AlphaMode alphaMode = alphaModeShown(surface, display);
    QStringList parts;
    if (display.shading == Shading::Lit)
        parts << tr("Lit as a normal map (L turns it off)");
    else
        parts << channelsText(display.channels, alphaMode) << alphaText(alphaMode);
    if (display.shading == Shading::Normals)
        parts << tr("Normal map with Z rebuilt");
    if (display.swizzle != kNoSwizzle)
        parts << tr("Your swizzle: %1").arg(toQt(lettersOf(display.swizzle)));
    if (isHdr(surface.symbols)) {
        if (display.exposure != 0)
            parts << tr("Exposure %1").arg(QString::asprintf("%+g", display.exposure));
        parts << toneMapText(display.toneMap);
    } else if (display.isLinear && display.shading != Shading::Lit) {
        parts << tr("Taken as linear");
    }
    return parts;
}

} // namespace

QString viewText(const PreparedSurface& surface, SurfaceLayout surfaceLayout, const Display& display) {
    const Document& document = *surface.document;
    QStringList parts = {layoutText(surfaceLayout), surfaceText(surface, surfaceLayout), modeText(display)};
    parts << colorTexts(surface, display) << samplingText(display.sampling);
    if (!display.honoursOrientation && (document.xFlipped || document.yFlipped))
        parts << tr("In stored order, not upright");
    if (display.marksSkippedBlocks && document.shape == Shape::Video)
        parts << tr("Skipped blocks hatched");
    parts.removeAll(QString());
    return parts.join(" · ");
}

} // namespace texscope
