#pragma once

#include "core/bytes.h"

namespace texscope {

/// What a checksum covers. The checksums of slices are in `Slice`, because checking one can mean decoding it.
enum class ChecksumKind : uint8_t {
    Header,    ///< The rest of the header, which holds the checksum of the data.
    Data,      ///< All that follows the header.
    KeyValues, ///< The entries of the key/value data of .basis.
};

enum class ChecksumState : uint8_t { NotVerified, Holds, Fails };

/// A CRC-16 that a .basis or CRN file keeps of some of its own bytes.
struct StoredChecksum {
    ChecksumKind kind = ChecksumKind::Header;
    ByteRange field; ///< Where it is stored.
    std::endian order = std::endian::little;
    uint16_t value = 0;
    ChecksumState state = ChecksumState::NotVerified;
    ByteRange covered{}; ///< Set unless it is not verified.
};

} // namespace texscope
