#pragma once

#include "document/reading/document_builder.h"

/// Imagination's .pvr files. Versions 2 and 3 share the extension and the length of the header, and nothing else.
namespace texscope::pvr {

inline constexpr uint64_t kHeaderBytes = 52;

inline constexpr std::string_view kVersion3Signature = "PVR\x03";
inline constexpr std::string_view kVersion3SwappedSignature = "\x03RVP";

/// Version 2 begins with the length of its header, and has this tag further on.
inline constexpr std::string_view kVersion2Tag = "PVR!";
inline constexpr uint64_t kVersion2TagOffset = 44;

void readVersion2(DocumentBuilder& builder, std::endian order);
void readVersion3(DocumentBuilder& builder, std::endian order);

} // namespace texscope::pvr
