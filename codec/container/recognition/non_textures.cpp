#include "container/recognition/non_textures.h"

#include "container/recognition/foreign_textures.h"
#include "container/recognition/wide_text.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace std::string_view_literals;

struct NonTexture {
    std::string_view signature;
    std::string_view name;
    size_t offset = 0;
};

constexpr auto kPlainImages = std::to_array<NonTexture>({{"\x89PNG", "PNG"},
                                                         {"\xFF\xD8\xFF", "JPEG"},
                                                         {"GIF8", "GIF"},
                                                         {"WEBP", "WebP", 8},
                                                         {"II*\0"sv, "TIFF"},
                                                         {"MM\0*"sv, "TIFF"},
                                                         {"8BPS", "Photoshop"},
                                                         {"v/1\x01", "OpenEXR"},
                                                         {"#?RADIANCE", "Radiance"},
                                                         {"ftypavif", "AVIF", 4},
                                                         {"BM", "BMP"}});

constexpr auto kArchives = std::to_array<NonTexture>({{"PK\x03\x04", "a ZIP archive"},
                                                      {"\x28\xB5\x2F\xFD", "a Zstandard stream"},
                                                      {"\xFD\x37zXZ", "an xz stream"},
                                                      {"7z\xBC\xAF", "a 7-Zip archive"},
                                                      {"\x1F\x8B", "a gzip stream"}});

const NonTexture* match(std::span<const NonTexture> strangers, Bytes bytes) {
    const auto found = std::ranges::find_if(strangers, [&](const NonTexture& s) {
        return asText(clip(bytes, {s.offset, s.signature.size()})) == s.signature;
    });
    return found != strangers.end() ? &*found : nullptr;
}

ByteRange rangeOf(const NonTexture& nonTexture) {
    return {nonTexture.offset, nonTexture.signature.size()};
}

/// A byte order mark counts as blank.
std::string_view withoutLeadingBlanks(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of("\xEF\xBB\xBF \t\r\n"), text.size()));
}

/// What follows `opening`, up to any of `endings`. `folded` is `head` in lower case.
std::string after(Bytes head, std::string_view folded, std::string_view opening, std::string_view endings) {
    const size_t at = folded.find(opening);
    if (at == std::string_view::npos)
        return {};
    const size_t start = at + opening.size();
    return printable(clip(head, {start, folded.find_first_of(endings, start) - start}), 80);
}

std::optional<Failure> explainText(Bytes bytes) {
    const Bytes head = clip(bytes, {0, 4096});
    std::string folded(asText(head));
    for (char& letter : folded)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    const std::string_view start = withoutLeadingBlanks(folded);
    if (start.starts_with("version https://git-lfs")) {
        const std::string size = after(head, folded, "\nsize ", "\r\n");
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
        after(head, folded, folded.find("<title>") != std::string::npos ? "<title>" : "<code>", "<");
    return damaged(FindingCode::HtmlPage,
                   fmt::format("this is a web page{}, not a texture", title.empty() ? "" : " (“" + title + "”)"),
                   {0, head.size()});
}

} // namespace

bool beginsAsJsonObject(Bytes head) {
    const Bytes start = clip(head, {0, 256});
    const auto opensObject = [](Bytes utf8) { return withoutLeadingBlanks(asText(utf8)).starts_with('{'); };
    const std::optional<WideEncoding> wide = wideEncodingOf(start);
    return wide ? opensObject(toUtf8(start, *wide)) : opensObject(start);
}

Failure explainNonTexture(Bytes bytes) {
    if (bytes.empty())
        return damaged(FindingCode::Empty, "the file is empty", {});
    if (const NonTexture* found = match(kPlainImages, bytes))
        return damaged(FindingCode::PlainImage,
                       fmt::format("this is an ordinary {} image, not a compressed texture", found->name),
                       rangeOf(*found));
    if (const NonTexture* found = match(kArchives, bytes))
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
    unknown.khronosId = 2001;
    return unknown;
}

} // namespace texscope
