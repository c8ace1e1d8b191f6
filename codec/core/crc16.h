#pragma once

#include "core/bytes.h"

namespace texscope {

/// x¹⁶ + x¹² + x⁵ + 1, without its top term.
inline constexpr uint16_t kCrc16Polynomial = 0x1021;

/// The checksum of .basis (its specification, section 5.0) and of CRN, also known as CRC-16/GENIBUS. Pass an earlier
/// result to continue it.
[[nodiscard]] uint16_t crc16(Bytes bytes, uint16_t earlier = 0);

} // namespace texscope
