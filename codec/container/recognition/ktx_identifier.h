#pragma once

#include <cstdint>
#include <string_view>

namespace texscope {

/// The identifiers without their line ends, which a transfer in text mode changes.
inline constexpr std::string_view kKtxSignature = "\xABKTX 11\xBB";
inline constexpr std::string_view kKtx2Signature = "\xABKTX 20\xBB";
inline constexpr std::string_view kKtxLineEnds = "\r\n\x1A\n";

/// The number that Khronos's validator gives a file that does not begin with all of KTX2's identifier.
inline constexpr uint16_t kKhronosIdOfWrongIdentifier = 2001;

} // namespace texscope
