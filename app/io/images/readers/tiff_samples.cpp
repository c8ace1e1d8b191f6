#include "io/images/readers/tiff_samples.h"

#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace texscope::images {
namespace {

/// libtiff puts samples of 16, 24 and 32 bits in the machine's order. Others stay packed from the top bit down.
uint32_t integerAt(const uint8_t* row, size_t index, uint32_t bits) {
    if (bits % 8 == 0) {
        const uint8_t* first = row + index * (bits / 8);
        uint32_t value = 0;
        for (uint32_t i = 0; i < bits / 8; ++i)
            value |= uint32_t{first[i]} << 8 * i;
        return value;
    }
    const size_t endBit = (index + 1) * bits;
    uint64_t window = 0;
    for (size_t byte = index * bits / 8; byte < (endBit + 7) / 8; ++byte)
        window = window << 8 | row[byte];
    return bitsOf(window, static_cast<unsigned>((8 - endBit % 8) % 8), bits);
}

/// Photoshop's float of 24 bits: a sign, 7 bits of exponent and 16 of mantissa (TIFF Technical Note 3).
float floatOf24Bits(uint32_t bits) {
    constexpr int kBias = 63;
    const auto exponent = static_cast<int>(bitsOf(bits, 16, 7));
    const float fraction = static_cast<float>(bitsOf(bits, 0, 16)) / 65536;
    const float size = exponent == 127 ? (fraction == 0 ? INFINITY : NAN)
                       : exponent == 0 ? std::ldexp(fraction, 1 - kBias)
                                       : std::ldexp(1 + fraction, exponent - kBias);
    return bits >> 23 != 0 ? -size : size;
}

Status checkNumbers(const TiffSamples& samples, uint16_t format) {
    if (format == SAMPLEFORMAT_INT)
        return notRead("a TIFF of signed integers is not read, since nothing says which of them are black and white");
    const uint32_t bits = samples.bits;
    const bool isRead = samples.isFloat
                            ? bits == 16 || bits == 24 || bits == 32 || bits == 64
                            : (format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID) && bits >= 1 && bits <= 32;
    if (!isRead || (samples.photometric == PHOTOMETRIC_PALETTE && (samples.isFloat || bits > 16)))
        return notRead(fmt::format("a TIFF with {} bits of sample format {} is not read", bits, format));
    return {};
}

/// The first extra sample that is declared as alpha. Photoshop declares an alpha channel that is not the layers'
/// transparency as unspecified, so failing that it is the first extra sample of any kind.
void findAlpha(const TiffFile& file, TiffSamples& samples) {
    if (samples.count == samples.colors)
        return;
    samples.alpha = samples.colors;
    samples.alphaKind = EXTRASAMPLE_UNSPECIFIED;
    uint16_t count = 0;
    const uint16_t* kinds = nullptr;
    TIFFGetField(file.handle(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    for (uint32_t extra = 0; extra < count && count <= samples.count - samples.colors; ++extra) {
        if (kinds[extra] == EXTRASAMPLE_ASSOCALPHA || kinds[extra] == EXTRASAMPLE_UNASSALPHA) {
            samples.alpha = samples.count - count + extra;
            samples.alphaKind = kinds[extra];
            return;
        }
    }
}

Status readPalette(const TiffFile& file, TiffSamples& samples) {
    const uint16_t* red = nullptr;
    const uint16_t* green = nullptr;
    const uint16_t* blue = nullptr;
    if (TIFFGetField(file.handle(), TIFFTAG_COLORMAP, &red, &green, &blue) == 0)
        return unreadable("its texels are indices, but it has no palette");
    const size_t entries = size_t{1} << samples.bits;
    // The entries have 16 bits, but some old writers store bytes in them.
    const uint16_t largest = std::max({*std::max_element(red, red + entries), *std::max_element(green, green + entries),
                                       *std::max_element(blue, blue + entries)});
    // Others shift a byte up without repeating it, which rounding would take for one less.
    const auto isShifted = [&](const uint16_t* values) {
        return std::all_of(values, values + entries, [](uint16_t value) { return value % 256 == 0; });
    };
    const float white = largest <= 255                                          ? 255.0F
                        : isShifted(red) && isShifted(green) && isShifted(blue) ? 65280.0F
                                                                                : 65535.0F;
    const auto scaled = [&](uint16_t value) { return static_cast<float>(value) / white; };
    for (size_t i = 0; i < entries; ++i)
        samples.palette.push_back({scaled(red[i]), scaled(green[i]), scaled(blue[i]), 1});
    return {};
}

} // namespace

std::vector<uint32_t> TiffSamples::used() const {
    std::vector<uint32_t> places = {0, 1, 2, 3};
    places.resize(colors);
    if (alpha)
        places.push_back(*alpha);
    return places;
}

float TiffSamples::valueAt(const uint8_t* row, size_t index) const {
    if (!isFloat)
        return static_cast<float>(integerAt(row, index, bits)) / static_cast<float>((uint64_t{1} << bits) - 1);
    if (bits == 64)
        return static_cast<float>(load<double>(row + index * sizeof(double)));
    const uint32_t stored = integerAt(row, index, bits);
    return bits == 32   ? std::bit_cast<float>(stored)
           : bits == 24 ? floatOf24Bits(stored)
                        : floatOfHalf(static_cast<uint16_t>(stored));
}

FloatTexel TiffSamples::texelOf(const Values& values) const {
    const float opacity = alpha ? values[colors] : 1;
    switch (photometric) {
    case PHOTOMETRIC_MINISBLACK:
        return {values[0], values[0], values[0], opacity};
    case PHOTOMETRIC_MINISWHITE:
        return {1 - values[0], 1 - values[0], 1 - values[0], opacity};
    case PHOTOMETRIC_PALETTE: {
        const FloatTexel& entry = palette[std::lround(values[0] * static_cast<float>(palette.size() - 1))];
        return {entry[kRed], entry[kGreen], entry[kBlue], opacity};
    }
    case PHOTOMETRIC_SEPARATED: {
        const float paper = 1 - values[3];
        return {(1 - values[0]) * paper, (1 - values[1]) * paper, (1 - values[2]) * paper, opacity};
    }
    default:
        return {values[0], values[1], values[2], opacity};
    }
}

Result<TiffSamples> describeSamples(const TiffFile& file, uint16_t photometric) {
    const auto format = file.field<uint16_t>(TIFFTAG_SAMPLEFORMAT);
    TiffSamples samples{.photometric = photometric,
                        .count = file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL),
                        .bits = file.field<uint16_t>(TIFFTAG_BITSPERSAMPLE),
                        .isFloat = format == SAMPLEFORMAT_IEEEFP,
                        .colors = photometric == PHOTOMETRIC_SEPARATED ? 4U
                                  : photometric == PHOTOMETRIC_RGB     ? 3U
                                                                       : 1U};
    TRY(checkNumbers(samples, format));
    if (photometric == PHOTOMETRIC_SEPARATED && file.field<uint16_t>(TIFFTAG_INKSET) == INKSET_MULTIINK)
        return notRead("a TIFF of other inks than CMYK is not read");
    if (samples.count < samples.colors)
        return unreadable(
            fmt::format("its colour needs {} samples, but a texel has {}", samples.colors, samples.count));
    findAlpha(file, samples);
    TRY(photometric == PHOTOMETRIC_PALETTE ? readPalette(file, samples) : Status());
    return samples;
}

} // namespace texscope::images
