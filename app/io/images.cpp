#include "io/images.h"

#include "core/limits.h"
#include "io/exr_images.h"
#include "io/files.h"
#include "io/image_libraries.h"
#include "io/wording.h"

#include <QColorSpace>
#include <QFileInfo>
#include <QImageReader>

namespace texscope {
namespace {

/// TGA has no signature, so only its name tells it.
bool isTga(const QString& path) {
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    return QFileInfo(path).suffix().compare("tga", Qt::CaseInsensitive) == 0 &&
           (!reader.canRead() || QStringList{"tga", "ico", "cur", "wbmp"}.contains(reader.format()));
}

void noteWhatIsIgnored(const QImage& image, QImageIOHandler::Transformations turn, std::vector<std::string>& notes) {
    if (image.colorSpace().isValid() && image.colorSpace() != QColorSpace::SRgb)
        notes.emplace_back("its colour profile is not applied");
    if (turn != QImageIOHandler::TransformationNone)
        notes.emplace_back("its rotation is not applied");
    if (image.depth() == 64 || image.format() == QImage::Format_Grayscale16)
        notes.emplace_back("its 16 bits are rounded to 8");
}

Result<Image> readWithQt(const QString& path, std::vector<std::string>& notes) {
    // The limit on texels stands in for Qt's on bytes; at eight bytes a texel it comes to 2 GiB.
    QImageReader::setAllocationLimit(static_cast<int>(limits::kTexels * 8 >> 20));
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    if (const QSize size = reader.size(); size.isValid()) {
        if (const Status limit = checkImageSize(size.width(), size.height()); !limit)
            return limit.failure();
    }
    const bool isTiff = reader.format() == "tiff";
    const QImageIOHandler::Transformations turn = reader.transformation();
    QImage read;
    if (!reader.read(&read))
        return unreadableImage(reader.errorString());
    noteWhatIsIgnored(read, turn, notes);
    // Qt premultiplies a TIFF's colour, and drops the alpha of a grey one.
    if (isTiff && read.depth() != 64 && tiffHasAlpha(path))
        return readTiffWithAlpha(path, notes);
    if (read.format() == QImage::Format_RGBA64_Premultiplied || read.format() == QImage::Format_ARGB32_Premultiplied) {
        notes.emplace_back(kPremultipliedNote);
        read.reinterpretAsFormat(read.depth() == 64 ? QImage::Format_RGBA64 : QImage::Format_ARGB32);
    }
    read.convertTo(QImage::Format_RGBA8888);
    if (read.isNull())
        return outOfMemory();
    Image image(read.width(), read.height());
    for (uint32_t y = 0; y < image.height(); ++y)
        std::memcpy(image.row(y).data(), read.constScanLine(static_cast<int>(y)), image.row(y).size_bytes());
    return image;
}

} // namespace

Failure unreadableImage(const QString& why) {
    return badRequest("unreadable", "cannot be read as an image: " + displayText(why));
}

Status checkImageSize(int64_t width, int64_t height) {
    if (width <= 0 || height <= 0)
        return unreadableImage("it has no texels");
    return limits::checkSize(width, height, std::nullopt);
}

QStringList imageExtensions() {
    return {"png", "tga", "tif", "tiff", "bmp", "webp", "jpg", "jpeg", "exr", "hdr"};
}

bool isPlainImage(const QString& path) {
    if (!QFileInfo(path).isFile() || startsAsTexture(path))
        return false;
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    return reader.canRead() || isTga(path) || isExr(path) || isRadiance(path);
}

Result<Source> loadPlainImage(const QString& path) {
    if (const QFileInfo info(path); !info.isFile())
        return unreadableImage(info.exists() ? "it is not a regular file" : "there is no such file");
    return guardMemory([&]() -> Result<Source> {
        Source source;
        if (isExr(path) || isRadiance(path)) {
            auto light = isExr(path) ? readExr(path) : readRadiance(path);
            if (!light)
                return light.failure();
            source.light = std::make_shared<const FloatImage>(std::move(*light));
            return source;
        }
        auto image = isTga(path) ? readTga(path) : readWithQt(path, source.notes);
        if (!image)
            return image.failure();
        source.image = std::make_shared<const Image>(std::move(*image));
        return source;
    });
}

Result<Source> loadSource(const QString& path, Progress& progress) {
    if (!QFileInfo(path).isFile() || isPlainImage(path) || !passesForTexture(path))
        return loadPlainImage(path);
    auto texture = openTexture(path, {}, progress);
    if (!texture)
        return texture.failure();
    if (const std::optional<Failure>& refusal = texture->refusal)
        return *refusal;
    return Source{.texture = std::make_shared<const Document>(std::move(*texture))};
}

} // namespace texscope
