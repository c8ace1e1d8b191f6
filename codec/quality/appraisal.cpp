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

/// Moves each channel to where the reference has it. One that is not compared gets the reference's values.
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

std::array<float, 4> lumaWeightsFor(Swizzle sources) {
    std::array<float, 4> weights{};
    if (std::count(sources.begin(), sources.begin() + 3, kZero) == 0)
        std::ranges::transform(kLumaWeights, weights.begin(), [](double weight) { return static_cast<float>(weight); });
    else
        weights[static_cast<size_t>(
            std::find_if(sources.begin(), sources.end() - 1, [](uint8_t s) { return s != kZero; }) - sources.begin())] =
            1;
    return weights;
}

Status survey(Appraisal& result, const Image& image, const Image& reference, Extent block, Swizzle sources,
              Progress& progress) {
    const auto channels = static_cast<float>(std::max<ptrdiff_t>(1, 4 - std::ranges::count(sources, kZero)));
    result.blockErrors = FloatPlane(image.extent().inCellsOf(block), 0);
    result.histogram.assign(256, 0);
    std::mutex mutex;
    return forEachStrip(image.height(), block.height, progress, [&](RowRange rows) {
        std::array<uint32_t, 256> counts{};
        std::vector<int> columns(image.width());
        for (uint32_t y = rows.first; y < rows.end(); ++y) {
            for (uint32_t x = 0; x < image.width(); ++x) {
                int largest = 0;
                for (unsigned c = 0; c < 4; ++c) {
                    const int error = std::abs(image.row(y)[x][c] - reference.row(y)[x][c]);
                    columns[x] += error * error;
                    largest = std::max(largest, error);
                }
                ++counts[largest];
            }
        }
        for (uint32_t x = 0; float& error : result.blockErrors.row(rows.first / block.height)) {
            const uint32_t width = std::min(block.width, image.width() - x);
            error = static_cast<float>(std::reduce(&columns[x], &columns[x] + width)) /
                    (static_cast<float>(width * rows.count) * channels);
            x += width;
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
    Status status = forEachStrip(image.height(), 1, progress, [&](RowRange row) {
        for (uint32_t x = 0; x < image.width(); ++x) {
            const double angle =
                degreesBetween(layout.restore(image.row(row.first)[x]),
                               layout.restore(reference.image->row(row.first)[x]), compared[kBlue] < kZero);
            sums[row.first] += angle;
            largest[row.first] = std::max(largest[row.first], angle);
        }
    });
    result.meanAngle = std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(image.extent().area());
    result.largestAngle = std::ranges::max(largest);
    return status;
}

Result<Image> toneMappedDecode(const BlockView& blocks, Progress& progress) {
    const auto light = decodeFloats(blocks, progress);
    if (!light)
        return light.failure();
    return toneMapped(*light);
}

Status keep(std::optional<double>& figure, const Result<double>& measured) {
    if (!measured)
        return measured.failure();
    figure = *measured;
    return {};
}

} // namespace

Result<Appraisal> appraise(const TranscodedSurface& transcoded, const ChannelMap& channels, const Reference& reference,
                           Extent block, const Measures& measures, Progress& progress) {
    Appraisal result;
    if (measures == Measures{})
        return result;
    return guardMemory([&]() -> Result<Appraisal> {
        auto image = reference.light ? toneMappedDecode(transcoded.blocks, progress) : sampleAll(transcoded, progress);
        if (!image)
            return image.failure();
        const Pairing pairing = reference.pairing(channels);
        const Image& theirs = *reference.image;
        Status status = lineUp(*image, theirs, pairing, progress);
        if (status && measures.survey)
            status = survey(result, *image, theirs, block, pairing.sources(), progress);
        if (status && measures.angle)
            status = measureAngles(result, *image, reference, pairing.sources(), progress);
        if (status && measures.ssim && std::min(theirs.width(), theirs.height()) >= kSsimWindow)
            status = keep(result.ssim, meanSsim(*image, theirs, lumaWeightsFor(pairing.sources()),
                                                measures.ssimMap ? &result.ssimMap : nullptr, progress));
        if (status && measures.flip)
            status =
                keep(result.flip, meanFlip(*image, theirs, measures.flipMap ? &result.flipMap : nullptr, progress));
        if (!status)
            return status.failure();
        return std::move(result);
    });
}

} // namespace texscope
