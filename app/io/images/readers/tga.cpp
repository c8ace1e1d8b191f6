// TGA, by Truevision's specification of version 2.0, whose field numbers the comments use.
//
// A texel may have bits beside its colour, and the file says twice whether they are alpha: by the attribute bits of the
// descriptor (field 5.6), and by the attributes type of the extension area (field 24). The second outranks the first.
#include "core/text.h"
#include "document/reading/field_reader.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::images {
namespace {

constexpr uint64_t kHeaderBytes = 18;
constexpr uint64_t kLongestRun = 128;

enum ImageType : uint8_t { kIndexed = 1, kTrueColor = 2, kGrey = 3, kRunLengthFlag = 8 };
enum Descriptor : uint8_t { kAttributeBits = 0x0F, kRightToLeft = 0x10, kTopDown = 0x20, kInterleaving = 0xC0 };
enum class Attributes : uint8_t { Unused, Alpha, PremultipliedAlpha };

struct Header {
    uint32_t idBytes = 0;
    uint32_t paletteType = 0;
    uint32_t type = 0; ///< Without `kRunLengthFlag`.
    bool hasRuns = false;
    uint32_t firstIndex = 0;
    uint32_t entries = 0;
    uint32_t entryBits = 0;
    Extent extent;
    uint32_t bits = 0;
    uint32_t descriptor = 0;

    [[nodiscard]] uint32_t texelBytes() const { return divideRoundingUp(bits, 8); }
    /// Of a colour, whether that is a texel or an entry of the palette.
    [[nodiscard]] uint32_t colorBits() const { return type == kIndexed ? entryBits : bits; }
};

Header readHeader(Bytes file) {
    FieldReader reader(file, 0, nullptr);
    const auto next = [&](unsigned bytes) { return reader.number("", bytes).u32(); };
    Header header;
    header.idBytes = next(1);
    header.paletteType = next(1);
    const uint32_t type = next(1);
    header.type = type & ~uint32_t{kRunLengthFlag};
    header.hasRuns = (type & kRunLengthFlag) != 0;
    header.firstIndex = next(2);
    header.entries = next(2);
    header.entryBits = next(1);
    next(4); // The place on the screen.
    header.extent.width = next(2);
    header.extent.height = next(2);
    header.bits = next(1);
    header.descriptor = next(1);
    return header;
}

Status checkHeader(const Header& header) {
    const auto isColorDepth = [](uint32_t bits) { return bits == 15 || bits == 16 || bits == 24 || bits == 32; };
    if (header.type < kIndexed || header.type > kGrey || header.paletteType > 1)
        return unreadable("its header is not that of a TGA file");
    if (header.type == kIndexed && (header.paletteType == 0 || header.entries == 0))
        return unreadable("its texels are indices, but it has no palette");
    if (header.type == kIndexed && !isColorDepth(header.entryBits))
        return notRead(fmt::format("a TGA palette of {} bits an entry is not read", header.entryBits));
    if (header.type == kTrueColor ? !isColorDepth(header.bits) : header.bits != 8 && header.bits != 16)
        return notRead(fmt::format("a TGA of type {} with {} bits a texel is not read", header.type, header.bits));
    if ((header.descriptor & kInterleaving) != 0)
        return notRead("a TGA with interleaved rows is not read");
    return checkSize(header.extent.width, header.extent.height);
}

/// The attributes type, if the footer (fields 28 to 32) points to an extension area.
std::optional<uint8_t> attributesTypeOf(Bytes file) {
    constexpr std::string_view kSignature("TRUEVISION-XFILE.\0", 18);
    constexpr uint64_t kFooterBytes = 26;
    constexpr uint64_t kAreaBytes = 495;
    if (file.size() < kHeaderBytes + kFooterBytes || !asText(file).ends_with(kSignature))
        return std::nullopt;
    const ByteRange area{load<uint32_t>(file.last(kFooterBytes).data()), kAreaBytes};
    if (area.offset < kHeaderBytes || !area.fitsIn(file.size()) || load<uint16_t>(&file[area.offset]) < kAreaBytes)
        return std::nullopt;
    return file[area.end() - 1];
}

Attributes attributesOf(const Header& header, Bytes file) {
    constexpr uint8_t kUsefulAlpha = 3;
    constexpr uint8_t kPremultipliedAlpha = 4;
    const std::optional<uint8_t> type = attributesTypeOf(file);
    if (type == kPremultipliedAlpha)
        return Attributes::PremultipliedAlpha;
    if (type == kUsefulAlpha)
        return Attributes::Alpha;
    if (type && *type < kUsefulAlpha)
        return Attributes::Unused;
    return (header.descriptor & kAttributeBits) != 0 ? Attributes::Alpha : Attributes::Unused;
}

/// The bits beside the colour become alpha, for now.
Rgba colorOf(const uint8_t* stored, uint32_t bits) {
    if (bits >= 24)
        return {stored[2], stored[1], stored[0], bits == 32 ? stored[3] : uint8_t{255}};
    const auto word = load<uint16_t>(stored);
    const bool isOpaque = bits == 15 || bitsOf(word, 15, 1) != 0;
    return {widen(bitsOf(word, 10, 5), 5), widen(bitsOf(word, 5, 5), 5), widen(bitsOf(word, 0, 5), 5),
            static_cast<uint8_t>(isOpaque ? 255 : 0)};
}

/// Empty for an index that the palette lacks.
std::optional<Rgba> texelOf(const uint8_t* stored, const Header& header, Bytes palette) {
    if (header.type == kTrueColor)
        return colorOf(stored, header.bits);
    if (header.type == kGrey)
        return Rgba{stored[0], stored[0], stored[0], header.bits == 16 ? stored[1] : uint8_t{255}};
    const uint32_t index = header.bits == 16 ? load<uint16_t>(stored) : stored[0];
    if (index < header.firstIndex || index - header.firstIndex >= header.entries)
        return std::nullopt;
    return colorOf(&palette[size_t{index - header.firstIndex} * divideRoundingUp(header.entryBits, 8)],
                   header.entryBits);
}

/// In stored order. A packet may cross the end of a row, as version 1 allowed.
Status readTexels(Bytes data, const Header& header, Bytes palette, std::span<Rgba> texels) {
    const size_t texelBytes = header.texelBytes();
    while (!texels.empty()) {
        size_t count = texels.size();
        bool isRun = false;
        if (header.hasRuns && !data.empty()) {
            count = data[0] % kLongestRun + 1;
            isRun = data[0] >= kLongestRun;
            data = data.subspan(1);
        }
        const size_t bytes = isRun ? texelBytes : count * texelBytes;
        if (bytes > data.size())
            return cutShort("its texels");
        if (count > texels.size())
            return unreadable("its last run passes the end of the picture");
        for (size_t i = 0; i < count; ++i) {
            const std::optional<Rgba> texel = texelOf(&data[isRun ? 0 : i * texelBytes], header, palette);
            if (!texel)
                return unreadable("a texel's index is outside its palette");
            texels[i] = *texel;
        }
        data = data.subspan(bytes);
        texels = texels.subspan(count);
    }
    return {};
}

void settleAlpha(Image& image, const Header& header, Attributes attributes, Notes& notes) {
    const auto hasOnly = [&](uint8_t alpha) {
        return std::ranges::all_of(image.values(), [&](const Rgba& texel) { return texel[kAlpha] == alpha; });
    };
    const bool isBlank = hasOnly(0);
    // Writers count no attribute bits for a palette's alpha, and count the spare bit of 16 without ever setting it.
    bool isAlpha = attributes != Attributes::Unused;
    if (header.type == kIndexed && header.entryBits == 32)
        isAlpha = !isBlank;
    else if (header.type != kGrey && header.colorBits() == 16)
        isAlpha = isAlpha && !isBlank;
    if (isAlpha)
        return;
    if (!isBlank && !hasOnly(255))
        notes.emplace_back(
            "its texels have a further channel, which is ignored because the file does not call it alpha");
    for (Rgba& texel : image.values())
        texel[kAlpha] = 255;
}

} // namespace

