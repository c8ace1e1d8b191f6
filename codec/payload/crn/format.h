#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

/// CRN holds GPU blocks as Huffman-coded indices into codebooks of endpoints and of selectors, which crunch calls
/// palettes. It has no specification. docs/crn.md describes what the decoders of Binomial's crunch 1.04 and of Unity's
/// fork do, and the sections named in this folder are those of that page.
///
/// A block has one or two planes of eight bytes, such as the alpha and the colour of BC3. Each plane takes one endpoint
/// and one selector entry, from the codebooks of its side: colour or alpha.
///
///     codebooks.cpp     reads what the levels share, and tells the two bitstreams apart
///     binomial_level.h  turns the symbols of a level into indices, in Binomial's bitstream
///     unity_level.h     does the same in Unity's
///     level.cpp         joins the entries that the indices name into blocks
namespace texscope::crn {

/// The two incompatible bitstreams that share the CRN header.
enum class Bitstream : uint8_t { Binomial, Unity };

enum class ColorKind : uint8_t {
    None,
    Dxt,
    EtcHalves, ///< Each half of a block has an endpoint.
    EtcWhole,  ///< One endpoint a block: ETC1S.
};

/// A value of the header's format field.
struct Format {
    std::string_view name;
    const BlockFormat* blocks; ///< Null for DXT3, which has a number but no bitstream.
    ColorKind color;
    uint8_t alphaPlanes; ///< They are stored before the colour plane.
    ChannelLayout layout{};

    [[nodiscard]] bool isEtc() const { return color == ColorKind::EtcHalves || color == ColorKind::EtcWhole; }
    [[nodiscard]] unsigned planes() const { return alphaPlanes + (color == ColorKind::None ? 0U : 1U); }
};

enum Side : uint8_t { kColorSide, kAlphaSide };

[[nodiscard]] inline Side sideOfPlane(const Format& format, unsigned plane) {
    return plane < format.alphaPlanes ? kAlphaSide : kColorSide;
}

/// How many values a selector can take.
[[nodiscard]] constexpr uint32_t selectorValues(Side side) {
    return side == kColorSide ? 4 : 8;
}

/// A symbol of the selector codebook is two digits in this base, which each change one texel of the previous entry:
/// by a signed difference in Binomial's bitstream, and by an XOR in Unity's.
[[nodiscard]] constexpr uint32_t selectorRadix(Bitstream bitstream, Side side) {
    return bitstream == Bitstream::Binomial ? 2 * selectorValues(side) - 1 : selectorValues(side);
}

[[nodiscard]] constexpr uint32_t selectorAlphabet(Bitstream bitstream, Side side) {
    return selectorRadix(bitstream, side) * selectorRadix(bitstream, side);
}

/// Null for a number that names no format.
[[nodiscard]] const Format* findFormat(uint64_t number);

} // namespace texscope::crn
