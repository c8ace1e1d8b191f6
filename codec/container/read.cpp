#include "container/open.h"

#include "container/container.h"
#include "container/strangers.h"
#include "container/transport.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

using Storage = std::shared_ptr<const ByteBuffer>;

/// Chance alone begins many files so.
bool hasBareShortSignature(const Container& container) {
    return container.signature.size() == 2 && container.confirms == nullptr;
}

Storage share(ByteBuffer bytes) {
    return std::make_shared<const ByteBuffer>(std::move(bytes));
}

Document refused(Storage bytes, uint64_t fileSize, const ReadOptions& options, Failure why) {
    DocumentBuilder builder(std::move(bytes), fileSize, options);
    builder.refuse(std::move(why));
    return std::move(builder).finish();
}

Document readAsItIs(const Storage& bytes, uint64_t fileSize, const ReadOptions& options) {
    const Container* container = containerOf(*bytes);
    if (container == nullptr)
        return refused(bytes, fileSize, options, explainStranger(*bytes));
    DocumentBuilder builder(bytes, fileSize, options);
    builder.document().container = container->name;
    builder.ensure(limits::checkStreamSize("the file", fileSize, {}));
    container->read(builder);
    return std::move(builder).finish();
}

Document readRestored(ByteBuffer bytes, const ReadOptions& options) {
    const uint64_t size = bytes.size();
    return readAsItIs(share(std::move(bytes)), size, options);
}

/// Whether the file has just the length that it states, and the checksums that it has hold.
bool addsUp(const Document& document) {
    return !document.container.empty() &&
           std::ranges::none_of(std::array{"truncated", "outside-file", "trailing-bytes", "header-crc", "data-crc"},
                                [&](std::string_view code) { return hasCode(document.findings, code); });
}

Document withCause(Document document, Finding cause, std::string_view undone) {
    document.findings.insert(document.findings.begin(), std::move(cause));
    document.undone.insert(document.undone.begin(), undone);
    return document;
}

/// All else that is wrong with the file follows from `cause`.
Document inDoubt(Document document, const Failure& cause) {
    document.findings = {cause.asFinding()};
    document.doubt = cause;
    if (document.refusal)
        document.refusal = cause;
    return document;
}

std::optional<Document> readMangled(const Storage& bytes, const ReadOptions& options) {
    const auto replacements = transport::replacementsIfUtf8(*bytes);
    if (!replacements)
        return std::nullopt;
    const auto first =
        static_cast<uint64_t>(std::ranges::find_if(*bytes, [](uint8_t byte) { return byte >= 0x80; }) - bytes->begin());
    if (auto original = transport::undoLatin1(*bytes)) {
        if (Document document = readRestored(std::move(*original), options); addsUp(document))
            return withCause(std::move(document),
                             {Severity::Error,
                              "utf8-mangled",
                              "the file was read as Latin-1 text and saved as UTF-8; what is shown, with its offsets, "
                              "is the file with that undone",
                              {first, 1}},
                             "turned UTF-8 back into bytes");
    }
    if (*replacements == 0 && bytes->size() < 256 && !transport::hasReencodedKtx2Signature(*bytes))
        return std::nullopt;
    const std::string loss =
        *replacements != 0 ? fmt::format(", which replaced bytes with EF BF BD in {}", counted(*replacements, "place"))
                           : "";
    return refused(bytes, bytes->size(), options,
                   damaged("utf8-mangled", "the file was read as text and saved as UTF-8" + loss, {first, 1}));
}

std::optional<Document> readConverted(Bytes bytes, const ReadOptions& options) {
    auto ends = transport::undoLineEnds(bytes);
    if (!ends)
        return std::nullopt;
    Document document = readRestored(std::move(ends->restored), options);
    const std::string what =
        fmt::format("the file was copied as text, which changed {}", counted(ends->count, "line end"));
    if (addsUp(document))
        return withCause(std::move(document),
                         {Severity::Error, "text-mode",
                          what + "; what is shown, with its offsets, is the file with that undone", ends->first},
                         "undid the conversion of line ends");
    if (!ends->isBeyondChance)
        return std::nullopt;
    return inDoubt(std::move(document),
                   damaged("text-mode", what + " or more, and undoing that does not give a whole file", ends->first));
}

