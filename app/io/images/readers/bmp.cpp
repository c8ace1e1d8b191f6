// BMP, by the Windows API's BITMAPCOREHEADER, BITMAPINFOHEADER and their successors, and its "Bitmap Compression".
// Qt's reader leaves the rows that a file lacks unset, and shifts fields of under eight bits where it should scale
// them.
#include "document/reading/field_reader.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::images {
namespace {

enum Compression : uint8_t { kRgb, kRle8, kRle4, kBitFields, kAlphaBitFields = 6 };
enum HeaderSize : uint8_t { kCoreHeader = 12, kInfoHeader = 40, kV3Header = 56, kOs2Header = 64, kV5Header = 124 };

constexpr uint64_t kFileHeaderBytes = 14;

struct Header {
    uint64_t size = 0;
    uint64_t texelsAt = 0;
    Extent extent;
    bool isTopDown = false;
    uint32_t bits = 0;
    uint32_t compression = kRgb;
    std::array<uint32_t, 4> masks{};
    std::vector<Rgba> palette;

    [[nodiscard]] bool hasRuns() const { return compression == kRle8 || compression == kRle4; }
    [[nodiscard]] uint64_t rowBytes() const { return (uint64_t{extent.width} * bits + 31) / 32 * 4; }
};

Status checkCoding(const Header& header) {
    const uint32_t bits = header.bits;
    const bool hasMasks = header.compression == kBitFields || header.compression == kAlphaBitFields;
    const bool isRead = header.compression == kRgb    ? bits == 24 || (std::has_single_bit(bits) && bits <= 32)
                        : header.compression == kRle8 ? bits == 8
                        : header.compression == kRle4 ? bits == 4
                                                      : hasMasks && (bits == 16 || bits == 32);
    if (!isRead)
        return notRead(fmt::format("a BMP of {} bits with compression {} is not read", bits, header.compression));
    return {};
}

/// The masks follow an info header, and lie at the same place inside the later ones.
void readMasks(Bytes file, Header& header) {
    FieldReader reader(file, kFileHeaderBytes + kInfoHeader, nullptr);
    for (uint32_t& mask : header.masks)
        mask = reader.number("", 4).u32();
    if (header.compression != kAlphaBitFields && (header.size < kV3Header || header.size == kOs2Header))
        header.masks[kAlpha] = 0;
    if (header.compression != kRgb)
        return;
    // Without bit fields the colour has its fixed place, but a later header may still name the top byte as alpha.
    const uint32_t alpha = header.bits == 32 && header.masks[kAlpha] == 0xFF000000 ? header.masks[kAlpha] : 0;
    header.masks = header.bits == 16 ? std::array<uint32_t, 4>{0x7C00, 0x3E0, 0x1F, 0}
                                     : std::array<uint32_t, 4>{0xFF0000, 0xFF00, 0xFF, alpha};
}

/// It may be shorter than the depth allows, and ends where the texels begin.
void readPalette(Bytes file, uint64_t statedEntries, Header& header) {
    const uint64_t entryBytes = header.size == kCoreHeader ? 3 : 4;
    const uint64_t most = std::min(statedEntries != 0 ? statedEntries : UINT64_MAX, uint64_t{1} << header.bits);
    for (uint64_t at = kFileHeaderBytes + header.size;
         header.palette.size() < most && at + entryBytes <= header.texelsAt; at += entryBytes)
        header.palette.push_back({file[at + 2], file[at + 1], file[at], 255});
}

Result<Header> readHeader(Bytes file) {
    Header header;
    FieldReader start(file, kFileHeaderBytes - 4, nullptr);
    header.texelsAt = start.number("", 4);
    header.size = start.number("", 4);
    if (start.isWhole() && (header.size < kCoreHeader || header.size > kV5Header))
        return unreadable(fmt::format("no BMP header has {} bytes", header.size));
    if (std::max(kFileHeaderBytes + header.size, header.texelsAt) > file.size() || !start.isWhole())
        return cutShort("its header");
    // The fields that a short header lacks read as zero, which is their default.
    FieldReader reader(clip(file, {kFileHeaderBytes, header.size}), 4, nullptr);
    const unsigned sideBytes = header.size == kCoreHeader ? 2 : 4;
    const int64_t width = static_cast<int32_t>(reader.number("", sideBytes).u32());
    const int64_t height = static_cast<int32_t>(reader.number("", sideBytes).u32());
    reader.number("", 2); // The planes.
    header.bits = reader.number("", 2).u32();
    header.compression = reader.number("", 4).u32();
    reader.bytes("", 12); // The size of the texels, and the resolution.
    const uint64_t entries = reader.number("", 4);
    TRY(checkSize(width, std::abs(height)));
    TRY(checkCoding(header));
    if (header.texelsAt < kFileHeaderBytes + header.size)
        return unreadable("its texels begin inside its header");
    header.extent = {static_cast<uint32_t>(width), static_cast<uint32_t>(std::abs(height))};
    header.isTopDown = height < 0;
    if (header.bits <= 8)
        readPalette(file, entries, header);
    else
        readMasks(file, header);
    return header;
}

Failure strayIndex() {
    return unreadable("a texel's index is outside its palette");
}

uint32_t indexAt(Bytes indices, size_t position, uint32_t bits) {
    return bitsOf(indices[position * bits / 8], static_cast<unsigned>(8 - bits - position * bits % 8), bits);
}

Rgba colorOf(uint32_t word, const std::array<uint32_t, 4>& masks) {
    Rgba texel = {0, 0, 0, 255};
    for (unsigned c = 0; c < 4; ++c) {
        if (const uint64_t mask = masks[c]; mask != 0)
            texel[c] = static_cast<uint8_t>(((word & mask) * 510 + mask) / (2 * mask));
    }
    return texel;
}

Result<Image> readRows(Bytes data, const Header& header) {
    if (header.rowBytes() * header.extent.height > data.size())
        return cutShort("its texels");
    Image image(header.extent);
    for (uint32_t y = 0; y < image.height(); ++y) {
        const Bytes row = data.subspan(y * header.rowBytes());
        for (size_t x = 0; x < image.width(); ++x) {
            if (header.bits > 8) {
                uint32_t word = 0;
                std::memcpy(&word, &row[x * header.bits / 8], header.bits / 8);
                image.row(y)[x] = colorOf(word, header.masks);
            } else if (const uint32_t index = indexAt(row, x, header.bits); index < header.palette.size()) {
                image.row(y)[x] = header.palette[index];
            } else {
                return strayIndex();
            }
        }
    }
    return image;
}

/// Calls `draw(x, y, color)` for each texel that the runs set.
template <class Draw>
Status walkRuns(Bytes data, const Header& header, const Draw& draw) {
    enum Escape : uint8_t { kEndOfLine, kEndOfBitmap, kDelta };
    const uint32_t indicesInByte = 8 / header.bits;
    FieldReader reader(data, 0, nullptr);
    for (uint64_t x = 0, y = 0; y < header.extent.height;) {
        const Bytes pair = reader.bytes("", 2);
        if (!reader.isWhole())
            return cutShort("its texels");
        const bool isRun = pair[0] != 0;
        if (!isRun && pair[1] == kEndOfBitmap)
            break;
        if (!isRun && pair[1] <= kDelta) {
            x = pair[1] == kEndOfLine ? 0 : x + reader.number("", 1);
            y += pair[1] == kEndOfLine ? 1 : reader.number("", 1).value;
            continue;
        }
        const uint32_t count = pair[isRun ? 0 : 1];
        const uint64_t words = divideRoundingUp(count, 2 * indicesInByte);
        const Bytes indices = isRun ? pair.last(1) : reader.bytes("", 2 * words);
        if (!reader.isWhole())
            return cutShort("its texels");
        // Some writers also encode the padding of a row.
        if (x + count > header.rowBytes() * indicesInByte)
            return unreadable("a run does not fit its row");
        for (uint32_t i = 0; i < count && x + i < header.extent.width; ++i) {
            const uint32_t index = indexAt(indices, isRun ? i % indicesInByte : i, header.bits);
            if (index >= header.palette.size())
                return strayIndex();
            draw(static_cast<uint32_t>(x + i), static_cast<uint32_t>(y), header.palette[index]);
        }
        x += count;
    }
    return {};
}

Result<Image> readRuns(Bytes data, const Header& header, Notes& notes) {
    uint64_t drawn = 0;
    TRY(walkRuns(data, header, [&](uint32_t, uint32_t, Rgba) { ++drawn; }));
    if (drawn != header.extent.area())
        notes.emplace_back("its runs skip texels, which are taken as transparent");
    Image image(header.extent, Rgba{});
    TRY(walkRuns(data, header, [&](uint32_t x, uint32_t y, Rgba color) { image.row(y)[x] = color; }));
    return image;
}

} // namespace

Result<Source> readBmp(Bytes file) {
    TRY_ASSIGN(const auto header, readHeader(file));
    const Bytes data = file.subspan(header.texelsAt);
    Notes notes;
    TRY_ASSIGN(auto image, header.hasRuns() ? readRuns(data, header, notes) : readRows(data, header));
    return sourceOf(header.isTopDown ? std::move(image) : image.mirrored(false, true), std::move(notes));
}

} // namespace texscope::images
