// From bytes to a document, whatever has happened to them on their way. There are three layers, from the outside in:
//
//  1. A wrapper, gzip or CCZ, is unpacked (`readGzip`, `readCcz`).
//  2. A conversion as text is looked for (`readUnwrapped`). Nothing in a file records one, so the file is first read as
//     it is. Only if that finds it broken is each conversion undone on trial, and a trial counts if the file then has
//     the length that it states and its checksums hold.
//  3. The container's own reader runs (`readAsItIs`).
//
// What a layer has undone comes first among the findings, because it is the cause of whatever else is wrong.

#include "container/open.h"

#include "container/container.h"
#include "container/recognition/ccz.h"
#include "container/recognition/foreign_textures.h"
#include "container/recognition/non_textures.h"
#include "container/recognition/transport.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

using Storage = std::shared_ptr<const ByteBuffer>;

/// Two letters with no further test. Many files begin with them by chance.
bool hasBareShortSignature(const Container& container) {
    return container.signature.size() == 2 && container.confirms == nullptr;
}

Storage share(ByteBuffer bytes) {
    return std::make_shared<const ByteBuffer>(std::move(bytes));
}

/// A file of which nothing can be read must not pass as valid, so its finding is an error even if it is only
/// unsupported.
Document refused(Storage bytes, uint64_t fileSize, const ReadOptions& options, Failure why) {
    DocumentBuilder builder(std::move(bytes), fileSize, options);
    Finding finding = why.asFinding();
    finding.severity = Severity::Error;
    builder.report(std::move(finding));
    builder.refuseWithoutFinding(std::move(why));
    return std::move(builder).finish();
}

Document readAsItIs(const Storage& bytes, uint64_t fileSize, const ReadOptions& options) {
    const Container* container = containerOf(*bytes);
    if (container == nullptr)
        return refused(bytes, fileSize, options, explainNonTexture(*bytes));
    DocumentBuilder builder(bytes, fileSize, options);
    builder.document().container = container->kind;
    builder.ensure(limits::checkStreamSize("the file", fileSize, {}));
    container->read(builder);
    return std::move(builder).finish();
}

Document readRestored(ByteBuffer bytes, const ReadOptions& options) {
    const uint64_t size = bytes.size();
    return readAsItIs(share(std::move(bytes)), size, options);
}

bool hasRightLengthAndChecksums(const Document& document) {
    return document.container != ContainerKind::Unknown &&
           std::ranges::none_of(std::array{FindingCode::Truncated, FindingCode::OutsideFile, FindingCode::TrailingBytes,
                                           FindingCode::HeaderCrc, FindingCode::DataCrc},
                                [&](FindingCode code) { return hasCode(document.findings, code); });
}

/// `undone` says what was done to the file to get the document.
Document withCause(Document document, Finding cause, std::string_view undone) {
    document.findings.insert(document.findings.begin(), std::move(cause));
    document.undone.insert(document.undone.begin(), undone);
    return document;
}

/// All else that is wrong with the file follows from `cause`.
Document withWholeFileFault(Document document, const Failure& cause) {
    document.findings = {cause.asFinding()};
    document.wholeFileFault = cause;
    if (document.refusal)
        document.refusal = cause;
    return document;
}

/// Empty if nothing shows that the file was saved as UTF-8.
std::optional<Document> readAsMangledByUtf8(const Storage& bytes, const ReadOptions& options) {
    // A shorter file may be valid UTF-8 by chance.
    constexpr size_t kLeastConvincingBytes = 256;
    const auto replacements = transport::replacementsIfUtf8(*bytes);
    if (!replacements)
        return std::nullopt;
    const auto beyondAscii = std::ranges::find_if(*bytes, [](uint8_t byte) { return byte >= 0x80; });
    const ByteRange firstChange{static_cast<uint64_t>(beyondAscii - bytes->begin()), 1};
    if (auto original = transport::undoLatin1(*bytes)) {
        if (Document document = readRestored(std::move(*original), options); hasRightLengthAndChecksums(document))
            return withCause(
                std::move(document),
                makeFinding(FindingCode::Utf8Mangled,
                            "the file was read as Latin-1 text and saved as UTF-8; what is shown, with its offsets, "
                            "is the file with that undone",
                            firstChange),
                "turned UTF-8 back into bytes");
    }
    if (*replacements == 0 && bytes->size() < kLeastConvincingBytes && !transport::hasReencodedKtx2Signature(*bytes))
        return std::nullopt;
    const std::string loss =
        *replacements != 0 ? fmt::format(", which replaced bytes with EF BF BD in {}", counted(*replacements, "place"))
                           : "";
    return refused(
        bytes, bytes->size(), options,
        damaged(FindingCode::Utf8Mangled, "the file was read as text and saved as UTF-8" + loss, firstChange));
}

