#include "support/fixtures.h"

#include "container/open.h"
#include "core/crc16.h"
#include "transcode/target.h"

#include <QDir>

namespace texscope::test {
namespace {

void put(ByteBuffer& bytes, ByteRange range, uint64_t value) {
    const bool isBigEndian = bytes[0] == 'H';
    for (size_t i = 0; i < range.length; ++i)
        bytes[range.offset + (isBigEndian ? range.length - 1 - i : i)] = static_cast<uint8_t>(value >> 8 * i);
}

} // namespace

QString fixturePath(const QString& name) {
    return FIXTURE_FOLDER "/" + name;
}

QStringList fixtureNames(const QString& pattern) {
    const QString folder = pattern.left(pattern.lastIndexOf('/') + 1);
    QStringList names = QDir(fixturePath(folder)).entryList({pattern.mid(folder.size())}, QDir::Files);
    for (QString& name : names)
        name.prepend(folder);
    if (names.isEmpty())
        throw std::runtime_error("no fixture matches " + pattern.toStdString());
    return names;
}

ByteBuffer readFile(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw std::runtime_error("cannot read " + path.toStdString());
    const QByteArray bytes = file.readAll();
    return {bytes.begin(), bytes.end()};
}

void writeFile(const QString& path, Bytes bytes) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) ||
        file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)) != std::ssize(bytes))
        throw std::runtime_error("cannot write " + path.toStdString());
}

ByteBuffer fixtureBytes(const QString& name) {
    return readFile(fixturePath(name));
}

Document fixture(const QString& name) {
    return readDocument(fixtureBytes(name));
}

Result<DecodedSurface> tryDecode(const Document& document, uint32_t image, uint32_t level) {
    Progress progress;
    return decodeSurface(document, image, level, progress);
}

ByteBuffer blocksOf(const Document& document, std::string_view target, uint32_t image, uint32_t level) {
    Progress progress;
    const BlockImage blocks =
        must(transcode(must(tryDecode(document, image, level)).symbols, *findTarget(target), {}, progress));
    return {blocks.bytes.begin(), blocks.bytes.end()};
}

Image texelsOf(const Document& document, uint32_t image, uint32_t level) {
    Progress progress;
    return must(decodeTexels(must(tryDecode(document, image, level)).symbols, progress));
}

Analysis analysisOf(const Document& document) {
    Progress progress;
    return analyze(document, progress);
}

QStringList codesOf(std::span<const Finding> findings) {
    QStringList codes;
    for (const Finding& finding : findings)
        codes << QString::fromUtf8(nameOf(finding.code));
    return codes;
}

Field fieldAt(const Document& document, const QString& path) {
    Field field;
    field.children = document.structure;
    for (const QString& name : path.split('|')) {
        size_t index = 0;
        while (index < field.childCount() && field.child(index).name != name.toStdString())
            ++index;
        if (index == field.childCount())
            throw std::runtime_error("no field " + path.toStdString());
        field = field.child(index);
    }
    return field;
}

ByteBuffer withField(const Document& document, const QString& path, uint64_t value) {
    ByteBuffer bytes = *document.storage;
    put(bytes, fieldAt(document, path).range, value);
    return bytes;
}

ByteBuffer withUnknownScheme() {
    return withField(fixture("uastc-badge.ktx2"), "Header|supercompressionScheme", 0x10000);
}

ByteBuffer resealed(ByteBuffer bytes) {
    const Document document = readDocument(bytes);
    const ByteRange headerCrc = fieldAt(document, "Header|header_crc16").range;
    const uint64_t headerEnd = fieldAt(document, "Header").range.end();
    put(bytes, fieldAt(document, "Header|data_crc16").range, crc16(Bytes(bytes).subspan(headerEnd)));
    put(bytes, headerCrc, crc16(clip(bytes, {headerCrc.end(), headerEnd - headerCrc.end()})));
    return bytes;
}

} // namespace texscope::test
