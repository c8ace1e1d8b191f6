#pragma once

#include "core/bytes.h"

namespace texscope {

/// Without its top term.
inline constexpr uint16_t kCrc16Polynomial = 0x1021;

/// CRC-16/GENIBUS, the checksum of .basis and CRN. Pass an earlier result to continue it.
[[nodiscard]] uint16_t crc16(Bytes bytes, uint16_t earlier = 0);

} // namespace texscope
