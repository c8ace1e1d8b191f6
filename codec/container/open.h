#pragma once

#include "document/document.h"

#include <filesystem>

namespace texscope {

/// Reads bytes of any kind. What is wrong with them is in the document's findings. Gzip, CCZ and a reversible
/// conversion as text are undone first. With `fileSize`, the bytes are only the head of a file.
[[nodiscard]] Document readDocument(ByteBuffer bytes, const ReadOptions& options = {},
                                    std::optional<uint64_t> fileSize = {});

/// Whether a file that begins so may be a texture, if only a wrapped or damaged one.
[[nodiscard]] bool isWorthReadingWhole(Bytes head);

/// Whether a file that begins so is surely meant as a texture. A signature of two letters alone does not show that.
[[nodiscard]] bool beginsAsTexture(Bytes head);

/// Such as "a Valve texture (VTF)", if a file that begins so is a texture, or may hold some, of a kind that is not
/// read. Otherwise empty.
[[nodiscard]] std::string_view unreadableTextureKind(Bytes head);

/// Fails only if the path cannot be read, memory runs out or the caller cancels.
Result<Document> openDocument(const std::filesystem::path& path, const ReadOptions& options, Progress& progress);

/// Only a regular file within the limit is read.
Result<ByteBuffer> readWholeFile(const std::filesystem::path& path);

} // namespace texscope
