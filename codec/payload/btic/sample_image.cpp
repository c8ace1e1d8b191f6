// Raw images (section "Scanline and Block Filtering"). As in PNG, each sample is stored as its difference from a
// prediction, which is made from its neighbours on the left and above. A level begins with its filter bytes, which name
// the predictor of each cell: a row, or 8×8 texels. The differences follow, as they are or in VLI Pack.

#include "core/finding_code.h"
#include "payload/btic/colors.h"
#include "payload/btic/image.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::btic {
namespace {

enum Predictor : uint8_t { kNone, kLeft, kUp, kAverage, kPaeth, kLinear, kPredictors };

/// Hadamard, DCT and RDCT, which the specification lists as possible filters of 8×8 texels.
constexpr uint8_t kFirstTransform = 16;
constexpr uint8_t kLastTransform = 18;

using Samples = std::vector<uint16_t>;

/// How the samples of one level are laid out.
struct Level {
    Level(const Header& header, uint32_t level)
        : extent(header.extentAt(level)), channels(header.channels()), bytes(header.sampleBytes()),
          isSigned(header.isSigned()), cell(header.filter == kSquareFilter ? Extent{8, 8} : Extent{extent.width, 1}),
          hasFilters(header.filter != kNoFilter) {}

    [[nodiscard]] size_t rowSamples() const { return size_t{extent.width} * channels; }
    [[nodiscard]] size_t samples() const { return rowSamples() * extent.height; }
    [[nodiscard]] size_t filters() const { return hasFilters ? extent.inCellsOf(cell).area() : 0; }
    [[nodiscard]] size_t filterOf(size_t i) const {
        const size_t x = i % rowSamples() / channels;
        const size_t y = i / rowSamples();
        return y / cell.height * extent.inCellsOf(cell).width + x / cell.width;
    }
    [[nodiscard]] int numberOf(uint16_t sample) const { return isSigned ? static_cast<int16_t>(sample) : sample; }
    [[nodiscard]] uint16_t wrapped(int value) const { return static_cast<uint16_t>(bytes == 1 ? value & 255 : value); }
    /// The smallest difference that wraps to the same.
    [[nodiscard]] int nearest(int difference) const {
        return bytes == 1 ? static_cast<int8_t>(difference) : static_cast<int16_t>(difference);
    }

    /// What lies outside the image is 0.
    [[nodiscard]] int predict(const Samples& known, size_t i, uint8_t predictor) const {
        const bool hasLeft = i % rowSamples() >= channels;
        const bool hasUp = i >= rowSamples();
        const int left = hasLeft ? numberOf(known[i - channels]) : 0;
        const int up = hasUp ? numberOf(known[i - rowSamples()]) : 0;
        const int corner = hasLeft && hasUp ? numberOf(known[i - rowSamples() - channels]) : 0;
        const int linear = left + up - corner;
        const int paeth = std::min({left, up, corner},
                                   [linear](int a, int b) { return std::abs(a - linear) < std::abs(b - linear); });
        return std::array{0, left, up, (left + up) >> 1, paeth, linear}[predictor];
    }

    Extent extent;
    size_t channels;
    size_t bytes;
    bool isSigned;
    Extent cell;
    bool hasFilters;
};

void transform(Samples& samples, const Header& header, const Level& level, Triple (*convert)(const Header&, Triple)) {
    if (level.channels < 3)
        return;
    for (size_t i = 0; i + level.channels <= samples.size(); i += level.channels) {
        const Triple result = convert(
            header, {level.numberOf(samples[i]), level.numberOf(samples[i + 1]), level.numberOf(samples[i + 2])});
        for (size_t c = 0; c < 3; ++c)
            samples[i + c] = level.wrapped(result[c]);
    }
}

Samples samplesOf(Bytes bytes, size_t size, std::endian order) {
    Samples samples(bytes.size() / size);
    const size_t high = order == std::endian::big ? 0 : 1;
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i] = static_cast<uint16_t>(size == 1 ? bytes[i] : bytes[2 * i + high] << 8 | bytes[2 * i + 1 - high]);
    return samples;
}

