// The merged picture of a Photoshop document: a plane for each colour, then one for each extra channel.
//
// Where the layers are transparent, Photoshop stores the picture as if it lay on white, beside its transparency. That
// matte is undone. An extra channel that the artist added leaves the colour alone, and is how textures get their alpha.
#include "document/reading/field_reader.h"
#include "io/images/readers/psd_sections.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::images {
namespace {

using namespace psd;

constexpr std::string_view kMerged = "its merged picture";

struct Plane {
    ByteBuffer bytes;
    uint32_t depth = 0;
    size_t rowBytes = 0;

    /// From 0 to 1, or light at 32 bits.
    [[nodiscard]] float at(uint32_t x, uint32_t y) const {
        const uint8_t* row = &bytes[y * rowBytes];
        if (depth == 1) // A set bit is ink.
            return bitsOf(row[x / 8], 7 - x % 8, 1) != 0 ? 0 : 1;
        if (depth == 8)
            return static_cast<float>(row[x]) / 255;
        if (depth == 16)
            return static_cast<float>(byteSwap(load<uint16_t>(row + size_t{2} * x)) >> 48) / 65535;
        return std::bit_cast<float>(static_cast<uint32_t>(byteSwap(load<uint32_t>(row + size_t{4} * x)) >> 32));
    }
};

/// PackBits (TIFF 6.0, section 9). Returns whether it fills the row exactly.
bool unpackRow(Bytes packed, MutableBytes row) {
    while (!row.empty() && !packed.empty()) {
        const int code = static_cast<int8_t>(packed[0]); // NOLINT(bugprone-signed-char-misuse): it is a number.
        packed = packed.subspan(1);
        if (code == INT8_MIN)
            continue;
        const size_t count = std::abs(code) + 1;
        const size_t stored = code < 0 ? 1 : count;
        if (stored > packed.size() || count > row.size())
            return false;
        if (code < 0)
            std::ranges::fill(row.first(count), packed[0]);
        else
            std::ranges::copy(packed.first(count), row.begin());
        packed = packed.subspan(stored);
        row = row.subspan(count);
    }
    return row.empty();
}

/// The stored bytes of each row of each channel.
Result<std::vector<Bytes>> findRows(const Sections& sections, size_t rowBytes, bool isPacked) {
    constexpr size_t kBestRatio = 64;
    constexpr uint64_t kCompressionBytes = 2;
    const size_t count = size_t{sections.channels} * sections.extent.height;
    const unsigned lengthBytes = sections.isLarge ? 4 : 2;
    FieldReader lengths(sections.merged, kCompressionBytes, nullptr, std::endian::big);
    ByteRange range{kCompressionBytes + (isPacked ? count * lengthBytes : 0), 0};
    std::vector<Bytes> rows;
    while (rows.size() < count) {
        range = range.following(isPacked ? lengths.number("", lengthBytes).value : rowBytes);
        if (!range.fitsIn(sections.merged.size()))
            return cutShort(kMerged);
        if (range.length * kBestRatio < rowBytes)
            return unreadable(fmt::format("a row of {} is too short for its width", kMerged));
        rows.push_back(clip(sections.merged, range));
    }
    return rows;
}

Result<std::vector<Plane>> readPlanes(const Sections& sections, std::span<const uint32_t> channels) {
    enum Compression : uint8_t { kRaw, kRunLengths };
    const uint64_t compression = FieldReader(sections.merged, 0, nullptr, std::endian::big).number("", 2);
    if (compression > kRunLengths)
        return notRead(fmt::format("{} has compression {}, but only raw and RLE are read", kMerged, compression));
    const uint32_t height = sections.extent.height;
    const size_t rowBytes = divideRoundingUp(sections.extent.width * sections.depth, 8);
    TRY_ASSIGN(const auto rows, findRows(sections, rowBytes, compression == kRunLengths));
    std::vector<Plane> planes;
    for (const uint32_t channel : channels) {
        Plane& plane = planes.emplace_back(Plane{ByteBuffer(rowBytes * height), sections.depth, rowBytes});
        for (uint32_t y = 0; y < height; ++y) {
            const Bytes stored = rows[size_t{channel} * height + y];
            const MutableBytes row = MutableBytes(plane.bytes).subspan(y * rowBytes, rowBytes);
            if (compression == kRaw)
                std::ranges::copy(stored, row.begin());
            else if (!unpackRow(stored, row))
                return unreadable(fmt::format("the runs of row {} of channel {} do not fit it", y, channel));
        }
    }
    return planes;
}

/// The transparency, or else the first extra channel that is no spot colour.
std::optional<uint32_t> alphaChannelOf(const Sections& sections) {
    for (uint32_t extra = 0; sections.colorChannels() + extra < sections.channels; ++extra) {
        if (sections.hasTransparency || extra >= sections.isSpot.size() || !sections.isSpot[extra])
            return sections.colorChannels() + extra;
    }
    return std::nullopt;
}

/// On white, no colour is darker than the white that shows through. Some other programs store no matte, and break this.
bool liesOnWhite(std::span<const Plane> colors, const Plane& alpha, Extent extent) {
    constexpr float kRounding = 2.5F / 255;
    for (const Plane& color : colors) {
        for (uint32_t y = 0; y < extent.height; ++y) {
            for (uint32_t x = 0; x < extent.width; ++x) {
                const float opacity = alpha.at(x, y);
                if (opacity > 0 && opacity < 1 && color.at(x, y) < 1 - opacity - kRounding)
                    return false;
            }
        }
    }
    return true;
}

FloatTexel colorAt(const Sections& sections, std::span<const Plane> planes, uint32_t x, uint32_t y) {
    const float first = planes[0].at(x, y);
    if (sections.mode == kRgb)
        return {first, planes[kGreen].at(x, y), planes[kBlue].at(x, y), 1};
    if (sections.mode != kIndexed)
        return {first, first, first, 1};
    const uint8_t index = toByte(first);
    const auto entry = [&](size_t channel) {
        return static_cast<float>(sections.palette[channel * 256 + index]) / 255;
    };
    return {entry(kRed), entry(kGreen), entry(kBlue), sections.transparentIndex == index ? 0.0F : 1.0F};
}

/// Nothing is left of the colour of a wholly transparent texel, so that stays white.
FloatTexel withoutMatte(FloatTexel texel) {
    const float opacity = texel[kAlpha];
    for (unsigned c = 0; c < kAlpha && opacity > 0 && opacity < 1; ++c)
        texel[c] = std::max(texel[c] - (1 - opacity), 0.0F) / opacity;
    return texel;
}

} // namespace