bool looksLikeTga(Bytes head) {
    const Header header = readHeader(head);
    const bool hasStrayPalette = header.paletteType == 0 && (header.firstIndex != 0 || header.entries != 0);
    return head.size() >= kHeaderBytes && checkHeader(header) && !hasStrayPalette;
}

Result<Source> readTga(Bytes file) {
    if (file.size() < kHeaderBytes)
        return cutShort("its header");
    const Header header = readHeader(file);
    TRY(checkHeader(header));
    const ByteRange palette{kHeaderBytes + header.idBytes,
                            uint64_t{header.paletteType} * header.entries * divideRoundingUp(header.entryBits, 8)};
    if (!palette.fitsIn(file.size()))
        return cutShort("its palette");
    const Bytes data = file.subspan(palette.end());
    if (header.extent.area() > data.size() / header.texelBytes() * (header.hasRuns ? kLongestRun : 1))
        return cutShort("its texels");

    Image image(header.extent);
    TRY(readTexels(data, header, clip(file, palette), image.values()));
    const Attributes attributes = attributesOf(header, file);
    Notes notes;
    settleAlpha(image, header, attributes, notes);
    if ((header.descriptor & (kRightToLeft | kTopDown)) != kTopDown)
        image = image.mirrored((header.descriptor & kRightToLeft) != 0, (header.descriptor & kTopDown) == 0);
    Source source = sourceOf(std::move(image), std::move(notes));
    if (attributes == Attributes::PremultipliedAlpha)
        markPremultiplied(source);
    return source;
}

} // namespace texscope::images
