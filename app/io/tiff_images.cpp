#include "io/image_libraries.h"

#include <QFile>

#include <tiffio.h>

#include <memory>
#include <utility>

namespace texscope {
namespace {

std::unique_ptr<TIFF, void (*)(TIFF*)> openTiff(const QString& path) {
#ifdef Q_OS_WIN
    return {TIFFOpenW(path.toStdWString().c_str(), "rm"), TIFFClose};
#else
    return {TIFFOpen(QFile::encodeName(path).constData(), "rm"), TIFFClose};
#endif
}

} // namespace

bool tiffHasAlpha(const QString& path) {
    const auto tiff = openTiff(path);
    uint16_t count = 0;
    const uint16_t* kinds = nullptr;
    return tiff && TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0 && count != 0;
}

Result<Image> readTiffWithAlpha(const QString& path, std::vector<std::string>& notes) {
    const auto tiff = openTiff(path);
    uint32_t width = 0;
    uint32_t height = 0;
    uint16_t count = 0;
    const uint16_t* stored = nullptr;
    if (!tiff || TIFFGetField(tiff.get(), TIFFTAG_IMAGEWIDTH, &width) == 0 ||
        TIFFGetField(tiff.get(), TIFFTAG_IMAGELENGTH, &height) == 0 ||
        TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &count, &stored) == 0 || count == 0)
        return unreadableImage("its TIFF directory is damaged");
    if (const Status size = checkImageSize(width, height); !size)
        return size.failure();
    std::vector<uint16_t> kinds(stored, stored + count);
    // libtiff leaves alone what it takes to be premultiplied already.
    if (std::exchange(kinds[0], EXTRASAMPLE_ASSOCALPHA) == EXTRASAMPLE_ASSOCALPHA)
        notes.emplace_back(kPremultipliedNote);
    TIFFSetField(tiff.get(), TIFFTAG_EXTRASAMPLES, count, kinds.data());
    uint16_t orientation = ORIENTATION_TOPLEFT;
    TIFFGetFieldDefaulted(tiff.get(), TIFFTAG_ORIENTATION, &orientation);
    Image image(width, height);
    if (TIFFReadRGBAImageOriented(tiff.get(), width, height, reinterpret_cast<uint32_t*>(image.bytes().data()),
                                  orientation, 1) == 0)
        return unreadableImage("its TIFF data is damaged");
    return image;
}

} // namespace texscope
