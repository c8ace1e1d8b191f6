#include "container/gltf/uri.h"

#include "container/open.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <charconv>

namespace texscope::gltf {
namespace {

Result<ByteBuffer> decodeBase64(std::string_view uri) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    constexpr std::string_view kMark = ";base64,";
    const size_t mark = uri.find(kMark);
    if (mark == std::string_view::npos)
        return damaged(FindingCode::GltfSource, "its data URI is not in base64", {});
    ByteBuffer bytes;
    uint32_t bits = 0;
    unsigned pendingBits = 0;
    for (size_t at = mark + kMark.size(); at < uri.size() && uri[at] != '='; ++at) {
        const size_t digit = kDigits.find(uri[at]);
        if (digit == std::string_view::npos)
            return damaged(FindingCode::GltfSource, fmt::format("character {} of its data URI is not base64", at), {});
        bits = bits << 6 | static_cast<uint32_t>(digit);
        pendingBits += 6;
        if (pendingBits >= 8) {
            pendingBits -= 8;
            bytes.push_back(static_cast<uint8_t>(bits >> pendingBits));
        }
    }
    return bytes;
}

/// Backslashes become slashes too.
std::string percentDecoded(std::string_view uri) {
    std::string path;
    for (size_t at = 0; at < uri.size(); ++at) {
        uint8_t byte = 0;
        const bool isEscape = uri[at] == '%' && at + 2 < uri.size() &&
                              std::from_chars(&uri[at + 1], uri.data() + at + 3, byte, 16).ptr == uri.data() + at + 3;
        if (isEscape) {
            path += static_cast<char>(byte);
            at += 2;
        } else {
            path += uri[at] == '\\' ? '/' : uri[at];
        }
    }
    return path;
}

} // namespace

Result<ByteBuffer> loadUri(std::string_view uri, Document& document) {
    if (uri.starts_with("data:"))
        return decodeBase64(uri);
    const std::string path = percentDecoded(uri);
    const std::string shown = printable(asBytes(uri), 120);
    // A path from the root may name another machine on Windows.
    if (path.find_first_of(std::string_view(":\\\0", 3)) != std::string::npos || path.starts_with('/') ||
        !isUtf8(asBytes(path)))
        return unsupported(FindingCode::GltfSource,
                           fmt::format("“{}” is no relative path, and only files beside the model are read", shown));
    if (!document.options.folder)
        return unsupported(FindingCode::GltfSource,
                           fmt::format("“{}” cannot be found, since the model is not in a folder", shown));
    const std::string whole = *document.options.folder + '/' + path;
    auto bytes = readWholeFile(std::u8string(whole.begin(), whole.end()));
    if (!bytes)
        return damaged(FindingCode::GltfSource, fmt::format("“{}” {}", shown, bytes.failure().message), {});
    document.sideFiles.push_back(whole);
    return bytes;
}

} // namespace texscope::gltf