Result<Source> readPsd(Bytes file) {
    TRY_ASSIGN(const auto sections, readSections(file));
    std::vector<uint32_t> channels = {kRed, kGreen, kBlue};
    channels.resize(sections.colorChannels());
    const std::optional<uint32_t> alphaChannel = alphaChannelOf(sections);
    if (alphaChannel)
        channels.push_back(*alphaChannel);
    TRY_ASSIGN(const auto planes, readPlanes(sections, channels));

    const Extent extent = sections.extent;
    const std::span<const Plane> colors = std::span(planes).first(sections.colorChannels());
    const bool hasMatte = alphaChannel && sections.hasTransparency && liesOnWhite(colors, planes.back(), extent);
    const bool holdsLight = sections.depth == 32;
    Canvas canvas(extent, holdsLight);
    for (uint32_t y = 0; y < extent.height; ++y) {
        for (uint32_t x = 0; x < extent.width; ++x) {
            FloatTexel texel = colorAt(sections, colors, x, y);
            if (alphaChannel)
                texel[kAlpha] = planes.back().at(x, y);
            canvas.set(x, y, hasMatte ? withoutMatte(texel) : texel);
        }
    }
    Notes notes;
    if (!holdsLight) {
        noteProfile(sections.profile, notes);
        noteRounding(sections.depth, notes);
    }
    if (alphaChannel && !sections.hasTransparency)
        notes.emplace_back(kExtraChannelNote);
    if (sections.channels > channels.size())
        notes.emplace_back("its further channels are ignored");
    return std::move(canvas).finish(std::move(notes));
}

} // namespace texscope::images
