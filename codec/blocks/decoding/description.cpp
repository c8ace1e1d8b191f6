#include "blocks/description.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

#include <fmt/core.h>

namespace texscope::describe {
namespace {

std::string codes(uint64_t packed, unsigned bits, bool byColumns = false) {
    BlockValues values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = static_cast<uint8_t>(bitsOf(packed, byColumns ? eac::selectorShift(i) : i * bits, bits));
    return perTexel(values);
}

std::string color565(uint64_t word) {
    return fmt::format("RGB565 {} {} {}", bitsOf(word, 11, 5), bitsOf(word, 5, 6), bitsOf(word, 0, 5));
}

std::string color555(uint64_t word) {
    return fmt::format("RGB555 {} {} {}", bitsOf(word, 10, 5), bitsOf(word, 5, 5), bitsOf(word, 0, 5));
}

} // namespace

std::string numbers(Bytes values) {
    return perTexel(values, values.size());
}

std::string perTexel(Bytes values, size_t width) {
    std::string text;
    for (size_t i = 0; i < values.size(); ++i)
        text += fmt::format("{}{}", i == 0 ? "" : i % width == 0 ? "\n" : " ", values[i]);
    return text;
}

BlockFields joined(std::string_view firstName, BlockFields first, std::string_view secondName,
                   const BlockFields& second) {
    const size_t ofFirst = first.size();
    first.insert(first.end(), second.begin(), second.end());
    for (size_t i = 0; i < first.size(); ++i)
        first[i].name = fmt::format("{} ▸ {}", i < ofFirst ? firstName : secondName, first[i].name);
    return first;
}

BlockFields bc1(const BlockFormat& /*format*/, Bytes block) {
    const auto word = load<uint64_t>(block.data());
    return {{"First", color565(word)},
            {"Second", color565(word >> 16)},
            {"Order", bitsOf(word, 0, 16) > bitsOf(word, 16, 16) ? "four colours" : "three colours, in BC1"},
            {"Codes", codes(word >> 32, 2)}};
}

BlockFields bc4(const BlockFormat& /*format*/, Bytes block) {
    return {{"Ends", numbers(block.first(2))}, {"Codes", codes(load<uint64_t>(block.data()) >> 16, 3)}};
}

BlockFields explicitAlpha(const BlockFormat& /*format*/, Bytes block) {
    return {{"Values", codes(load<uint64_t>(block.data()), 4)}};
}

BlockFields bc7(const BlockFormat& /*format*/, Bytes block) {
    const std::optional<bc7::Block> unpacked = bc7::unpack(load<Bits128>(block.data()));
    if (!unpacked)
        return {{"Mode", "reserved"}};
    const bc7::Mode& mode = bc7::kModes[unpacked->mode];
    BlockFields fields = {
        {"Mode", fmt::format("{}: {} bits of colour, {} of alpha", unpacked->mode, mode.colorBits, mode.alphaBits)}};
    if (mode.subsets > 1)
        fields.push_back({fmt::format("Partition {}", unpacked->partition),
                          perTexel(bc7::partition(mode.subsets, unpacked->partition).subsetOf)});
    if (mode.rotationBits != 0)
        fields.push_back(
            {"Rotation", fmt::format("{}, index selection {}", unpacked->rotation, unpacked->indexSelection)});
    for (unsigned s = 0; s < mode.subsets; ++s) {
        const auto end = [&](size_t e) {
            return numbers(Bytes(unpacked->endpoints[s][e]).first(mode.alphaBits != 0 ? 4 : 3));
        };
        fields.push_back({fmt::format("Endpoints {}", s), end(0) + " to " + end(1)});
        if (mode.parity != bc7::Parity::None)
            fields.push_back(
                {"Parity", numbers(Bytes(unpacked->parity[s]).first(mode.parity == bc7::Parity::PerSubset ? 1 : 2))});
    }
    fields.push_back({"Indices", perTexel(unpacked->indices[0])});
    if (mode.indexBits[1] != 0)
        fields.push_back({"Second indices", perTexel(unpacked->indices[1])});
    return fields;
}

BlockFields etc(const BlockFormat& format, Bytes block) {
    const uint64_t word = byteSwap(load<uint64_t>(block.data()));
    const bool differential = bitsOf(word, 33, 1) != 0 || &format == &kEtc2PunchThroughFormat;
    BlockValues codeOfTexel;
    for (unsigned i = 0; i < 16; ++i)
        codeOfTexel[i] =
            static_cast<uint8_t>(bitsOf(word, 16 + transposed(i), 1) << 1 | bitsOf(word, transposed(i), 1));
    std::array<std::array<uint8_t, 3>, 2> base{};
    for (unsigned c = 0; c < 3; ++c) {
        base[0][c] = static_cast<uint8_t>(block[c] >> (differential ? 3 : 4));
        base[1][c] = static_cast<uint8_t>(differential ? base[0][c] + (block[c] & 3) - (block[c] & 4) : block[c] & 15);
        if (base[1][c] > 31 && c == kBlue)
            return {{"Mode", "planar"}};
        if (base[1][c] > 31)
            return {{"Mode", c == kRed ? "T" : "H"}, {"Codes", perTexel(codeOfTexel)}};
    }
    return {{"Mode", differential ? "differential, RGB555" : "individual, RGB444"},
            {"Halves", bitsOf(word, 32, 1) != 0 ? "one above the other" : "side by side"},
            {"First", fmt::format("{}, table {}", numbers(base[0]), bitsOf(word, 37, 3))},
            {"Second", fmt::format("{}, table {}", numbers(base[1]), bitsOf(word, 34, 3))},
            {"Codes", perTexel(codeOfTexel)}};
}

BlockFields eac(const BlockFormat& /*format*/, Bytes block) {
    return {{"Scale", fmt::format("base {}, multiplier {}, table {}", block[0], block[1] >> 4, block[1] & 15)},
            {"Codes", codes(byteSwap(load<uint64_t>(block.data())), 3, true)}};
}

BlockFields atc(const BlockFormat& /*format*/, Bytes block) {
    const auto word = load<uint64_t>(block.data());
    return {{"Mode", bitsOf(word, 15, 1) != 0 ? "with black" : "line"},
            {"First", color555(word)},
            {"Second", color565(word >> 16)},
            {"Codes", codes(word >> 32, 2)}};
}

BlockFields fxt1(const BlockFormat& /*format*/, Bytes block) {
    const auto bits = load<Bits128>(block.data());
    const uint64_t mode = bits.from(125);
    if (mode < 2)
        return {{"Mode", "CC_HI"},
                {"First", color555(bits.from(96))},
                {"Second", color555(bits.from(111))},
                {"Left codes", codes(bits.low, 3)},
                {"Right codes", codes(bits.from(48), 3)}};
    BlockFields fields = {{"Mode", mode == 2 ? "CC_CHROMA" : mode == 3 ? "CC_ALPHA" : "CC_MIXED"}};
    for (unsigned i = 0; i < (mode == 3 ? 3 : 4); ++i)
        fields.push_back({fmt::format("Colour {}", i), color555(bits.from(64 + 15 * i))});
    fields.insert(fields.end(), {{"Left codes", codes(bits.low, 2)}, {"Right codes", codes(bits.low >> 32, 2)}});
    return fields;
}

BlockFields pvrtc(const BlockFormat& /*format*/, Bytes block) {
    const auto word = load<uint64_t>(block.data());
    return {{"Colour A", fmt::format("0x{:04X}, flag {}", bitsOf(word, 33, 14), bitsOf(word, 47, 1))},
            {"Colour B", fmt::format("0x{:04X}, {}", bitsOf(word, 48, 15), word >> 63 != 0 ? "opaque" : "translucent")},
            {"Mode", std::to_string(bitsOf(word, 32, 1))},
            {"Modulation", codes(word, 2)}};
}

} // namespace texscope::describe
