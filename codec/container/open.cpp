// From a path to its bytes. read.cpp goes on from the bytes to a document.

#include "container/open.h"

#include "core/finding_code.h"
#include "core/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

namespace texscope {
namespace {

Failure unreadable(std::string_view why) {
    return badRequest(FindingCode::Unreadable, fmt::format("cannot be read: {}", why));
}

/// Appends to `bytes` until they are `size` long or the file ends.
Status readUpTo(std::ifstream& file, ByteBuffer& bytes, uint64_t size, Progress& progress) {
    // Between two pieces, progress is shown and the caller may cancel.
    constexpr uint64_t kPieceBytes = uint64_t{8} << 20;
    uint64_t filled = bytes.size();
    bytes.resize(size);
    progress.begin(size - filled);
    while (filled < size && file) {
        if (progress.isCancelled())
            return cancelled();
        file.read(reinterpret_cast<char*>(&bytes[filled]),
                  static_cast<std::streamsize>(std::min(kPieceBytes, size - filled)));
        filled += static_cast<uint64_t>(file.gcount());
        progress.advance(static_cast<uint64_t>(file.gcount()));
    }
    if (filled < size)
        return unreadable(file.bad() ? "the device reports an error" : "it shrank while it was being read");
    return {};
}

/// Returns the size of the file.
Result<uint64_t> openRegular(const std::filesystem::path& path, std::ifstream& file) {
    // A pipe or a device could block for ever, or never end.
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (!error && !std::filesystem::is_regular_file(status))
        return unreadable(std::filesystem::is_directory(status) ? "it is a folder" : "it is not a regular file");
    const uint64_t size = error ? 0 : std::filesystem::file_size(path, error);
    if (error)
        return unreadable(error.message());
    file.open(path, std::ios::binary);
    if (!file)
        return unreadable(std::generic_category().message(errno));
    return size;
}

} // namespace

Result<ByteBuffer> readWholeFile(const std::filesystem::path& path) {
    std::ifstream file;
    TRY_ASSIGN(const uint64_t size, openRegular(path, file));
    if (size > limits::kStreamBytes)
        return unreadable("it is past the limit of 4 GiB");
    ByteBuffer bytes;
    Progress progress;
    TRY(readUpTo(file, bytes, size, progress));
    return bytes;
}

Result<Document> openDocument(const std::filesystem::path& path, const ReadOptions& options, Progress& progress) {
    std::ifstream file;
    TRY_ASSIGN(const uint64_t size, openRegular(path, file));
    const std::u8string folder = (path.has_parent_path() ? path.parent_path() : ".").u8string();
    ReadOptions optionsWithFolder = options;
    optionsWithFolder.folder.emplace(folder.begin(), folder.end());
    return guardMemory([&]() -> Result<Document> {
        // No more is read of a file that is no texture or is past the limit. It is enough to show a structure.
        constexpr uint64_t kHeadBytes = uint64_t{1} << 20;
        ByteBuffer bytes;
        TRY(readUpTo(file, bytes, std::min(size, kHeadBytes), progress));
        if (isWorthReadingWhole(bytes) && size <= limits::kStreamBytes)
            TRY(readUpTo(file, bytes, size, progress));
        return readDocument(std::move(bytes), optionsWithFolder, size);
    });
}

} // namespace texscope
