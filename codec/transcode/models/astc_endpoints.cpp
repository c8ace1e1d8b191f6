// Each value is rounded on its own to the nearest that the range has. No rounding is revised for the sake of another.
#include "transcode/models/astc_endpoints.h"

#include "blocks/astc/unpacked.h"

namespace texscope::models {
namespace {

/// By range, and then by the wanted value.
using NearestTables = std::array<std::array<uint8_t, 256>, astc::kRanges.size()>;

/// `valuesOf` gives what a range's stored values stand for. Only one that has the wanted value's `keptBits` may serve.
template <class ValuesOf>
NearestTables searchNearest(unsigned fewestLevels, unsigned mostLevels, const ValuesOf& valuesOf, int keptBits = 0) {
    NearestTables tables{};
    for (auto range = astc::rangeWithLevels(fewestLevels); range <= astc::rangeWithLevels(mostLevels); ++range) {
        const Bytes values = Bytes(valuesOf(range)).first(astc::kRanges[range].levels());
        for (int wanted = 0; wanted < 256; ++wanted) {
            const auto nearest = std::ranges::min_element(values, {}, [&](int value) {
                return ((value ^ wanted) & keptBits) != 0 ? INT32_MAX : std::abs(value - wanted);
            });
            tables[range][wanted] = static_cast<uint8_t>(nearest - values.begin());
        }
    }
    return tables;
}

uint8_t nearestStored(astc::RangeIndex range, int value) {
    static const NearestTables tables = searchNearest(6, 256, astc::endpointValues);
    return tables[range][value];
}

/// An offset's value also holds its sign and the top bit of its base, which rounding must not change.
uint8_t nearestStoredOffset(astc::RangeIndex range, int value) {
    static const NearestTables tables = searchNearest(6, 256, astc::endpointValues, 0xC0);
    return tables[range][value];
}

int brightnessOf(Rgba color) {
    return color[kRed] + color[kGreen] + color[kBlue];
}

/// The colours that blue contraction would turn into these, if they fit in bytes.
std::optional<EndpointPair> expanded(EndpointPair colors) {
    for (Rgba& color : colors) {
        for (const unsigned c : {kRed, kGreen}) {
            const int value = 2 * color[c] - color[kBlue];
            if (value < 0 || value > 255)
                return std::nullopt;
            color[c] = static_cast<uint8_t>(value);
        }
    }
    return colors;
}

StoredLine withDecoded(StoredLine line, astc::EndpointMode mode, astc::RangeIndex range) {
    std::array<int, 8> wide{};
    for (size_t i = 0; i < wide.size(); ++i)
        wide[i] = astc::endpointValues(range)[line.values[i]];
    line.decoded = astc::decodeEndpoints(mode, wide);
    return line;
}

/// The first colour as the base. Empty if an offset does not fit, or if their sum would not signal `isContracted`.
std::optional<StoredLine> baseAndOffsets(const EndpointPair& colors, astc::RangeIndex range, bool isContracted) {
    const auto& wide = astc::endpointValues(range);
    StoredLine line;
    int sumOfOffsets = 0;
    for (size_t c = 0; c < 3; ++c) {
        const int topBit = colors[0][c] & 0x80;
        line.values[2 * c] = nearestStored(range, colors[0][c] << 1 & 0xFF);
        const int offset = colors[1][c] - (topBit | wide[line.values[2 * c]] >> 1);
        if (offset < -32 || offset > 31)
            return std::nullopt;
        line.values[2 * c + 1] = nearestStoredOffset(range, topBit | (offset & 63) << 1);
        const int rounded = wide[line.values[2 * c + 1]] >> 1;
        sumOfOffsets += (rounded & 31) - (rounded & 32);
    }
    if ((sumOfOffsets < 0) != isContracted)
        return std::nullopt;
    return withDecoded(line, astc::kRgbOffset, range);
}

} // namespace

// A decoder contracts the colours, and swaps them, if the second that is stored is the darker.
StoredLine directLine(const EndpointPair& wanted, astc::EndpointMode mode, astc::RangeIndex range,
                      Contraction contraction) {
    const std::optional<EndpointPair> toContract = contraction == Contraction::Never ? std::nullopt : expanded(wanted);
    const EndpointPair& colors = toContract ? *toContract : wanted;
    StoredLine line;
    int rise = 0;
    for (size_t c = 0; c < 4; ++c) {
        const uint8_t first = line.values[2 * c] = nearestStored(range, colors[0][c]);
        const uint8_t second = line.values[2 * c + 1] = nearestStored(range, colors[1][c]);
        rise += c != kAlpha ? astc::endpointValues(range)[second] - astc::endpointValues(range)[first] : 0;
    }
    if (toContract && rise == 0)
        return directLine(wanted, mode, range, Contraction::Never);
    line.isReversed = rise < 0;
    if (line.isReversed != toContract.has_value()) {
        for (size_t c = 0; c < 4; ++c)
            std::swap(line.values[2 * c], line.values[2 * c + 1]);
    }
    return withDecoded(line, mode, range);
}

std::optional<StoredLine> offsetLine(const EndpointPair& wanted, astc::RangeIndex range) {
    const auto tryWith = [&](EndpointPair colors, bool isContracted) {
        const bool isReversed = brightnessOf(colors[1]) < brightnessOf(colors[0]);
        if (isReversed != isContracted)
            std::swap(colors[0], colors[1]);
        std::optional<StoredLine> line = baseAndOffsets(colors, range, isContracted);
        if (line)
            line->isReversed = isReversed;
        return line;
    };
    const std::optional<EndpointPair> toContract = expanded(wanted);
    const std::optional<StoredLine> contracted = toContract ? tryWith(*toContract, true) : std::nullopt;
    return contracted ? contracted : tryWith(wanted, false);
}

StoredLine scaledLine(const EndpointPair& wanted, astc::RangeIndex range) {
    StoredLine line{.isReversed = brightnessOf(wanted[1]) < brightnessOf(wanted[0])};
    const Rgba darker = wanted[line.isReversed ? 1 : 0];
    const Rgba brighter = wanted[line.isReversed ? 0 : 1];
    int along = 0;
    int squaredLength = 1;
    for (unsigned c = 0; c < 3; ++c) {
        line.values[c] = nearestStored(range, brighter[c]);
        along += darker[c] * brighter[c];
        squaredLength += brighter[c] * brighter[c];
    }
    line.values[3] = nearestStored(range, std::min((256 * along + squaredLength / 2) / squaredLength, 255));
    return withDecoded(line, astc::kRgbScale, range);
}

uint8_t nearestStoredWeight(astc::RangeIndex range, unsigned weight) {
    static const NearestTables tables = searchNearest(2, 32, astc::weightValues);
    return tables[range][weight];
}

} // namespace texscope::models
