#pragma once

#include "container/document_builder.h"

namespace texscope {

/// The identifier without its line ends, which a transfer in text mode changes.
inline constexpr std::string_view kKtx2Signature = "\xABKTX 20\xBB";
inline constexpr std::string_view kKtx2LineEnds = "\r\n\x1A\n";

void readKtx2(DocumentBuilder& builder);

} // namespace texscope
