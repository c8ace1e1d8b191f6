// Writes the source file that defines the tables of fit_tables.h. The rule of each table stands here.

#include "blocks/astc/astc.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/legacy/atc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "transcode/tables/search.h"

#include <cstdlib>
#include <fstream>
#include <future>
#include <iostream>
#include <string>

namespace texscope::fit {
namespace {

Ramp bc1Ramp(unsigned bits) {
    return {1U << bits, 1U << bits, [bits](unsigned first, unsigned second) {
                const uint8_t a = widen(first, bits);
                const uint8_t b = widen(second, bits);
                return std::array<int, 4>{a, bc1::third(a, b), bc1::third(b, a), b};
            }};
}

/// GPUs may err by 3% of the distance between the ends, so near ends are worth a little.
SolidTable bc1Solid(unsigned bits) {
    const Ramp ramp = bc1Ramp(bits);
    return searchSolid(ramp.firstLevels, ramp.secondLevels, true, [&](int value, unsigned first, unsigned second) {
        const auto values = ramp.values(first, second);
        return std::abs(values[1] - value) + std::abs(values[0] - values[3]) * 3 / 100;
    });
}

template <class Blend>
std::array<int, 4> twoBitSteps(uint32_t a, uint32_t b, const Blend& blend) {
    return {blend(a, b, 0), blend(a, b, bc7::weight(1, 2)), blend(a, b, bc7::weight(2, 2)), blend(a, b, 64)};
}

Ramp bc7Ramp(unsigned bits) {
    return {1U << bits, 1U << bits,
            [bits](unsigned first, unsigned second) {
                return twoBitSteps(widen(first, bits), widen(second, bits), bc7::blend);
            },
            5};
}

SolidTable bc7Mode6Solid(unsigned parity) {
    return searchSolid(128, 128, false, [parity](int value, unsigned first, unsigned second) {
        return std::abs(bc7::blend(first * 2 + parity, second * 2 + parity, bc7::weight(5, 4)) - value);
    });
}

CodingTable bc7AlphaCodings() {
    const Ramp ramp = bc7Ramp(8);
    std::vector<Candidate> candidates;
    for (unsigned i = 0; i < 256 * 256; ++i) {
        const auto [a, b, c, d] = ramp.values(i % 256, i / 256);
        candidates.push_back(
            {{static_cast<uint8_t>(i % 256), static_cast<uint8_t>(i / 256)}, {a, b, c, d, a, a, a, a}});
    }
    return tabulateCodings(Spans::All, ramp.outerWeight,
                           [&](const Wanted& wanted) { return bestOf(candidates, wanted); });
}

Ramp astcRamp(unsigned levels) {
    const auto& wide = astc::endpointValues(astc::rangeWithLevels(levels));
    return {levels, levels,
            [&wide](unsigned first, unsigned second) { return twoBitSteps(wide[first], wide[second], astc::blend); }, 8,
            true};
}

/// By base, then multiplier, then table. Eight-bit alpha has no use for a multiplier of zero.
CodingTable eacCodings(bool inElevenBits) {
    std::vector<Candidate> candidates;
    for (unsigned i = 0; i < 256 * 256; ++i) {
        Candidate candidate{{static_cast<uint8_t>(i / 256), static_cast<uint8_t>(i % 256)}, {}};
        const auto scale = eac::Scale::fromBytes(candidate.ends.first, candidate.ends.second);
        if (inElevenBits)
            candidate.values = eac::palette11(scale);
        else
            std::ranges::copy(eac::palette(scale), candidate.values.begin());
        if (inElevenBits || scale.multiplier != 0)
            candidates.push_back(candidate);
    }
    return tabulateCodings(Spans::WithBothInnerSteps, 1, [&](Wanted wanted) {
        for (int& value : wanted.values)
            value = inElevenBits ? (value * eac::kLargest11 + 128) / 255 : value;
        return bestOf(candidates, wanted);
    });
}

/// ATC and PVRTC2 have the same steps. They differ only in channels of fewer than five bits, which ATC lacks.
Ramp eighthsRamp(unsigned firstBits, unsigned secondBits) {
    const auto wide = [](unsigned value, unsigned bits) {
        return bits < 5 ? pvrtc::widenColor(value, bits) : widen(value, bits);
    };
    return {
        1U << firstBits, 1U << secondBits,
        [=](unsigned first, unsigned second) { return atc::steps(wide(first, firstBits), wide(second, secondBits)); },
        5};
}

Ramp pvrtcAlphaRamp() {
    return {8, 8, [](unsigned first, unsigned second) {
                return atc::steps(widen(pvrtc::alpha4(first, pvrtc::End::A, 2), 4),
                                  widen(pvrtc::alpha4(second, pvrtc::End::B, 2), 4));
            }};
}

/// Least squared error over `run` values that count up from each grey. By table, then base.
SolidTable etcGreys(unsigned bits, int run) {
    return searchSolid(8, 1U << bits, false, [=](int grey, unsigned table, unsigned base) {
        int error = 0;
        for (int value = grey; value < grey + run; ++value) {
            int nearest = 255;
            for (const int modifier : etc::kModifiers[table])
                nearest = std::min(nearest, std::abs(clampToByte(widen(base, bits) + modifier) - std::min(value, 255)));
            error += nearest * nearest;
        }
        return error;
    });
}

void append(std::string& text, unsigned number) {
    text += std::to_string(number) + ',';
}

void append(std::string& text, Ends ends) {
    append(text, ends.first);
    append(text, ends.second);
}

void append(std::string& text, const Lines& lines);
void append(std::string& text, const Coding& coding);

template <class T, size_t Size>
void append(std::string& text, const std::array<T, Size>& items) {
    for (const T& item : items)
        append(text, item);
}

void append(std::string& text, const Lines& lines) {
    append(text, lines.errors);
    append(text, lines.ends);
    text += '\n';
}

void append(std::string& text, const Coding& coding) {
    append(text, coding.ends);
    append(text, coding.codes);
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
        define("kBc1Lines5", [] { return searchLines(bc1Ramp(5)); }),
        define("kBc1Lines6", [] { return searchLines(bc1Ramp(6)); }),
        define("kBc1Solid5", [] { return bc1Solid(5); }),
        define("kBc1Solid6", [] { return bc1Solid(6); }),
        define("kNearest5", [] { return searchSolid(bc1Ramp(5), 0); }),
        define("kNearest6", [] { return searchSolid(bc1Ramp(6), 0); }),
        define("kBc4Codings", [] { return tabulateCodings(Spans::WithBothInnerSteps, 1, probeBc4); }),
        define("kBc7Lines", [] { return searchLines(bc7Ramp(7)); }),
        define("kBc7AlphaCodings", bc7AlphaCodings),
        define("kBc7Solid", [] { return searchSolid(bc7Ramp(7), 1); }),
        define("kBc7EvenSolid", [] { return bc7Mode6Solid(0); }),
        define("kBc7OddSolid", [] { return bc7Mode6Solid(1); }),
        define("kAstcLines48", [] { return searchLines(astcRamp(48)); }),
        define("kAstcLines256", [] { return searchLines(astcRamp(256)); }),
        define("kAstcSolid48", [] { return searchSolid(astcRamp(48), 1); }),
        define("kAstcNearest48", [] { return searchSolid(astcRamp(48), 0); }),
        define("kEacAlphaCodings", [] { return eacCodings(false); }),
        define("kEacR11Codings", [] { return eacCodings(true); }),
        define("kAtcLines55", [] { return searchLines(eighthsRamp(5, 5)); }),
        define("kAtcLines56", [] { return searchLines(eighthsRamp(5, 6)); }),
        define("kAtcSolid55", [] { return searchSolid(eighthsRamp(5, 5), 1); }),
        define("kAtcSolid56", [] { return searchSolid(eighthsRamp(5, 6), 1); }),
        define("kPvrtcLines45", [] { return searchLines(eighthsRamp(4, 5)); }),
        define("kPvrtcSolid45", [] { return searchSolid(eighthsRamp(4, 5), 1); }),
        define("kPvrtcSolid44", [] { return searchSolid(eighthsRamp(4, 4), 1); }),
        define("kPvrtcSolid34", [] { return searchSolid(eighthsRamp(3, 4), 1); }),
        define("kPvrtcNearest4", [] { return searchSolid(eighthsRamp(4, 4), 0); }),
        define("kPvrtcSolidAlpha", [] { return searchSolid(pvrtcAlphaRamp(), 1); }),
        define("kPvrtcNearestAlphaA", [] { return searchSolid(pvrtcAlphaRamp(), 0); }),
        define("kPvrtcNearestAlphaB", [] { return searchSolid(pvrtcAlphaRamp(), 3); }),
        define("kEtcGrey5", [] { return etcGreys(5, 1); }),
        define("kEtcGreyRuns4",
               [] {
                   return std::array{etcGreys(4, 1), etcGreys(4, 2), etcGreys(4, 4)};
               }),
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