void append(ByteBuffer& out, const Samples& samples, size_t size, std::endian order) {
    for (const uint16_t sample : samples) {
        for (size_t i = 0; i < size; ++i)
            out.push_back(static_cast<uint8_t>(sample >> 8 * (order == std::endian::big ? size - 1 - i : i)));
    }
}

/// For each cell, the predictor whose differences have the smallest sum.
ByteBuffer chooseFilters(const Samples& samples, const Level& level) {
    if (!level.hasFilters)
        return {};
    std::vector<std::array<uint64_t, kPredictors>> costs(level.filters());
    for (size_t i = 0; i < samples.size(); ++i) {
        for (uint8_t predictor = 0; predictor < kPredictors; ++predictor)
            costs[level.filterOf(i)][predictor] +=
                std::abs(level.nearest(samples[i] - level.predict(samples, i, predictor)));
    }
    ByteBuffer filters;
    for (const auto& cost : costs)
        filters.push_back(static_cast<uint8_t>(std::ranges::min_element(cost) - cost.begin()));
    return filters;
}

StreamFault unknownFilter(const Header& header, uint8_t filter) {
    if (header.filter == kSquareFilter && filter >= kFirstTransform && filter <= kLastTransform)
        return {FindingCode::Codec,
                fmt::format("filter {} is a transform that the specification names but does not define", filter)};
    return {FindingCode::InvalidCode, fmt::format("filter {} does not exist", filter)};
}

} // namespace

DecodedImage decodeSamples(const Header& header, Bytes data, const CommandVisitor& visit) {
    DecodedImage image;
    Unpacker unpacker(data, {}, {}, visit);
    for (uint32_t index = 0; index < header.levels() && !image.fault; ++index) {
        const Level level(header, index);
        const Bytes filters = unpacker.takeBytes(level.filters());
        Samples samples;
        if (!header.isPacked())
            samples = samplesOf(unpacker.takeBytes(level.samples() * level.bytes), level.bytes, std::endian::big);
        // Without packing this reads nothing more, and reports whether the data ended early.
        image.fault = unpacker.unpack(samples, level.samples() - samples.size());
        for (size_t i = 0; i < samples.size(); ++i) {
            const uint8_t predictor = level.hasFilters ? filters[level.filterOf(i)] : uint8_t{kNone};
            if (predictor >= kPredictors) {
                image.fault = unknownFilter(header, predictor);
                samples.resize(i);
                break;
            }
            samples[i] = level.wrapped(samples[i] + level.predict(samples, i, predictor));
        }
        // A fault can leave part of a texel.
        samples.resize(samples.size() / level.channels * level.channels);
        transform(samples, header, level, toRgb);
        append(image.bytes, samples, level.bytes, std::endian::little);
    }
    return image;
}

Packed encodeSamples(const Header& header, Bytes levels) {
    Packed packed;
    for (uint32_t index = 0; index < header.levels(); ++index) {
        const Level level(header, index);
        Samples samples = samplesOf(levels.subspan(header.offsetOf(index), level.samples() * level.bytes), level.bytes,
                                    std::endian::little);
        transform(samples, header, level, fromRgb);
        const ByteBuffer filters = chooseFilters(samples, level);
        packed.commands.insert(packed.commands.end(), filters.begin(), filters.end());
        // Backwards, so that each prediction still sees the samples before it.
        for (size_t i = samples.size(); i-- > 0;) {
            const int prediction = level.hasFilters ? level.predict(samples, i, filters[level.filterOf(i)]) : 0;
            samples[i] = static_cast<uint16_t>(level.nearest(samples[i] - prediction));
        }
        if (header.isPacked())
            pack<uint16_t>(samples, 0, {.unitsInRow = level.rowSamples()}, packed);
        else
            append(packed.commands, samples, level.bytes, std::endian::big);
    }
    return packed;
}

} // namespace texscope::btic
