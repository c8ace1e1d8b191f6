#pragma once

#include "container/document.h"

#include <filesystem>

namespace texscope {

/// Reads bytes of any kind. What is wrong with them is in the document's findings.
[[nodiscard]] Document readDocument(ByteBuffer bytes);

/// Fails only if the path cannot be read, memory runs out or the caller cancels.
Result<Document> openDocument(const std::filesystem::path& path, Progress& progress);

} // namespace texscope
