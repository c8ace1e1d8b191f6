#include "container/recognition/non_textures.h"

#include "container/recognition/foreign_textures.h"
#include "container/recognition/ktx_identifier.h"
#include "container/recognition/wide_text.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace std::string_view_literals;

/// A page's title, or the size in a pointer of Git LFS, is looked for only this far.
constexpr size_t kTextBytesSearched = 4096;
constexpr size_t kMostBytesQuoted = 80;

struct NonTexture {
    std::string_view signature;
    std::string_view name;
    size_t offset = 0;
};

constexpr auto kPlainImages = std::to_array<NonTexture>({
    {.signature = "\x89PNG", .name = "PNG"},
    {.signature = "\xFF\xD8\xFF", .name = "JPEG"},
    {.signature = "GIF8", .name = "GIF"},
    {.signature = "WEBP", .name = "WebP", .offset = 8},
    {.signature = "II*\0"sv, .name = "TIFF"},
    {.signature = "MM\0*"sv, .name = "TIFF"},
    {.signature = "8BPS", .name = "Photoshop"},
    {.signature = "v/1\x01", .name = "OpenEXR"},
    {.signature = "#?RADIANCE", .name = "Radiance"},
    {.signature = "ftypavif", .name = "AVIF", .offset = 4},
    {.signature = "BM", .name = "BMP"},
});

constexpr auto kArchives = std::to_array<NonTexture>({
    {.signature = "PK\x03\x04", .name = "a ZIP archive"},
    {.signature = "\x28\xB5\x2F\xFD", .name = "a Zstandard stream"},
    {.signature = "\xFD\x37zXZ", .name = "an xz stream"},
    {.signature = "7z\xBC\xAF", .name = "a 7-Zip archive"},
    {.signature = "\x1F\x8B", .name = "a gzip stream"},
});

const NonTexture* findKind(std::span<const NonTexture> kinds, Bytes bytes) {
    const auto found = std::ranges::find_if(kinds, [&](const NonTexture& s) {
        return asText(clip(bytes, {s.offset, s.signature.size()})) == s.signature;
    });
    return found != kinds.end() ? &*found : nullptr;
}

ByteRange rangeOf(const NonTexture& nonTexture) {
    return {nonTexture.offset, nonTexture.signature.size()};
}

/// A byte order mark counts as blank.
std::string_view withoutLeadingBlanks(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of("\xEF\xBB\xBF \t\r\n"), text.size()));
}

/// What follows `opening`, up to any of `endings`. `lowerCase` is `head` in lower case.
std::string textAfter(Bytes head, std::string_view lowerCase, std::string_view opening, std::string_view endings) {
    const size_t at = lowerCase.find(opening);
    if (at == std::string_view::npos)
        return {};
    const size_t start = at + opening.size();
    return printable(clip(head, {start, lowerCase.find_first_of(endings, start) - start}), kMostBytesQuoted);
}

/// The texts that a failed download leaves in the place of a file.
std::optional<Failure> explainText(Bytes bytes) {
    const Bytes head = clip(bytes, {0, kTextBytesSearched});
    std::string lowerCase(asText(head));
    for (char& letter : lowerCase)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    const std::string_view start = withoutLeadingBlanks(lowerCase);
    if (start.starts_with("version https://git-lfs")) {
        const std::string size = textAfter(head, lowerCase, "\nsize ", "\r\n");
        return damaged(
            FindingCode::LfsPointer,
            fmt::format("this is a Git LFS pointer, not the texture{}", size.empty() ? "" : " of " + size + " bytes"),
            {0, head.size()});
    }
    const auto opens = [&](std::string_view tag) { return start.starts_with(tag); };
    if (!std::ranges::any_of(std::array{"<!doctype", "<html", "<head", "<body", "<h1", "<!--", "<?xml", "<error"},
                             opens))
        return std::nullopt;
    const std::string title =
        textAfter(head, lowerCase, lowerCase.find("<title>") != std::string::npos ? "<title>" : "<code>", "<");
    return damaged(FindingCode::HtmlPage,
                   fmt::format("this is a web page{}, not a texture", title.empty() ? "" : " (“" + title + "”)"),
                   {0, head.size()});
}

} // namespace

bool beginsAsJsonObject(Bytes head) {
    constexpr size_t kMostLeadingBytes = 256;
    const Bytes start = clip(head, {0, kMostLeadingBytes});
    const auto opensObject = [](Bytes utf8) { return withoutLeadingBlanks(asText(utf8)).starts_with('{'); };
    const std::optional<WideEncoding> wide = wideEncodingOf(start);
    return wide ? opensObject(toUtf8(start, *wide)) : opensObject(start);
}

Failure explainNonTexture(Bytes bytes) {
    if (bytes.empty())
        return damaged(FindingCode::Empty, "the file is empty", {});
    if (const NonTexture* found = findKind(kPlainImages, bytes))
        return damaged(FindingCode::PlainImage,
                       fmt::format("this is an ordinary {} image, not a compressed texture", found->name),
                       rangeOf(*found));
    if (const NonTexture* found = findKind(kArchives, bytes))
        return damaged(FindingCode::Archive, fmt::format("this is {}, not a texture", found->name), rangeOf(*found));
    if (const std::string_view kind = foreignTextureKind(bytes); !kind.empty())
        return unsupported(FindingCode::ForeignTexture,
                           fmt::format("this is {}, and Texscope does not read those", kind), ByteRange{0, 4});
    if (auto text = explainText(bytes))
        return std::move(*text);
    const Bytes start = clip(bytes, {0, 8});
    const bool isBlank = std::ranges::all_of(bytes, std::logical_not{});
    Failure unknown = damaged(FindingCode::UnknownFormat,
                              fmt::format("this is no texture of a known kind: it {}",
                                          isBlank ? "holds only zeros" : "begins with " + hexDump(start)),
                              {0, start.size()});
    unknown.khronosId = kKhronosIdOfWrongIdentifier;
    return unknown;
}

} // namespace texscope
