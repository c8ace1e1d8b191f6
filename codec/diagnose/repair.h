#pragma once

#include "diagnose/dds_header.h"
#include "document/document.h"

namespace texscope {

struct Repair {
    ByteBuffer bytes;
    std::vector<std::string> steps; ///< What was done; empty if nothing was wrong.
};

/// Whether checksums that fail are taken for damage, or for the trace of an edit that was meant.
enum class Checksums : uint8_t { Trust, Recompute };

/// Gives the file as it was written, or says why that is not certain.
Result<Repair> repair(const Document& document, Checksums checksums, Progress& progress);

/// Whether bytes after a texture are surely padding, which only a run of one byte is. Anything else might be data.
[[nodiscard]] bool isPadding(Bytes tail);

/// The corrections that would each repair a DDS file by itself; none if its header is right. Only one alone is certain.
[[nodiscard]] std::vector<FieldCorrection> ddsCorrectionsFor(const Document& document);

} // namespace texscope
