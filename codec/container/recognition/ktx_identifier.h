#pragma once

#include <string_view>

namespace texscope {

/// The identifiers without their line ends, which a transfer in text mode changes.
inline constexpr std::string_view kKtxSignature = "\xABKTX 11\xBB";
inline constexpr std::string_view kKtx2Signature = "\xABKTX 20\xBB";
inline constexpr std::string_view kKtxLineEnds = "\r\n\x1A\n";

} // namespace texscope
