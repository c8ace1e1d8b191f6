#pragma once

#include "container/document_builder.h"
#include "container/format_codes.h"

namespace texscope {

inline constexpr std::string_view kKtxSignature = "\xABKTX 11\xBB";

void readKtx(DocumentBuilder& builder);

struct GlFormat {
    NamedFormat named;
    uint32_t wordBytes = 1; ///< What byte order applies to.
};

/// Uncompressed texels are laid out by their format and type, whatever the GPU is asked to keep them as.
[[nodiscard]] GlFormat formatOfGl(uint64_t type, uint64_t format, uint64_t internalFormat);

} // namespace texscope
