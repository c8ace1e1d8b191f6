#include "io/image_libraries.h"

#include "core/limits.h"
#include "io/wording.h"

#include <QFile>

#include <stb_image.h>
#include <tiffio.h>

namespace texscope {
namespace {

/// stb takes bytes that are missing for zeros, so the reads are watched.
struct StbInput {
    QFile file;
    bool isCut = false;

    static int read(void* user, char* data, int size) {
        constexpr int kReadAhead = 128;
        auto& input = *static_cast<StbInput*>(user);
        const auto given = static_cast<int>(std::max<qint64>(input.file.read(data, size), 0));
        input.isCut = input.isCut || (given < size && (given == 0 || size != kReadAhead));
        if (given != 0)
            return given;
        // On zeros, stb's Radiance decoder never ends.
        std::fill_n(data, size, '\x81');
        return size;
    }
    static void skip(void* user, int count) { static_cast<StbInput*>(user)->file.skip(count); }
    static int atEnd(void* user) { return static_cast<StbInput*>(user)->file.atEnd() ? 1 : 0; }
    static constexpr stbi_io_callbacks kCallbacks{read, skip, atEnd};
};

template <class Texel, class Load>
Result<Grid<Texel>> readWithStb(const QString& path, const char* kind, Load load) {
    StbInput input{QFile(path)};
    int width = 0;
    int height = 0;
    if (!input.file.open(QIODevice::ReadOnly))
        return unreadableImage(input.file.errorString());
    if (stbi_info_from_callbacks(&StbInput::kCallbacks, &input, &width, &height, nullptr) == 0)
        return unreadableImage(QString("its header is not that of a %1 file").arg(kind));
    if (const Status size = checkImageSize(width, height); !size)
        return size.failure();
    input.file.seek(0);
    input.isCut = false;
    const std::unique_ptr<void, void (*)(void*)> texels(
        load(&StbInput::kCallbacks, &input, &width, &height, nullptr, 4), stbi_image_free);
    if (!texels || input.isCut)
        return unreadableImage(input.isCut ? "it is cut short" : stbi_failure_reason());
    Grid<Texel> image(width, height);
    std::memcpy(image.bytes().data(), texels.get(), image.bytes().size());
    return image;
}

std::unique_ptr<TIFF, void (*)(TIFF*)> openTiff(const QString& path) {
#ifdef Q_OS_WIN
    return {TIFFOpenW(path.toStdWString().c_str(), "rm"), TIFFClose};
#else
    return {TIFFOpen(QFile::encodeName(path).constData(), "rm"), TIFFClose};
#endif
}

} // namespace

Failure unreadableImage(const QString& why) {
    return badRequest("unreadable", "cannot be read as an image: " + displayText(why));
}

Status checkImageSize(int64_t width, int64_t height) {
    if (width <= 0 || height <= 0)
        return unreadableImage("it has no texels");
    if (const Status limit = limits::checkSize(width, height, {}); !limit)
        return unsupported(limit.failure().code, limit.failure().message);
    return {};
}

Result<Image> readTga(const QString& path) {
    return readWithStb<Rgba>(path, "TGA", stbi_load_from_callbacks);
}

bool isRadiance(const QString& path) {
    QFile file(path);
    const QByteArray head = file.open(QIODevice::ReadOnly) ? file.read(10) : QByteArray();
    return head.startsWith("#?RADIANCE") || head.startsWith("#?RGBE");
}

Result<FloatImage> readRadiance(const QString& path) {
    return readWithStb<FloatTexel>(path, "Radiance", stbi_loadf_from_callbacks);
}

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
