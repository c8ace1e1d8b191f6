#include "container/recognition/ccz.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "document/reading/field_reader.h"

#include <fmt/core.h>

namespace texscope::ccz {
namespace {

constexpr std::string_view kSignature = "CCZ!";
constexpr std::string_view kEncryptedSignature = "CCZp";

} // namespace

bool hasSignature(Bytes head) {
    return asText(head).starts_with(kSignature) || asText(head).starts_with(kEncryptedSignature);
}

Result<Header> readHeader(Bytes file) {
    constexpr uint64_t kZlib = 0;
    constexpr uint64_t kGzip = 2;
    FieldReader reader(file, 0, nullptr, std::endian::big);
    if (asText(reader.bytes("signature", kSignature.size())) == kEncryptedSignature)
        return unsupported(FindingCode::Encrypted,
                           "this is an encrypted CCZ file (“CCZp”), which only its game's key opens",
                           ByteRange{0, kSignature.size()});
    const Located compression = reader.number("compression", 2);
    reader.number("version", 2);
    reader.number("reserved", 4);
    const Located contentBytes = reader.number("length", 4);
    if (!reader.isWhole())
        return damaged(FindingCode::Truncated,
                       fmt::format("the file is cut short: it ends inside its CCZ header, after {} of {} bytes",
                                   file.size(), kHeaderBytes),
                       {file.size(), 0});
    if (compression != kZlib && compression != kGzip)
        return unsupported(
            FindingCode::CczHeader,
            fmt::format("this is a CCZ file of compression type {}, and only 0 (zlib) and 2 (gzip) are read",
                        compression.value),
            compression.range);
    return Header{compression == kZlib ? Compression::Zlib : Compression::Gzip, contentBytes};
}

} // namespace texscope::ccz
