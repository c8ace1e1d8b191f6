// ASTC's HDR endpoint modes 7 and 11 (section "HDR Endpoint Decoding").
//
// Both store the largest channel of the second endpoint, the major one, and all else as differences from it. A few bits
// choose a bit mode, which trades the precision of all fields for the reach of the differences. Each field has its low
// bits in a fixed place, and the bit mode says to which fields the six or seven spare bits go.

#include "blocks/astc/hdr_endpoints.h"

#include "core/assertion.h"

#include <algorithm>
#include <string_view>

namespace texscope::astc {
namespace {

constexpr int kEndpointBits = 12;

struct BitMode {
    int majorBits;
    /// For each spare bit, the letter of its field and its place there in hex.
    std::string_view destinations;
};

/// The table "ASTC HDR mode 7 endpoint bit mode".
constexpr std::string_view kScaleFields = "rgbs";
constexpr std::array<BitMode, 6> kScaleBitModes = {{{11, "r9 r8 r7 rA r6 s6 s5"},
                                                    {11, "r8 g5 r7 b5 r6 rA r9"},
                                                    {10, "r9 r8 r7 r6 s7 s6 s5"},
                                                    {9, "r8 g5 r7 b5 r6 s6 s5"},
                                                    {8, "g6 g5 b6 b5 r6 r7 s5"},
                                                    {7, "g6 g5 b6 b5 r6 s6 s5"}}};

/// The table "ASTC HDR mode 11 endpoint bit mode". Its b₀ and d₀ are b and d here, and its b₁ and d₁ are B and D.
constexpr std::string_view kRgbFields = "acbBdD";
constexpr std::array<BitMode, 8> kRgbBitModes = {{{9, "b6 B6 d6 D6 d5 D5"},
                                                  {9, "b6 B6 b7 B7 d5 D5"},
                                                  {10, "a9 c6 d6 D6 d5 D5"},
                                                  {10, "b6 B6 a9 c6 d5 D5"},
                                                  {11, "b6 B6 b7 B7 a9 aA"},
                                                  {11, "a9 aA c7 c6 d5 D5"},
                                                  {12, "b6 B6 aB c6 a9 aA"},
                                                  {12, "a9 aA aB c6 d5 D5"}}};

/// A bit mode, parsed.
struct Scatter {
    std::array<uint8_t, 7> fieldOf{};
    std::array<uint8_t, 7> placeOf{};
    std::array<uint8_t, 6> spareBitsOfField{};
    int shift = 0;
};

template <size_t Count>
constexpr std::array<Scatter, Count> parse(const std::array<BitMode, Count>& modes, std::string_view fields) {
    std::array<Scatter, Count> scatters{};
    for (size_t mode = 0; mode < Count; ++mode) {
        const std::string_view text = modes[mode].destinations;
        Scatter& scatter = scatters[mode];
        scatter.shift = kEndpointBits - modes[mode].majorBits;
        for (size_t i = 0; 3 * i < text.size(); ++i) {
            scatter.fieldOf[i] = static_cast<uint8_t>(fields.find(text[3 * i]));
            scatter.placeOf[i] = static_cast<uint8_t>(std::string_view("0123456789AB").find(text[3 * i + 1]));
            ++scatter.spareBitsOfField[scatter.fieldOf[i]];
        }
    }
    return scatters;
}

constexpr auto kScaleScatters = parse(kScaleBitModes, kScaleFields);
constexpr auto kRgbScatters = parse(kRgbBitModes, kRgbFields);

int bitOf(uint8_t value, unsigned place) {
    return value >> place & 1;
}

void addSpareBits(std::span<int> fields, std::span<const int> spareBits, const Scatter& scatter) {
    for (size_t i = 0; i < spareBits.size(); ++i)
        fields[scatter.fieldOf[i]] |= spareBits[i] << scatter.placeOf[i];
}

/// Scales to 12 bits, and moves the major channel from red to its own place.
HdrEndpoints finished(HdrEndpoints endpoints, const Scatter& scatter, int major) {
    for (std::array<int, 3>& endpoint : endpoints) {
        for (int& value : endpoint)
            value = std::clamp(value * (1 << scatter.shift), 0, (1 << kEndpointBits) - 1);
        std::swap(endpoint[0], endpoint[major]);
    }
    return endpoints;
}

HdrEndpoints decodeRgbScale(Bytes v) {
    // Four bits name the major channel and the bit mode. Each 3 in their upper half passes the choice on to the lower.
    const int upper = bitOf(v[2], 7) << 1 | bitOf(v[1], 7);
    const int lower = v[0] >> 6;
    const bool hasDifferences = upper != 3 || lower != 3;
    const int major = !hasDifferences ? 0 : upper != 3 ? upper : lower;
    const Scatter& scatter = kScaleScatters[!hasDifferences ? 5 : upper != 3 ? lower : 4];

    std::array fields = {v[0] & 63, v[1] & 31, v[2] & 31, v[3] & 31};
    const std::array spareBits = {bitOf(v[1], 6), bitOf(v[1], 5), bitOf(v[2], 6), bitOf(v[2], 5),
                                  bitOf(v[3], 7), bitOf(v[3], 6), bitOf(v[3], 5)};
    addSpareBits(fields, spareBits, scatter);
    auto [red, green, blue, scale] = fields;
    if (hasDifferences) {
        green = red - green;
        blue = red - blue;
    }
    return finished({{{red - scale, green - scale, blue - scale}, {red, green, blue}}}, scatter, major);
}

HdrEndpoints decodeRgb(Bytes v) {
    const int major = bitOf(v[5], 7) << 1 | bitOf(v[4], 7);
    // Without a major channel, the values are the top bits of the endpoints themselves.
    if (major == 3)
        return {{{v[0] << 4, v[2] << 4, (v[4] & 127) << 5}, {v[1] << 4, v[3] << 4, (v[5] & 127) << 5}}};
    const Scatter& scatter = kRgbScatters[bitOf(v[3], 7) << 2 | bitOf(v[2], 7) << 1 | bitOf(v[1], 7)];

    std::array fields = {v[0] | bitOf(v[1], 6) << 8, v[1] & 63, v[2] & 63, v[3] & 63, v[4] & 31, v[5] & 31};
    const std::array spareBits = {bitOf(v[2], 6), bitOf(v[3], 6), bitOf(v[4], 6),
                                  bitOf(v[5], 6), bitOf(v[4], 5), bitOf(v[5], 5)};
    addSpareBits(fields, spareBits, scatter);
    const auto [a, c, b0, b1, storedD0, storedD1] = fields;
    // Only the last two fields have a sign, which is their top bit.
    const int sign = 16 << scatter.spareBitsOfField.back();
    const int d0 = (storedD0 ^ sign) - sign;
    const int d1 = (storedD1 ^ sign) - sign;
    return finished({{{a - c, a - b0 - c - d0, a - b1 - c - d1}, {a, a - b0, a - b1}}}, scatter, major);
}

} // namespace

HdrEndpoints decodeHdrEndpoints(unsigned mode, Bytes values) {
    ASSERT((mode == kHdrRgbScale && values.size() == 4) || (mode == kHdrRgb && values.size() == 6));
    return mode == kHdrRgbScale ? decodeRgbScale(values) : decodeRgb(values);
}

// Section "Weight Application". Of 16 bits, the top five are the exponent. Three straight pieces bend the other eleven,
// so that equal steps give nearly equal ratios.
int halfOfHdrEndpoint(int value) {
    const int wide = value << (16 - kEndpointBits);
    const int mantissa = wide & 0x7FF;
    const int bent = std::max({3 * mantissa, 4 * mantissa - 512, 5 * mantissa - 2048});
    return (wide >> 11 << 10) + (bent >> 3);
}

} // namespace texscope::astc
