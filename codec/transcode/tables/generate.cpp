// The program that writes the definitions of the tables in fit_tables.h, which the build compiles into the library.
//
// This file has the rule of each table: how the target decodes a pair of endpoints, what counts as error, and in which
// order candidates are tried. No specification covers transcodes from ETC1S, so the rules are those that reproduce the
// output of Basis Universal 2.5.

#include "blocks/astc/astc.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/legacy/atc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "transcode/tables/search.h"

#include <climits>
#include <cstdlib>
#include <fstream>
#include <future>
#include <iostream>
#include <string>

namespace texscope::fit {
namespace {

// The `extremeImportance` of each family of targets. BC1, BC4 and EAC count every selector once.
constexpr int kPlainImportance = 1;
constexpr int kBc7ExtremeImportance = 5;
constexpr int kAstcExtremeImportance = 8;
constexpr int kAtcExtremeImportance = 5;

LineFormat bc1Line(unsigned bits) {
    const auto decode = [bits](Endpoints stored) {
        const uint8_t first = widen(stored.first, bits);
        const uint8_t second = widen(stored.second, bits);
        return std::array<int, 4>{first, bc1::third(first, second), bc1::third(second, first), second};
    };
    return {.firstCount = 1U << bits, .secondCount = 1U << bits, .decode = decode};
}

/// A GPU's BC1 blend may be off by a share of the distance between the endpoints, so that share counts as error.
SolidTable bc1Solid(unsigned bits) {
    constexpr int kGpuTolerancePercent = 3;
    const LineFormat line = bc1Line(bits);
    const auto costOf = [&](int value, Endpoints stored) {
        const std::array<int, 4> decoded = line.decode(stored);
        const int distance = std::abs(decoded[0] - decoded[3]);
        return std::abs(decoded[kSolidSelector] - value) + distance * kGpuTolerancePercent / 100;
    };
    return searchSolid(allEndpointPairs(line.firstCount, line.secondCount, SearchOrder::SecondOutermost), costOf);
}

/// BC7 and ASTC have the same weights for two bits, 0, 21, 43 and 64, but round their blends differently.
template <class BlendFunction>
std::array<int, 4> twoBitBlends(uint32_t first, uint32_t second, const BlendFunction& blend) {
    std::array<int, 4> values{};
    for (unsigned selector = 0; selector < 4; ++selector)
        values[selector] = blend(first, second, bc7::weight(selector, 2));
    return values;
}

/// Mode 5 has endpoints of seven bits for colour, and of eight for alpha.
LineFormat bc7Line(unsigned bits) {
    const auto decode = [bits](Endpoints stored) {
        return twoBitBlends(widen(stored.first, bits), widen(stored.second, bits), bc7::blend);
    };
    return {.firstCount = 1U << bits,
            .secondCount = 1U << bits,
            .decode = decode,
            .extremeImportance = kBc7ExtremeImportance};
}

/// An endpoint of mode 6 has seven bits, with the parity bit below them.
SolidTable bc7Mode6Solid(unsigned parity) {
    const auto costOf = [parity](int value, Endpoints stored) {
        const uint32_t weight = bc7::weight(kMode6SolidSelector, 4);
        return std::abs(bc7::blend(stored.first * 2 + parity, stored.second * 2 + parity, weight) - value);
    };
    return searchSolid(allEndpointPairs(128, 128, SearchOrder::FirstOutermost), costOf);
}

ChannelTable bc7AlphaFits() {
    const LineFormat line = bc7Line(8);
    std::vector<Candidate> candidates;
    for (const Endpoints pair : allEndpointPairs(line.firstCount, line.secondCount, SearchOrder::SecondOutermost)) {
        const std::array<int, 4> values = line.decode(pair);
        // The spare half of the palette repeats entry 0, which wins every tie with it.
        Candidate candidate{.endpoints = pair};
        candidate.palette.fill(values[0]);
        std::ranges::copy(values, candidate.palette.begin());
        candidates.push_back(candidate);
    }
    return searchChannels(SearchedRanges::All, line.extremeImportance,
                          [&](const Goal& goal) { return bestOf(candidates, goal); });
}

LineFormat astcLine(unsigned endpointCount) {
    const auto& widened = astc::endpointValues(astc::rangeWithLevels(endpointCount));
    const auto decode = [&widened](Endpoints stored) {
        return twoBitBlends(widened[stored.first], widened[stored.second], astc::blend);
    };
    return {.firstCount = endpointCount,
            .secondCount = endpointCount,
            .decode = decode,
            .extremeImportance = kAstcExtremeImportance,
            .scalesErrors = true};
}

ChannelTable bc4Fits() {
    return searchChannels(SearchedRanges::ThoseWithBothInnerSelectors, kPlainImportance, searchBc4Locally);
}

/// The first two bytes of every EAC block: by base, then multiplier, then table.
std::vector<Endpoints> allEacHeaders() {
    return allEndpointPairs(256, 256, SearchOrder::FirstOutermost);
}

ChannelTable eacAlphaFits() {
    std::vector<Candidate> candidates;
    for (const Endpoints header : allEacHeaders()) {
        const auto scale = eac::Scale::fromBytes(header.first, header.second);
        // In eight bits, a multiplier of zero would give all selectors the same value.
        if (scale.multiplier == 0)
            continue;
        Candidate candidate{.endpoints = header};
        std::ranges::copy(eac::palette(scale), candidate.palette.begin());
        candidates.push_back(candidate);
    }
    return searchChannels(SearchedRanges::ThoseWithBothInnerSelectors, kPlainImportance,
                          [&](const Goal& goal) { return bestOf(candidates, goal); });
}

ChannelTable eacR11Fits() {
    std::vector<Candidate> candidates;
    for (const Endpoints header : allEacHeaders()) {
        const auto scale = eac::Scale::fromBytes(header.first, header.second);
        candidates.push_back({.endpoints = header, .palette = eac::palette11(scale)});
    }
    return searchChannels(SearchedRanges::ThoseWithBothInnerSelectors, kPlainImportance, [&](Goal goal) {
        for (int& value : goal.values)
            value = (value * eac::kLargest11 + 128) / 255;
        return bestOf(candidates, goal);
    });
}

/// ATC and PVRTC2 both blend at 3/8 and 5/8. They differ only in channels of fewer than five bits, which ATC lacks.
LineFormat eighthsLine(unsigned firstBits, unsigned secondBits) {
    const auto widened = [](unsigned value, unsigned bits) {
        return bits < 5 ? pvrtc::widenColor(value, bits) : widen(value, bits);
    };
    const auto decode = [=](Endpoints stored) {
        return atc::line(widened(stored.first, firstBits), widened(stored.second, secondBits));
    };
    return {.firstCount = 1U << firstBits,
            .secondCount = 1U << secondBits,
            .decode = decode,
            .extremeImportance = kAtcExtremeImportance};
}

/// A translucent PVRTC2 endpoint stores three bits of alpha.
LineFormat pvrtcAlphaLine() {
    const auto decode = [](Endpoints stored) {
        return atc::line(widen(pvrtc::alpha4(stored.first, pvrtc::End::A, 2), 4),
                         widen(pvrtc::alpha4(stored.second, pvrtc::End::B, 2), 4));
    };
    return {.firstCount = 8, .secondCount = 8, .decode = decode};
}

/// The squared error of the `runLength` values from `firstValue` up, when each takes its nearest modifier.
int errorOfRun(int firstValue, int runLength, int widenedBase, unsigned table) {
    int error = 0;
    for (int i = 0; i < runLength; ++i) {
        const int value = std::min(firstValue + i, 255);
        int nearest = 255;
        for (const int modifier : etc::kModifiers[table])
            nearest = std::min(nearest, std::abs(clampToByte(widenedBase + modifier) - value));
        error += nearest * nearest;
    }
    return error;
}

EtcGreyTable etcGreys(unsigned baseBits, int runLength) {
    EtcGreyTable greys{};
    for (int value = 0; value < 256; ++value) {
        int leastError = INT_MAX;
        for (unsigned table = 0; table < kIntensityTableCount; ++table) {
            for (unsigned base = 0; base < 1U << baseBits; ++base) {
                if (const int error = errorOfRun(value, runLength, widen(base, baseBits), table); error < leastError) {
                    leastError = error;
                    greys[value] = {.table = static_cast<uint8_t>(table), .base = static_cast<uint8_t>(base)};
                }
            }
        }
    }
    return greys;
}

std::array<EtcGreyTable, 3> etcGreyRuns() {
    return {etcGreys(4, 1), etcGreys(4, 2), etcGreys(4, 4)};
}

// A table is written as one flat list of numbers, since C++ lets the inner braces of an aggregate be left out.

void append(std::string& text, unsigned number) {
    text += std::to_string(number) + ',';
}

void append(std::string& text, Endpoints endpoints) {
    append(text, endpoints.first);
    append(text, endpoints.second);
}

void append(std::string& text, EtcGrey grey) {
    append(text, grey.table);
    append(text, grey.base);
}

void append(std::string& text, const LineFits& fits);
void append(std::string& text, const ChannelFit& channel);

template <class T, size_t Size>
void append(std::string& text, const std::array<T, Size>& items) {
    for (const T& item : items)
        append(text, item);
}

void append(std::string& text, const LineFits& fits) {
    append(text, fits.errors);
    append(text, fits.endpoints);
    text += '\n';
}

void append(std::string& text, const ChannelFit& channel) {
    append(text, channel.endpoints);
    append(text, channel.storedSelectors);
    text += '\n';
}

/// Starts one table's search on a thread of its own, and yields its definition.
template <class Search>
std::future<std::string> define(const std::string& name, Search search) {
    return std::async(std::launch::async, [=] {
        std::string text = "decltype(" + name + ") " + name + " = {";
        append(text, search());
        return text + "};\n";
    });
}

std::string allDefinitions() {
    std::array definitions = {
        define("kBc1Lines5", [] { return searchLines(bc1Line(5)); }),
        define("kBc1Lines6", [] { return searchLines(bc1Line(6)); }),
        define("kBc1Solid5", [] { return bc1Solid(5); }),
        define("kBc1Solid6", [] { return bc1Solid(6); }),
        define("kNearest5", [] { return searchSolid(bc1Line(5), 0); }),
        define("kNearest6", [] { return searchSolid(bc1Line(6), 0); }),
        define("kBc4Fits", bc4Fits),
        define("kBc7Lines", [] { return searchLines(bc7Line(7)); }),
        define("kBc7AlphaFits", bc7AlphaFits),
        define("kBc7Solid", [] { return searchSolid(bc7Line(7), kSolidSelector); }),
        define("kBc7EvenSolid", [] { return bc7Mode6Solid(0); }),
        define("kBc7OddSolid", [] { return bc7Mode6Solid(1); }),
        define("kAstcLines48", [] { return searchLines(astcLine(48)); }),
        define("kAstcLines256", [] { return searchLines(astcLine(256)); }),
        define("kAstcSolid48", [] { return searchSolid(astcLine(48), kSolidSelector); }),
        define("kAstcNearest48", [] { return searchSolid(astcLine(48), 0); }),
        define("kEacAlphaFits", eacAlphaFits),
        define("kEacR11Fits", eacR11Fits),
        define("kAtcLines55", [] { return searchLines(eighthsLine(5, 5)); }),
        define("kAtcLines56", [] { return searchLines(eighthsLine(5, 6)); }),
        define("kAtcSolid55", [] { return searchSolid(eighthsLine(5, 5), kSolidSelector); }),
        define("kAtcSolid56", [] { return searchSolid(eighthsLine(5, 6), kSolidSelector); }),
        define("kPvrtcLines45", [] { return searchLines(eighthsLine(4, 5)); }),
        define("kPvrtcSolid45", [] { return searchSolid(eighthsLine(4, 5), kSolidSelector); }),
        define("kPvrtcSolid44", [] { return searchSolid(eighthsLine(4, 4), kSolidSelector); }),
        define("kPvrtcSolid34", [] { return searchSolid(eighthsLine(3, 4), kSolidSelector); }),
        define("kPvrtcNearest4", [] { return searchSolid(eighthsLine(4, 4), 0); }),
        define("kPvrtcSolidAlpha", [] { return searchSolid(pvrtcAlphaLine(), kSolidSelector); }),
        define("kPvrtcNearestAlphaA", [] { return searchSolid(pvrtcAlphaLine(), 0); }),
        define("kPvrtcNearestAlphaB", [] { return searchSolid(pvrtcAlphaLine(), 3); }),
        define("kEtcGrey5", [] { return etcGreys(5, 1); }),
        define("kEtcGreyRuns4", etcGreyRuns),
    };
    std::string text = "#include \"transcode/tables/fit_tables.h\"\nnamespace texscope::fit {\n";
    for (auto& definition : definitions)
        text += definition.get();
    return text + "}\n";
}

} // namespace
} // namespace texscope::fit

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: texscope-fit-tables OUT.cpp\n";
        return 2;
    }
    const std::string text = texscope::fit::allDefinitions();
    std::ofstream out(argv[1], std::ios::binary);
    out << text << std::flush;
    return out ? 0 : 1;
}