/// Empty if nothing shows that its line ends were converted.
std::optional<Document> readAsWithConvertedLineEnds(Bytes bytes, const ReadOptions& options) {
    auto ends = transport::undoLineEnds(bytes);
    if (!ends)
        return std::nullopt;
    Document document = readRestored(std::move(ends->restored), options);
    const std::string what =
        fmt::format("the file was copied as text, which changed {}", counted(ends->count, "line end"));
    if (hasRightLengthAndChecksums(document))
        return withCause(std::move(document),
                         makeFinding(FindingCode::TextMode,
                                     what + "; what is shown, with its offsets, is the file with that undone",
                                     ends->first),
                         "undid the conversion of line ends");
    if (!ends->isBeyondChance)
        return std::nullopt;
    return withWholeFileFault(
        std::move(document),
        damaged(FindingCode::TextMode, what + " or more, and undoing that does not give a whole file", ends->first));
}

Document readUnwrapped(const Storage& bytes, uint64_t fileSize, const ReadOptions& options) {
    Document document = readAsItIs(bytes, fileSize, options);
    const bool isBroken = hasError(document.findings);
    // A container without checksums or line ends in its signature shows a conversion only by having grown.
    const bool showsDamage = isBroken || hasCode(document.findings, FindingCode::TrailingBytes);
    const bool isBinaryTexture = document.container == ContainerKind::Unknown
                                     ? transport::hasReencodedKtx2Signature(*bytes)
                                     : document.container != ContainerKind::Gltf;
    if (!showsDamage || !isBinaryTexture || bytes->size() != fileSize)
        return document;
    std::optional<Document> explained = readAsMangledByUtf8(bytes, options);
    if (!explained)
        explained = readAsWithConvertedLineEnds(*bytes, options);
    // A file that has only trailing bytes is not condemned by a conversion that cannot be undone.
    if (explained && (isBroken || !explained->undone.empty()))
        return std::move(*explained);
    return document;
}

/// A compressed stream that is all of a file's content.
struct Wrapper {
    std::string_view name;
    FindingCode streamCode; ///< Of the finding for a stream that breaks.
    Compression compression;
    uint64_t offset = 0;
};

constexpr Wrapper kGzipWrapper{.name = "gzip", .streamCode = FindingCode::GzipStream, .compression = Compression::Gzip};

Wrapper wrapperOf(const ccz::Header& header) {
    return {.name = "CCZ",
            .streamCode = FindingCode::CczStream,
            .compression = header.compression,
            .offset = ccz::kHeaderBytes};
}

InflatedPrefix unpack(Bytes file, const Wrapper& wrapper, uint64_t most) {
    return inflatePrefix(wrapper.compression, file.subspan(wrapper.offset), most);
}

/// Reads the content, and says where its stream breaks. Empty if it gives nothing at all.
std::optional<Document> readContent(Bytes file, const Wrapper& wrapper, const ReadOptions& options) {
    // A look at the start spares unpacking gigabytes of something else.
    constexpr uint64_t kPeekBytes = 64;
    constexpr uint64_t kBytesToNameOtherContent = 4096;
    const InflatedPrefix start = unpack(file, wrapper, kPeekBytes);
    const bool isReadWhole = start.bytes.size() < kPeekBytes || isWorthReadingWhole(start.bytes);
    InflatedPrefix content = unpack(file, wrapper, isReadWhole ? limits::kStreamBytes + 1 : kBytesToNameOtherContent);
    if (content.bytes.empty() && !content.isWhole)
        return std::nullopt;
    const uint64_t size = content.bytes.size();
    Document document = readUnwrapped(share(std::move(content.bytes)), size, options);
    if (!isReadWhole || content.isWhole || size > limits::kStreamBytes)
        return document;

    const uint64_t stop = wrapper.offset + content.consumed;
    const bool isCut = stop == file.size() && hasCode(document.findings, FindingCode::Truncated);
    // With all its content there, a stream that stops at the end has lost its checksum or fails it.
    std::string_view breakage = "is corrupt";
    if (stop == file.size())
        breakage = isCut ? "is cut short" : "is corrupt or cut short";
    const Failure broken = damaged(wrapper.streamCode,
                                   fmt::format("the {} stream {} at its byte {}, after giving {}", wrapper.name,
                                               breakage, stop, counted(size, "byte")),
                                   {size, 0});
    document.findings.insert(document.findings.begin(), broken.asFinding());
    if (!isCut)
        document.wholeFileFault = broken;
    return document;
}