Document readUnwrapped(const Storage& bytes, uint64_t fileSize, const ReadOptions& options) {
    Document document = readAsItIs(bytes, fileSize, options);
    const bool isSuspect = hasError(document.findings) && bytes->size() == fileSize && document.container != "gltf" &&
                           (!document.container.empty() || transport::hasReencodedKtx2Signature(*bytes));
    if (!isSuspect)
        return document;
    if (auto mangled = readMangled(bytes, options))
        return std::move(*mangled);
    if (auto converted = readConverted(*bytes, options))
        return std::move(*converted);
    return document;
}

Document readGzip(const Storage& bytes, const ReadOptions& options) {
    // A look at the start spares unpacking gigabytes of something else.
    const bool holdsTexture = isWorthReadingWhole(inflatePrefix(Compression::Gzip, *bytes, 64).bytes);
    InflatedPrefix content = inflatePrefix(Compression::Gzip, *bytes, holdsTexture ? limits::kStreamBytes + 1 : 4096);
    if (content.bytes.empty() && !content.isWhole)
        return refused(bytes, bytes->size(), options,
                       damaged("gzip-stream", "this is a gzip file, but nothing can be unpacked from it", {0, 2}));
    const uint64_t size = content.bytes.size();
    Document document = readUnwrapped(share(std::move(content.bytes)), size, options);
    if (holdsTexture && !content.isWhole && size <= limits::kStreamBytes) {
        const bool isCut = content.consumed == bytes->size() && hasCode(document.findings, "truncated");
        const Failure broken =
            damaged("gzip-stream",
                    fmt::format("the gzip stream {} at its byte {}, after giving {}",
                                isCut ? "is cut short" : "is corrupt", content.consumed, counted(size, "byte")),
                    {size, 0});
        document.findings.insert(document.findings.begin(), broken.asFinding());
        if (!isCut)
            document.doubt = broken;
    }
    return withCause(std::move(document),
                     {Severity::Warning,
                      "gzip",
                      "the file is wrapped in gzip; what is shown, with its offsets, is its content",
                      {0, 0}},
                     "unpacked gzip");
}

} // namespace

bool isWorthReadingWhole(Bytes head) {
    // A signature of two letters with one flipped bit can be repaired.
    const auto isNear = [&](const Container& container) {
        return head.size() >= 2 && hasBareShortSignature(container) &&
               std::popcount(unsigned{load<uint16_t>(head.data())} ^
                             load<uint16_t>(asBytes(container.signature).data())) == 1;
    };
    return containerOf(head) != nullptr || beginsAsJsonObject(head) || transport::isGzip(head) ||
           transport::hasReencodedKtx2Signature(head) || std::ranges::any_of(allContainers(), isNear);
}

bool beginsAsTexture(Bytes head) {
    const ByteBuffer plain = transport::isGzip(head) ? inflatePrefix(Compression::Gzip, head, 1024).bytes
                                                     : ByteBuffer(head.begin(), head.end());
    const Container* container = containerOf(plain);
    if (container == nullptr || plain.size() < container->signature.size())
        return false;
    return !hasBareShortSignature(*container) || readRestored(plain, {}).hasSoundHeaderChecksum();
}

Document readDocument(ByteBuffer bytes, const ReadOptions& options, std::optional<uint64_t> fileSize) {
    const Storage storage = share(std::move(bytes));
    const uint64_t size = fileSize.value_or(storage->size());
    return transport::isGzip(*storage) && size == storage->size() ? readGzip(storage, options)
                                                                  : readUnwrapped(storage, size, options);
}

} // namespace texscope
