#include "container/open.h"

#include "container/basis.h"
#include "container/crn.h"
#include "container/ktx2.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

namespace texscope {
namespace {

struct Container {
    std::string_view name;
    std::string_view signature;
    void (*read)(DocumentBuilder&);
};

constexpr std::array<Container, 3> kContainers = {{
    {"basis", kBasisSignature, readBasis},
    {"ktx2", kKtx2Signature, readKtx2},
    {"crn", kCrnSignature, readCrn},
}};

/// Files that people take for textures.
struct Stranger {
    std::string_view signature;
    FailureKind kind;
    std::string_view code;
    std::string_view message;
};

constexpr auto kStrangers = std::to_array<Stranger>({
    {"DDS ", FailureKind::Unsupported, "container", "this is a DDS file, which is not read yet"},
    {"\xABKTX 11\xBB", FailureKind::Unsupported, "container", "this is a KTX 1 file, which is not read yet"},
    {"glTF", FailureKind::Unsupported, "container", "this is a glTF binary, which is not read yet"},
    {"\x1F\x8B", FailureKind::Unsupported, "gzip", "this is a gzip file; unpack it first"},
    {"\x89PNG", FailureKind::Damaged, "plain-image", "this is a PNG image, not a compressed texture"},
    {"\xFF\xD8\xFF", FailureKind::Damaged, "plain-image", "this is a JPEG image, not a compressed texture"},
    {"version https://git-lfs", FailureKind::Damaged, "lfs-pointer",
     "this is a Git LFS pointer, not the texture; run “git lfs pull”"},
});

/// A file that ends inside a signature is taken as a cut file of that kind.
const Container* recognize(Bytes bytes) {
    const std::string_view start = asText(bytes);
    const auto found = std::ranges::find_if(kContainers, [&](const Container& container) {
        return !start.empty() && (start.starts_with(container.signature) || container.signature.starts_with(start));
    });
    return found != kContainers.end() ? &*found : nullptr;
}

Failure explainUnknown(Bytes bytes) {
    if (bytes.empty())
        return damaged("empty", "the file is empty", {});
    for (const Stranger& stranger : kStrangers) {
        if (asText(bytes).starts_with(stranger.signature))
            return {stranger.kind, std::string(stranger.code), std::string(stranger.message),
                    ByteRange{0, stranger.signature.size()}};
    }
    const Bytes start = clip(bytes, {0, 8});
    return damaged("unknown-format",
                   fmt::format("this is no .basis, KTX2 or CRN file: it begins with {}", hexDump(start)),
                   {0, start.size()});
}

/// `bytes` is the whole file, or its head if the file is of no known kind or past the size limit.
Document read(ByteBuffer bytes, uint64_t fileSize) {
    DocumentBuilder builder(std::move(bytes), fileSize);
    if (const Container* container = recognize(builder.file())) {
        builder.document().container = container->name;
        builder.ensure(limits::checkStreamSize("the file", fileSize, {}));
        container->read(builder);
    } else {
        builder.refuse(explainUnknown(builder.file()));
    }
    return std::move(builder).finish();
}

Failure unreadable(std::string_view why) {
    return badRequest("unreadable", fmt::format("cannot be read: {}", why));
}

/// Appends to `bytes` until they are `size` long or the file ends.
Status readUpTo(std::ifstream& file, ByteBuffer& bytes, uint64_t size, Progress& progress) {
    constexpr uint64_t kPiece = uint64_t{8} << 20;
    uint64_t filled = bytes.size();
    bytes.resize(size);
    progress.begin(size - filled);
    while (filled < size && file) {
        if (progress.isCancelled())
            return cancelled();
        file.read(reinterpret_cast<char*>(&bytes[filled]),
                  static_cast<std::streamsize>(std::min(kPiece, size - filled)));
        filled += static_cast<uint64_t>(file.gcount());
        progress.advance(static_cast<uint64_t>(file.gcount()));
    }
    if (filled < size)
        return unreadable(file.bad() ? "the device reports an error" : "it shrank while it was being read");
    return {};
}

} // namespace

Document readDocument(ByteBuffer bytes) {
    const uint64_t size = bytes.size();
    return read(std::move(bytes), size);
}

Result<Document> openDocument(const std::filesystem::path& path, Progress& progress) {
    // A pipe or a device could block for ever, or never end.
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (!error && !std::filesystem::is_regular_file(status))
        return unreadable(std::filesystem::is_directory(status) ? "it is a folder" : "it is not a regular file");
    const uint64_t size = error ? 0 : std::filesystem::file_size(path, error);
    if (error)
        return unreadable(error.message());
    std::ifstream file(path, std::ios::binary);
    if (!file)
        return unreadable(std::generic_category().message(errno));

    return guardMemory([&]() -> Result<Document> {
        constexpr uint64_t kHeadBytes = uint64_t{1} << 20;
        ByteBuffer bytes;
        Status done = readUpTo(file, bytes, std::min(size, kHeadBytes), progress);
        if (done && recognize(bytes) != nullptr && size <= limits::kStreamBytes)
            done = readUpTo(file, bytes, size, progress);
        if (!done)
            return done.failure();
        return read(std::move(bytes), size);
    });
}

} // namespace texscope
