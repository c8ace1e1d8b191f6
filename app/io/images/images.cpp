#include "io/images/images.h"

#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "io/files/files.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <QFileInfo>

namespace texscope {
namespace {

using namespace std::string_view_literals;
using Reader = Result<Source> (*)(Bytes file);

struct Signature {
    std::string_view start;
    Reader read;
};

constexpr auto kSignatures = std::to_array<Signature>({
    {.start = "\x89PNG", .read = images::readPng},
    {.start = "\xFF\xD8\xFF", .read = images::readJpeg},
    {.start = "II*\0"sv, .read = images::readTiff},
    {.start = "MM\0*"sv, .read = images::readTiff},
    {.start = "II+\0"sv, .read = images::readTiff},
    {.start = "MM\0+"sv, .read = images::readTiff},
    {.start = "8BPS", .read = images::readPsd},
    {.start = "v/1\x01", .read = images::readExr},
    {.start = "#?RADIANCE", .read = images::readRadiance},
    {.start = "#?RGBE", .read = images::readRadiance},
    {.start = "BM", .read = images::readBmp},
});

/// Null for a file of no known kind.
Reader readerFor(const QString& path) {
    const QByteArray start = headOf(path, images::kHeadBytes);
    const std::string_view head(start.constData(), start.size());
    for (const Signature& signature : kSignatures) {
        if (head.starts_with(signature.start))
            return signature.read;
    }
    // An unusual TGA has only its name to tell it, and may begin like an icon.
    const bool isNamedTga = QFileInfo(path).suffix().compare("tga", Qt::CaseInsensitive) == 0;
    if (images::looksLikeTga(asBytes(head)) || (isNamedTga && head.starts_with('\0')))
        return images::readTga;
    if (images::qtCanRead(asBytes(head)))
        return images::readWithQt;
    return isNamedTga ? images::readTga : nullptr;
}

Result<ByteBuffer> readWhole(QFile& file) {
    if (const auto size = static_cast<uint64_t>(file.size()); size > limits::kStreamBytes)
        return unsupported(FindingCode::Limit,
                           "the image has " + std::to_string(size) + " bytes, past the limit of 4 GiB a file");
    ByteBuffer bytes(file.size());
    const auto size = static_cast<qint64>(bytes.size());
    if (file.read(reinterpret_cast<char*>(bytes.data()), size) != size)
        return images::unreadable(file.errorString().toStdString());
    return bytes;
}

} // namespace

QStringList imageExtensions() {
    return {"png", "tga", "tif", "tiff", "bmp", "psd", "psb", "webp", "jpg", "jpeg", "exr", "hdr"};
}

bool isPlainImage(const QString& path) {
    return QFileInfo(path).isFile() && !startsAsTexture(path) && readerFor(path) != nullptr;
}

Result<Source> loadPlainImage(const QString& path) {
    if (const QFileInfo info(path); !info.isFile())
        return images::unreadable(info.exists() ? "it is not a regular file" : "there is no such file");
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        return images::unreadable(file.errorString().toStdString());
    const Reader read = readerFor(path);
    if (read == nullptr)
        return images::unreadable(file.size() == 0 ? "it is empty" : "it is of no known kind");
    return guardMemory([&]() -> Result<Source> {
        TRY_ASSIGN(const ByteBuffer bytes, readWhole(file));
        return read(bytes);
    });
}

Result<Source> loadSource(const QString& path, Progress& progress) {
    if (!QFileInfo(path).isFile() || isPlainImage(path) || !passesForTexture(path))
        return loadPlainImage(path);
    TRY_ASSIGN(Document texture, openTexture(path, {}, progress));
    if (const std::optional<Failure>& refusal = texture.refusal)
        return *refusal;
    return Source{.texture = std::make_shared<const Document>(std::move(texture))};
}

} // namespace texscope
