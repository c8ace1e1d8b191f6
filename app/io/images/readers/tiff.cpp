// The first picture of a TIFF file. libtiff undoes the compression, a strip or tile at a time, and the samples are
// interpreted here: libtiff's own RGBA interface premultiplies alpha, and knows neither floats nor most depths. That
// interface serves only for YCbCr, Lab and LogLuv, which need its conversions.
#include "core/finding_code.h"
#include "core/limits.h"
#include "io/images/readers/orientation.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"
#include "io/images/readers/tiff_samples.h"

#include <fmt/core.h>

namespace texscope::images {
namespace {

/// How the picture is cut up. A strip is taken as a tile as wide as the picture.
struct TiffLayout {
    Extent picture;
    Extent tile;
    bool isTiled = false;
    bool isPlanar = false;
    uint64_t rowBytes = 0;
    Orientation orientation;

    [[nodiscard]] std::string nameOf(uint32_t index) const {
        return fmt::format("{} {}", isTiled ? "tile" : "strip", index);
    }
};

/// TIFF 6.0, section 8. The values 5 to 8 are 1 to 4 with rows for columns.
Orientation orientationOf(uint16_t value) {
    if (value < ORIENTATION_TOPLEFT || value > ORIENTATION_LEFTBOT)
        return {};
    const unsigned corner = (value - 1U) % 4; // Where the first texel is, clockwise from the top left.
    return {value >= ORIENTATION_LEFTTOP, corner == 1 || corner == 2, corner >= 2};
}

/// The most bytes that one stored byte can give; 0 for the schemes that have no useful bound.
uint64_t bestRatioOf(uint16_t compression) {
    switch (compression) {
    case COMPRESSION_NONE:
        return 1;
    case COMPRESSION_PACKBITS:
        return 64;
    case COMPRESSION_DEFLATE:
    case COMPRESSION_ADOBE_DEFLATE:
    case COMPRESSION_LZW:
        return 4096;
    default:
        return 0;
    }
}

/// Holds what the directory claims against the limits and against the length of the file.
Result<TiffLayout> readTiling(const TiffFile& file) {
    TIFF* tiff = file.handle();
    TiffLayout tiling{.picture = {file.field<uint32_t>(TIFFTAG_IMAGEWIDTH), file.field<uint32_t>(TIFFTAG_IMAGELENGTH)},
                      .isTiled = TIFFIsTiled(tiff) != 0,
                      .isPlanar = file.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
                      .orientation = orientationOf(file.field<uint16_t>(TIFFTAG_ORIENTATION))};
    const Extent picture = tiling.picture;
    tiling.tile = tiling.isTiled
                      ? Extent{file.field<uint32_t>(TIFFTAG_TILEWIDTH), file.field<uint32_t>(TIFFTAG_TILELENGTH)}
                      : Extent{picture.width, std::min(file.field<uint32_t>(TIFFTAG_ROWSPERSTRIP), picture.height)};
    for (const Extent extent : {picture, tiling.tile}) {
        TRY(checkSize(extent.width, extent.height));
    }
    tiling.rowBytes = tiling.isTiled ? TIFFTileRowSize64(tiff) : TIFFScanlineSize64(tiff);
    const uint64_t planes = tiling.isPlanar ? file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL) : 1;
    const uint64_t rows = tiling.isTiled ? picture.inCellsOf(tiling.tile).area() * tiling.tile.height : picture.height;
    const uint64_t bytes = tiling.rowBytes * rows;
    if (bytes > limits::kStreamBytes)
        return unsupported(FindingCode::Limit,
                           fmt::format("its samples take {} bytes, past the limit of 4 GiB", bytes));
    const uint32_t count = tiling.isTiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    const auto compression = file.field<uint16_t>(TIFFTAG_COMPRESSION);
    for (uint32_t index = 0; index < count; ++index) {
        const ByteRange stored{TIFFGetStrileOffset(tiff, index), TIFFGetStrileByteCount(tiff, index)};
        if (!stored.fitsIn(file.size()))
            return cutShort(tiling.nameOf(index));
    }
    if (const uint64_t ratio = bestRatioOf(compression); ratio != 0 && bytes * planes / ratio > file.size())
        return cutShort("its texels");
    return tiling;
}

Status readTile(const TiffFile& file, const TiffLayout& tiling, Area area, uint32_t plane, ByteBuffer& bytes) {
    TIFF* tiff = file.handle();
    const auto sample = static_cast<uint16_t>(plane);
    const uint32_t index =
        tiling.isTiled ? TIFFComputeTile(tiff, area.x, area.y, 0, sample) : TIFFComputeStrip(tiff, area.y, sample);
    bytes.resize(tiling.rowBytes * (tiling.isTiled ? tiling.tile.height : area.extent.height));
    // Of uncompressed samples libtiff reads as many as are asked for, whatever the strip holds.
    const bool isCompressed = file.field<uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE;
    if (const uint64_t stored = TIFFGetStrileByteCount(tiff, index); !isCompressed && stored < bytes.size())
        return unreadable(fmt::format("its {} has {} bytes, but needs {}", tiling.nameOf(index), stored, bytes.size()));
    const auto size = static_cast<tmsize_t>(bytes.size());
    const tmsize_t read =
        (tiling.isTiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, index, bytes.data(), size);
    if (read != size || file.hasComplained())
        return file.damageIn(tiling.nameOf(index));
    return {};
}

/// `planes` has a tile for each sample that is used, or one for all of them.
void drawTile(std::span<const ByteBuffer> planes, const TiffSamples& samples, const TiffLayout& tiling, Area area,
              Canvas& canvas) {
    const std::vector<uint32_t> used = samples.used();
    for (uint32_t row = 0; row < area.extent.height; ++row) {
        const size_t rowAt = row * tiling.rowBytes;
        for (uint32_t column = 0; column < area.extent.width; ++column) {
            TiffSamples::Values values{};
            for (size_t i = 0; i < used.size(); ++i)
                values[i] = tiling.isPlanar
                                ? samples.valueAt(&planes[i][rowAt], column)
                                : samples.valueAt(&planes[0][rowAt], size_t{column} * samples.count + used[i]);
            const auto [x, y] = tiling.orientation.place(area.x + column, area.y + row, tiling.picture);
            canvas.set(x, y, samples.texelOf(values));
        }
    }
}

Notes notesOn(const TiffFile& file, const TiffSamples& samples) {
    Notes notes;
    const uint8_t* profile = nullptr;
    if (samples.photometric == PHOTOMETRIC_SEPARATED)
        notes.emplace_back(kInkNote);
    else if (uint32_t size = 0;
             !samples.isFloat && TIFFGetField(file.handle(), TIFFTAG_ICCPROFILE, &size, &profile) != 0)
        noteProfile({profile, size}, notes);
    if (!samples.isFloat && samples.palette.empty())
        noteRounding(samples.bits, notes);
    if (samples.alpha && samples.alphaKind == EXTRASAMPLE_UNSPECIFIED)
        notes.emplace_back(kExtraChannelNote);
    return notes;
}

Result<Source> readSamples(TiffFile& file, const TiffLayout& tiling, uint16_t photometric) {
    TRY_ASSIGN(const auto samples, describeSamples(file, photometric));
    const uint64_t rowBits = uint64_t{tiling.tile.width} * samples.bits * (tiling.isPlanar ? 1 : samples.count);
    if (tiling.rowBytes * 8 < rowBits)
        return file.damageIn("directory");
    const std::vector<uint32_t> planeNumbers = tiling.isPlanar ? samples.used() : std::vector<uint32_t>{0};
    std::vector<ByteBuffer> planes(planeNumbers.size());
    const Extent picture = tiling.picture;
    Canvas canvas(tiling.orientation.shown(picture), samples.isFloat);
    file.beginDecoding();
    for (uint32_t y = 0; y < picture.height; y += tiling.tile.height) {
        for (uint32_t x = 0; x < picture.width; x += tiling.tile.width) {
            const Area area{
                x,
                y,
                {std::min(tiling.tile.width, picture.width - x), std::min(tiling.tile.height, picture.height - y)}};
            for (size_t i = 0; i < planes.size(); ++i) {
                TRY(readTile(file, tiling, area, planeNumbers[i], planes[i]));
            }
            drawTile(planes, samples, tiling, area, canvas);
        }
    }
    Source source = std::move(canvas).finish(notesOn(file, samples));
    if (samples.alpha && samples.alphaKind == EXTRASAMPLE_ASSOCALPHA)
        markPremultiplied(source);
    return source;
}

Result<Source> readConverted(TiffFile& file, const TiffLayout& tiling, Notes notes) {
    if (std::array<char, 1024> why{}; TIFFRGBAImageOK(file.handle(), why.data()) == 0)
        return notRead(fmt::format("this kind of TIFF is not read: {}", why.data()));
    // Asked for the file's own orientation, libtiff turns nothing.
    Image stored(tiling.picture);
    file.beginDecoding();
    if (TIFFReadRGBAImageOriented(file.handle(), stored.width(), stored.height(),
                                  reinterpret_cast<uint32_t*>(stored.bytes().data()),
                                  file.field<uint16_t>(TIFFTAG_ORIENTATION), 1) == 0 ||
        file.hasComplained())
        return file.damageIn("data");
    Image image(tiling.orientation.shown(tiling.picture));
    for (uint32_t row = 0; row < stored.height(); ++row) {
        for (uint32_t column = 0; column < stored.width(); ++column) {
            const auto [x, y] = tiling.orientation.place(column, row, tiling.picture);
            image.row(y)[x] = stored.row(row)[column];
        }
    }
    return sourceOf(std::move(image), std::move(notes));
}

/// What the decoded samples are.
uint16_t choosePhotometric(const TiffFile& file) {
    uint16_t photometric = 0;
    if (TIFFGetField(file.handle(), TIFFTAG_PHOTOMETRIC, &photometric) == 0)
        return file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL) < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB;
    // libjpeg converts as it decodes, and scales the chroma up more smoothly than libtiff.
    if (photometric == PHOTOMETRIC_YCBCR && file.field<uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG &&
        file.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG &&
        TIFFSetField(file.handle(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB) != 0)
        return PHOTOMETRIC_RGB;
    return photometric;
}

} // namespace

Result<Source> readTiff(Bytes bytes) {
    TiffFile file(bytes);
    if (file.handle() == nullptr)
        return file.damageIn("directory");
    if (const auto compression = file.field<uint16_t>(TIFFTAG_COMPRESSION); TIFFIsCODECConfigured(compression) == 0)
        return notRead(fmt::format("TIFF's compression {} is not read", compression));
    const uint16_t photometric = choosePhotometric(file);
    TRY_ASSIGN(const auto tiling, readTiling(file));
    switch (photometric) {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_SEPARATED:
        return readSamples(file, tiling, photometric);
    case PHOTOMETRIC_YCBCR:
        return readConverted(file, tiling, {});
    case PHOTOMETRIC_CIELAB:
        return readConverted(file, tiling, {"its Lab colour is converted to RGB without a colour profile"});
    case PHOTOMETRIC_LOGL:
    case PHOTOMETRIC_LOGLUV:
        return readConverted(file, tiling, {"its LogLuv light is clipped at 1 and reduced to 8 bits"});
    default:
        return notRead(fmt::format("TIFF's photometric interpretation {} is not read", photometric));
    }
}

} // namespace texscope::images
