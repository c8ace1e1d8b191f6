#pragma once

#include "container/document_builder.h"

namespace texscope {

/// The identifier up to its line ends, so that a file whose line ends were converted is still known.
inline constexpr std::string_view kKtx2Signature = "\xABKTX 20\xBB";

void readKtx2(DocumentBuilder& builder);

} // namespace texscope
