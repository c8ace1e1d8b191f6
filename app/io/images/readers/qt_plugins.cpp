#include "core/limits.h"
#include "core/text.h"
#include "io/images/readers/quiet_qt.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <QBuffer>
#include <QColorSpace>
#include <QImageReader>

namespace texscope::images {
namespace {

/// Shares the bytes.
QByteArray viewOf(Bytes bytes) {
    return QByteArray::fromRawData(reinterpret_cast<const char*>(bytes.data()), static_cast<qsizetype>(bytes.size()));
}

/// Qt gives what there is of these two, and reports no error.
Status checkEnd(Bytes file, const QByteArray& format) {
    constexpr size_t kRiffHeaderBytes = 8;
    if (format == "webp" && load<uint32_t>(&file[4]) > file.size() - kRiffHeaderBytes)
        return cutShort("its RIFF chunk");
    constexpr std::string_view kGifEnd("\0;", 2);
    if (format == "gif" && !asText(file).ends_with(kGifEnd))
        return cutShort("its blocks");
    return {};
}

} // namespace

bool qtCanRead(Bytes head) {
    const QuietQt quiet;
    QByteArray bytes = viewOf(head);
    QBuffer buffer(&bytes);
    // Qt's other plugins have signatures so weak that they claim files of any kind.
    const QByteArrayList trusted = {"webp", "gif", "ppm", "pgm", "pbm", "ico"};
    return buffer.open(QIODevice::ReadOnly) && trusted.contains(QImageReader::imageFormat(&buffer));
}

Result<Source> readWithQt(Bytes file) {
    const QuietQt quiet;
    QByteArray bytes = viewOf(file);
    QBuffer buffer(&bytes);
    // The limit on texels stands in for Qt's on bytes; at eight bytes a texel it comes to 2 GiB.
    QImageReader::setAllocationLimit(static_cast<int>(limits::kTexels * 8 >> 20));
    QImageReader reader(&buffer);
    TRY(checkEnd(file, reader.format()));
    if (const QSize size = reader.size(); size.isValid()) {
        TRY(checkSize(size.width(), size.height()));
    }
    const std::string format = reader.format().toUpper().toStdString();
    QImage read;
    if (!reader.read(&read))
        return unreadable("its " + format + " data is damaged");
    Notes notes;
    if (read.colorSpace().isValid() && read.colorSpace() != QColorSpace::SRgb)
        notes.emplace_back(kProfileNote);
    if (read.depth() == 64 || read.format() == QImage::Format_Grayscale16)
        noteRounding(16, notes);
    read.convertTo(QImage::Format_RGBA8888);
    if (read.isNull())
        return outOfMemory();
    Image image(read.width(), read.height());
    for (uint32_t y = 0; y < image.height(); ++y)
        std::memcpy(image.row(y).data(), read.constScanLine(static_cast<int>(y)), image.row(y).size_bytes());
    return sourceOf(std::move(image), std::move(notes));
}

} // namespace texscope::images
