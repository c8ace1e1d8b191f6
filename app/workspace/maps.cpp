#include "workspace/maps.h"

#include "blocks/uncompressed/uncompressed.h"
#include "io/text/wording.h"

#include <QObject>

#include <cmath>
#include <numeric>

namespace texscope {
namespace {

template <class ColorAt>
BlockImage painted(Extent extent, const ColorAt& colorAt) {
    Image image(extent);
    for (size_t i = 0; i < image.values().size(); ++i)
        image.values()[i] = colorAt(i);
    return asBlocks(std::make_shared<const Image>(std::move(image)));
}

template <class Heat>
BlockImage heatMap(const FloatPlane& plane, const Heat& heatOf) {
    const std::vector<Rgba>& ramp = heatRamp();
    return painted(plane.extent(),
                   [&](size_t i) { return ramp[toByte(static_cast<float>(heatOf(plane.values()[i])))]; });
}

/// `use` is a `BitUse`, or `kBitUses` for all together.
FloatPlane bitsOf(const Trace& trace, unsigned use) {
    FloatPlane plane(trace.planes[0].blocks.extent(), 0);
    for (const TracedPlane& traced : trace.planes) {
        for (size_t i = 0; const TracedBlock& block : traced.blocks.values())
            plane.values()[i++] += use < kBitUses ? block.bits[use] : std::reduce(block.bits.begin(), block.bits.end());
    }
    return plane;
}

/// A round number that few blocks pass.
int topOfScale(const FloatPlane& bits) {
    int top = 8;
    while (std::ranges::count_if(bits.values(), [top](float value) { return value > static_cast<float>(top); }) * 50 >
           std::ssize(bits.values()))
        top += top < 64 ? 8 : 32;
    return top;
}

std::vector<std::shared_ptr<const Map>> bitMaps(const Trace& trace, Extent block) {
    std::vector<std::shared_ptr<const Map>> maps;
    const int top = topOfScale(bitsOf(trace, kBitUses));
    const ColorScale scale{tr("Bits a block"), heatRamp(), {"0", QString::number(top / 2), QString("≥ %1").arg(top)}};
    for (const unsigned use : {kBitUses, kEndpointBits, kSelectorBits, kPredictionBits}) {
        const auto bits = std::make_shared<const FloatPlane>(bitsOf(trace, use));
        const double mean = std::accumulate(bits->values().begin(), bits->values().end(), 0.0) /
                            static_cast<double>(bits->extent().area());
        maps.push_back(std::make_shared<const Map>(
            Map{ViewMode::Bits, use == kBitUses ? tr("All bits") : toQt(trace.useNames[use]),
                tr("%1 a block").arg(mean, 0, 'f', 1),
                heatMap(*bits, [top](float value) { return value / static_cast<float>(top); }), block, scale,
                [bits](uint32_t x, uint32_t y) { return tr("%1 bits").arg(bits->row(y)[x], 0, 'g', 3); }}));
    }
    return maps;
}

Map kindMap(const std::shared_ptr<const Trace>& trace, const TracedPlane& plane, Extent block) {
    ColorScale scale{toQt(plane.kindTitle), categoryColors(plane.kindNames.size()), {}};
    for (const std::string& name : plane.kindNames)
        scale.labels << toQt(name);
    const BlockImage colors = painted(plane.blocks.extent(), [&](size_t i) {
        const uint8_t kind = plane.blocks.values()[i].kind;
        return kind < scale.colors.size() ? scale.colors[kind] : Rgba{0, 0, 0, 255};
    });
    return {ViewMode::BlockKinds,
            scale.title,
            trace->planes.size() > 1 ? toQt(plane.name).toLower() : QString(),
            colors,
            block,
            scale,
            [trace, &plane, scale](uint32_t x, uint32_t y) {
                return scale.title + ": " + scale.labels.value(plane.blocks.row(y)[x].kind, tr("not reached"));
            }};
}

} // namespace

std::shared_ptr<const Map> qualityMap(ViewMode mode, const std::shared_ptr<const Appraisal>& appraisal, Extent block) {
    Map map{.mode = mode, .cell = {1, 1}};
    if (mode == ViewMode::BlockPsnr && !appraisal->blockErrors.values().empty()) {
        map.cell = block;
        map.colors = heatMap(appraisal->blockErrors, [](float error) { return (55 - decibelsOf(error)) / 35; });
        map.scale = {tr("PSNR of each block"), heatRamp(), {"≥ 55 dB", "37.5", "≤ 20 dB"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return toQt(formatPsnr(decibelsOf(appraisal->blockErrors.row(y)[x])));
        };
    } else if (mode == ViewMode::Ssim && appraisal->ssim) {
        map.summary = QString("SSIM %1").arg(*appraisal->ssim, 0, 'f', 4);
        map.colors = heatMap(appraisal->ssimMap, [](float ssim) { return std::sqrt(std::max(0.0F, 2 * (1 - ssim))); });
        map.scale = {"SSIM", heatRamp(), {"1", "0.875", "≤ 0.5"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return QString("SSIM %1").arg(appraisal->ssimMap.row(y)[x], 0, 'f', 4);
        };
    } else if (mode == ViewMode::Flip && appraisal->flip) {
        map.summary = QString("FLIP %1").arg(*appraisal->flip, 0, 'f', 4);
        map.colors = heatMap(appraisal->flipMap, [](float flip) { return 2 * flip; });
        map.scale = {"FLIP", heatRamp(), {"0", "0.25", "≥ 0.5"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return QString("FLIP %1").arg(appraisal->flipMap.row(y)[x], 0, 'f', 3);
        };
    } else {
        return nullptr;
    }
    return std::make_shared<const Map>(std::move(map));
}

std::vector<std::shared_ptr<const Map>> fileMaps(ViewMode mode, const std::shared_ptr<const Trace>& trace,
                                                 Extent block) {
    if (mode == ViewMode::Bits)
        return bitMaps(*trace, block);
    std::vector<std::shared_ptr<const Map>> maps;
    for (const TracedPlane& plane : trace->planes) {
        if (mode == ViewMode::BlockKinds && !plane.kindTitle.empty())
            maps.push_back(std::make_shared<const Map>(kindMap(trace, plane, block)));
    }
    return maps;
}

BlockImage blockMask(Extent blocks, const std::function<uint8_t(size_t)>& value) {
    return painted(blocks, [&](size_t i) { return Rgba{value(i), 0, 0, 255}; });
}

} // namespace texscope
