// The measures that look at neighbouring texels or make a map, and so need the whole decoded image.
//
// The image is first lined up with the reference: each channel moves to where the reference has it, and those that are
// not compared take the reference's values. No measure then needs to know of formats or layouts.
#include "quality/appraisal.h"

#include "blocks/decoding/decode.h"
#include "quality/normal_map.h"
#include "quality/perceptual.h"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace texscope {
namespace {

constexpr uint32_t kRowsPerStrip = 32;
constexpr size_t kHistogramBins = 256;

Status lineUp(Image& image, const Image& reference, const Pairing& pairing, Progress& progress) {
    const Swizzle sources = pairing.sources();
    if (sources == kNoSwizzle && pairing.mixing.isPlain())
        return {};
    return forEachStrip(image.height(), kRowsPerStrip, progress, [&](RowRange rows) {
        for (size_t i = size_t{rows.first} * image.width(); i < size_t{rows.end()} * image.width(); ++i) {
            const Rgba ours =
                pairing.mixing.mixesChannels() ? pairing.mixing.restore(image.values()[i]) : image.values()[i];
            for (unsigned c = 0; c < 4; ++c)
                image.values()[i][c] = sources[c] != kZero ? ours[sources[c]] : reference.values()[i][c];
        }
    });
}

/// Luma if red, green and blue are all compared, and otherwise the first channel that is.
std::array<float, 4> lumaWeightsFor(Swizzle sources) {
    std::array<float, 4> weights{};
    if (sources[kRed] != kZero && sources[kGreen] != kZero && sources[kBlue] != kZero) {
        for (unsigned c = 0; c < 3; ++c)
            weights[c] = static_cast<float>(kLumaWeights[c]);
        return weights;
    }
    unsigned first = kRed;
    while (first < kAlpha && sources[first] == kZero)
        ++first;
    weights[first] = 1;
    return weights;
}

/// Fills the errors of the blocks and the histogram. A strip is one row of blocks.
Status surveyErrors(Appraisal& result, const Image& image, const Image& reference, Extent block, Swizzle sources,
                    Progress& progress) {
    const auto channels = static_cast<float>(std::max<ptrdiff_t>(1, 4 - std::ranges::count(sources, kZero)));
    result.blockErrors = FloatPlane(image.extent().inCellsOf(block), 0);
    result.histogram.assign(kHistogramBins, 0);
    std::mutex mutex;
    return forEachStrip(image.height(), block.height, progress, [&](RowRange rows) {
        std::array<uint32_t, kHistogramBins> counts{};
        std::vector<int> squaresOfColumn(image.width());
        for (uint32_t y = rows.first; y < rows.end(); ++y) {
            for (uint32_t x = 0; x < image.width(); ++x) {
                int largest = 0;
                for (unsigned c = 0; c < 4; ++c) {
                    const int error = std::abs(image.row(y)[x][c] - reference.row(y)[x][c]);
                    squaresOfColumn[x] += error * error;
                    largest = std::max(largest, error);
                }
                ++counts[largest];
            }
        }
        const std::span<float> blockErrors = result.blockErrors.row(rows.first / block.height);
        for (uint32_t blockX = 0; blockX < blockErrors.size(); ++blockX) {
            const uint32_t left = blockX * block.width;
            const uint32_t width = std::min(block.width, image.width() - left);
            const int squares = std::reduce(&squaresOfColumn[left], &squaresOfColumn[left] + width);
            blockErrors[blockX] = static_cast<float>(squares) / (static_cast<float>(width * rows.count) * channels);
        }
        const std::lock_guard lock(mutex);
        std::ranges::transform(result.histogram, counts, result.histogram.begin(), std::plus{});
    });
}

Status measureAngles(Appraisal& result, const Image& image, const Reference& reference, Swizzle sources,
                     Progress& progress) {
    const ChannelLayout layout = reference.isAsStored ? ChannelLayout{reference.layout.swizzle} : ChannelLayout{};
    const Swizzle compared = chained(sources, layout.swizzle);
    if (compared[kRed] >= kZero || compared[kGreen] >= kZero)
        return {};
    std::vector<double> sums(image.height());
    std::vector<double> largest(image.height());
    const bool hasZ = compared[kBlue] < kZero;
    TRY(forEachStrip(image.height(), 1, progress, [&](RowRange row) {
        const uint32_t y = row.first;
        for (uint32_t x = 0; x < image.width(); ++x) {
            const double angle =
                degreesBetween(layout.restore(image.row(y)[x]), layout.restore(reference.image->row(y)[x]), hasZ);
            sums[y] += angle;
            largest[y] = std::max(largest[y], angle);
        }
    }));
    result.meanAngle = std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(image.extent().area());
    result.largestAngle = std::ranges::max(largest);
    return {};
}

/// These measures are defined on bytes, so HDR is tone-mapped, as its reference is.
Result<Image> decodeForAppraisal(const TranscodedSurface& transcoded, const Reference& reference, Progress& progress) {
    if (!reference.light)
        return sampleAll(transcoded, progress);
    TRY_ASSIGN(const FloatImage light, decodeFloats(transcoded.blocks, progress));
    return toneMapped(light);
}

} // namespace

Result<Appraisal> appraise(const TranscodedSurface& transcoded, const ChannelMap& channels, const Reference& reference,
                           Extent block, const Measures& measures, Progress& progress) {
    Appraisal result;
    if (measures == Measures{})
        return result;
    return guardMemory([&]() -> Result<Appraisal> {
        TRY_ASSIGN(Image image, decodeForAppraisal(transcoded, reference, progress));
        const Pairing pairing = reference.pairing(channels);
        const Swizzle sources = pairing.sources();
        const Image& expected = *reference.image;
        TRY(lineUp(image, expected, pairing, progress));
        if (measures.survey)
            TRY(surveyErrors(result, image, expected, block, sources, progress));
        if (measures.angle)
            TRY(measureAngles(result, image, reference, sources, progress));
        if (measures.ssim && std::min(expected.width(), expected.height()) >= kSsimWindow) {
            FloatPlane* map = measures.ssimMap ? &result.ssimMap : nullptr;
            TRY_ASSIGN(result.ssim, meanSsim(image, expected, lumaWeightsFor(sources), map, progress));
        }
        if (measures.flip) {
            FloatPlane* map = measures.flipMap ? &result.flipMap : nullptr;
            TRY_ASSIGN(result.flip, meanFlip(image, expected, map, progress));
        }
        return std::move(result);
    });
}

} // namespace texscope
