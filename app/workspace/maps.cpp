#include "workspace/maps.h"

#include "blocks/uncompressed/uncompressed.h"
#include "io/text/wording.h"

#include <cmath>
#include <numeric>

namespace texscope {
namespace {

// The ends of the quality maps' scales. They are fixed, so that the maps of different tiles can be compared, and the
// labels of the legends below repeat them.
constexpr double kColdestPsnr = 55;
constexpr double kHottestPsnr = 20;
constexpr float kHottestSsim = 0.5F;
constexpr float kHottestFlip = 0.5F;

template <class ColorAt>
BlockImage painted(Extent extent, const ColorAt& colorAt) {
    Image image(extent);
    for (size_t i = 0; i < image.values().size(); ++i)
        image.values()[i] = colorAt(i);
    return asBlocks(std::make_shared<const Image>(std::move(image)));
}

/// `heatOf` takes a value of the plane to the range from 0 to 1.
template <class Heat>
BlockImage heatMap(const FloatPlane& plane, const Heat& heatOf) {
    const std::vector<Rgba>& ramp = heatRamp();
    return painted(plane.extent(),
                   [&](size_t i) { return ramp[toByte(static_cast<float>(heatOf(plane.values()[i])))]; });
}

/// The bits of each block in all planes: those of one use or, without one, all.
FloatPlane bitsOfBlocks(const Trace& trace, std::optional<BitUse> use) {
    FloatPlane sums(trace.planes[0].blocks.extent(), 0);
    for (const TracedPlane& plane : trace.planes) {
        for (size_t i = 0; i < plane.blocks.values().size(); ++i) {
            const auto& bits = plane.blocks.values()[i].bits;
            sums.values()[i] += use ? bits[*use] : std::reduce(bits.begin(), bits.end());
        }
    }
    return sums;
}

/// A round number that few blocks pass. Ending the scale at the costliest block would leave all others dark.
int topOfScale(const FloatPlane& bits) {
    constexpr int kBlocksForEachOutlier = 50;
    const auto blocksAbove = [&](int top) {
        return std::ranges::count_if(bits.values(), [top](float value) { return value > static_cast<float>(top); });
    };
    int top = 8;
    while (blocksAbove(top) * kBlocksForEachOutlier > std::ssize(bits.values()))
        top += top < 64 ? 8 : 32;
    return top;
}

SurfaceMap bitsMap(const Trace& trace, std::optional<BitUse> use, int top, Extent block) {
    const auto bits = std::make_shared<const FloatPlane>(bitsOfBlocks(trace, use));
    const double total = std::accumulate(bits->values().begin(), bits->values().end(), 0.0);
    const double mean = total / static_cast<double>(bits->extent().area());
    return {.mode = ViewMode::BitsMap,
            .title = use ? toQt(trace.useNames[*use]) : tr("All bits"),
            .summary = tr("%1 a block").arg(mean, 0, 'f', 1),
            .colors = heatMap(*bits, [top](float value) { return value / static_cast<float>(top); }),
            .cell = block,
            .scale = {tr("Bits a block"), heatRamp(), {"0", QString::number(top / 2), QString("≥ %1").arg(top)}},
            .describe = [bits](uint32_t x, uint32_t y) { return tr("%1 bits").arg(bits->row(y)[x], 0, 'g', 3); }};
}

SurfaceMap kindsMap(const std::shared_ptr<const Trace>& trace, const TracedPlane& plane, Extent block) {
    ColorScale scale{.title = toQt(plane.kindTitle), .colors = categoryColors(plane.kindNames.size())};
    for (const std::string& name : plane.kindNames)
        scale.labels << toQt(name);
    const auto colorAt = [&](size_t i) {
        const uint8_t kind = plane.blocks.values()[i].kind;
        return kind < scale.colors.size() ? scale.colors[kind] : Rgba{0, 0, 0, 255};
    };
    // It holds the trace, which owns the plane.
    const auto describe = [trace, &plane, scale](uint32_t x, uint32_t y) {
        return scale.title + ": " + scale.labels.value(plane.blocks.row(y)[x].kind, tr("not reached"));
    };
    return {.mode = ViewMode::BlockKindsMap,
            .title = scale.title,
            .summary = trace->planes.size() > 1 ? toQt(plane.name).toLower() : QString(),
            .colors = painted(plane.blocks.extent(), colorAt),
            .cell = block,
            .scale = scale,
            .describe = describe};
}

} // namespace

std::shared_ptr<const SurfaceMap> qualityMap(ViewMode mode, const std::shared_ptr<const Appraisal>& appraisal,
                                             Extent block) {
    SurfaceMap map{.mode = mode, .cell = {1, 1}};
    if (mode == ViewMode::BlockPsnrMap && !appraisal->blockErrors.values().empty()) {
        map.cell = block;
        map.colors = heatMap(appraisal->blockErrors, [](float error) {
            return (kColdestPsnr - decibelsOf(error)) / (kColdestPsnr - kHottestPsnr);
        });
        map.scale = {tr("PSNR of each block"), heatRamp(), {"≥ 55 dB", "37.5", "≤ 20 dB"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return toQt(formatPsnr(decibelsOf(appraisal->blockErrors.row(y)[x])));
        };
    } else if (mode == ViewMode::SsimMap && appraisal->ssim) {
        map.summary = QString("SSIM %1").arg(*appraisal->ssim, 0, 'f', 4);
        // The root gives more of the scale to the values just below 1.
        map.colors = heatMap(appraisal->ssimMap,
                             [](float ssim) { return std::sqrt(std::max(0.0F, (1 - ssim) / (1 - kHottestSsim))); });
        map.scale = {"SSIM", heatRamp(), {"1", "0.875", "≤ 0.5"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return QString("SSIM %1").arg(appraisal->ssimMap.row(y)[x], 0, 'f', 4);
        };
    } else if (mode == ViewMode::FlipMap && appraisal->flip) {
        map.summary = QString("FLIP %1").arg(*appraisal->flip, 0, 'f', 4);
        map.colors = heatMap(appraisal->flipMap, [](float flip) { return flip / kHottestFlip; });
        map.scale = {"FLIP", heatRamp(), {"0", "0.25", "≥ 0.5"}};
        map.describe = [appraisal](uint32_t x, uint32_t y) {
            return QString("FLIP %1").arg(appraisal->flipMap.row(y)[x], 0, 'f', 3);
        };
    } else {
        return nullptr;
    }
    return std::make_shared<const SurfaceMap>(std::move(map));
}

std::vector<std::shared_ptr<const SurfaceMap>> fileMaps(ViewMode mode, const std::shared_ptr<const Trace>& trace,
                                                        Extent block) {
    std::vector<std::shared_ptr<const SurfaceMap>> maps;
    if (mode == ViewMode::BitsMap) {
        // All share one scale, so that the uses can be compared.
        const int top = topOfScale(bitsOfBlocks(*trace, std::nullopt));
        maps.push_back(std::make_shared<const SurfaceMap>(bitsMap(*trace, std::nullopt, top, block)));
        for (const BitUse use : {kEndpointBits, kSelectorBits, kPredictionBits})
            maps.push_back(std::make_shared<const SurfaceMap>(bitsMap(*trace, use, top, block)));
    } else if (mode == ViewMode::BlockKindsMap) {
        for (const TracedPlane& plane : trace->planes) {
            if (!plane.kindTitle.empty())
                maps.push_back(std::make_shared<const SurfaceMap>(kindsMap(trace, plane, block)));
        }
    }
    return maps;
}

BlockImage blockMask(Extent blocks, const std::function<uint8_t(size_t)>& value) {
    return painted(blocks, [&](size_t i) { return Rgba{value(i), 0, 0, 255}; });
}

} // namespace texscope