Document refusedAsUnpackable(const Storage& bytes, const Wrapper& wrapper, const ReadOptions& options) {
    return refused(bytes, bytes->size(), options,
                   damaged(wrapper.streamCode,
                           fmt::format("this is a {} file, but nothing can be unpacked from it", wrapper.name),
                           {0, 2}));
}

Document readGzip(const Storage& bytes, const ReadOptions& options) {
    std::optional<Document> content = readContent(*bytes, kGzipWrapper, options);
    if (!content)
        return refusedAsUnpackable(bytes, kGzipWrapper, options);
    return withCause(std::move(*content),
                     makeFinding(FindingCode::Gzip,
                                 "the file is wrapped in gzip; what is shown, with its offsets, is its content", {}),
                     "unpacked gzip");
}

Document readCcz(const Storage& bytes, const ReadOptions& options) {
    const auto header = ccz::readHeader(*bytes);
    if (!header)
        return refused(bytes, bytes->size(), options, header.failure());
    const Wrapper wrapper = wrapperOf(*header);
    std::optional<Document> content = readContent(*bytes, wrapper, options);
    if (!content)
        return refusedAsUnpackable(bytes, wrapper, options);
    const bool hasAllContent = content->container != ContainerKind::Unknown && content->undone.empty() &&
                               !content->wholeFileFault && !hasCode(content->findings, wrapper.streamCode);
    // cocos2d unpacks into a buffer of the stated length, so only too short a length stops it.
    if (hasAllContent && content->fileSize != header->contentBytes) {
        const Finding mismatch = makeFinding(FindingCode::CczHeader,
                                             fmt::format("the CCZ header states {}, but the stream holds {}",
                                                         counted(header->contentBytes, "byte"), content->fileSize),
                                             {});
        content->findings.push_back(content->fileSize > header->contentBytes ? mismatch : lowered(mismatch));
    }
    content->findings.push_back(makeFinding(
        FindingCode::Ccz, "the file is wrapped in cocos2d's CCZ; what is shown, with its offsets, is its content", {}));
    content->undone.insert(content->undone.begin(), "unpacked CCZ");
    return std::move(*content);
}

/// The start of a file's content, unpacked if it is wrapped.
ByteBuffer unwrappedHead(Bytes head) {
    constexpr uint64_t kHeadBytes = 1024;
    if (transport::isGzip(head))
        return unpack(head, kGzipWrapper, kHeadBytes).bytes;
    if (!ccz::hasSignature(head))
        return {head.begin(), head.end()};
    const auto header = ccz::readHeader(head);
    return header ? unpack(head, wrapperOf(*header), kHeadBytes).bytes : ByteBuffer();
}

} // namespace

bool isWorthReadingWhole(Bytes head) {
    // A signature of two letters with a bit error can be repaired.
    const auto isOneBitOff = [&](const Container& container) {
        return head.size() >= 2 && hasBareShortSignature(container) &&
               std::popcount(unsigned{load<uint16_t>(head.data())} ^
                             load<uint16_t>(asBytes(container.signature).data())) == 1;
    };
    return containerOf(head) != nullptr || beginsAsJsonObject(head) || transport::isGzip(head) ||
           ccz::hasSignature(head) || transport::hasReencodedKtx2Signature(head) ||
           std::ranges::any_of(allContainers(), isOneBitOff);
}

bool beginsAsTexture(Bytes head) {
    // A shorter file may match a signature by ending inside it.
    constexpr size_t kShortestHeader = 16;
    const ByteBuffer plain = unwrappedHead(head);
    const Container* container = containerOf(plain);
    if (container == nullptr ||
        plain.size() < (container->signature.empty() ? kShortestHeader : container->signature.size()))
        return false;
    return !hasBareShortSignature(*container) || readRestored(plain, {}).hasIntactHeaderChecksum();
}

std::string_view unreadableTextureKind(Bytes head) {
    if (ccz::hasSignature(head) && !ccz::readHeader(head))
        return "a CCZ file that is encrypted or cannot be unpacked, which may hold a texture";
    return foreignTextureKind(unwrappedHead(head));
}

Document readDocument(ByteBuffer bytes, const ReadOptions& options, std::optional<uint64_t> fileSize) {
    const Storage storage = share(std::move(bytes));
    const uint64_t size = fileSize.value_or(storage->size());
    const bool isWhole = size == storage->size();
    if (isWhole && transport::isGzip(*storage))
        return readGzip(storage, options);
    if (isWhole && ccz::hasSignature(*storage))
        return readCcz(storage, options);
    return readUnwrapped(storage, size, options);
}

} // namespace texscope
