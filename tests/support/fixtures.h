#pragma once

#include "document/analysis.h"
#include "document/payload.h"
#include "support/must.h"

#include <QStringList>

namespace texscope::test {

QString fixturePath(const QString& name);
/// The names of the fixtures that match, such as "*.crn" or "pipeline/*".
QStringList fixtureNames(const QString& pattern = "*-*");
ByteBuffer readFile(const QString& path);
void writeFile(const QString& path, Bytes bytes);
ByteBuffer fixtureBytes(const QString& name);
Document fixture(const QString& name);

Result<DecodedSurface> tryDecode(const Document& document, uint32_t image = 0, uint32_t level = 0);
ByteBuffer blocksOf(const Document& document, std::string_view target, uint32_t image = 0, uint32_t level = 0);
Image texelsOf(const Document& document, uint32_t image = 0, uint32_t level = 0);
Analysis analysisOf(const Document& document);
QStringList codesOf(std::span<const Finding> findings);

/// A field by its path, such as "Slices|Slice 1|file_ofs".
Field fieldAt(const Document& document, const QString& path);
/// The file with one field set, and its checksums left as they were.
ByteBuffer withField(const Document& document, const QString& path, uint64_t value);
/// A KTX2 file without errors that cannot be decoded, because its supercompression scheme is a vendor's own.
ByteBuffer withUnknownScheme();
/// Makes the header and data checksums of a .basis or CRN file right again.
ByteBuffer resealed(ByteBuffer bytes);

} // namespace texscope::test
