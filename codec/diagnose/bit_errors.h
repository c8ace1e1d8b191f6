#pragma once

#include "document/analysis.h"

namespace texscope {

struct BitError {
    uint64_t offset = 0;
    unsigned bit = 0; ///< 0 is the lowest.

    void apply(ByteBuffer& bytes) const { bytes[offset] ^= static_cast<uint8_t>(1U << bit); }
};

/// More would not help anyone to choose, and each costs a decode of the whole file.
inline constexpr size_t kMostBitErrorsListed = 16;

/// Whether a checksum fails, or the signature or the version, which none covers, may be one bit off.
[[nodiscard]] bool mayHaveBitError(const Document& document);

/// For a file that `mayHaveBitError`: whether inverting some one bit would make the checksum that fails hold. It
/// decodes nothing, so it is quick.
[[nodiscard]] bool oneBitFitsTheChecksums(const Document& document);

/// The bits of a .basis or CRN file whose inversion makes every checksum hold and every slice decode cleanly. The
/// search ends soon after it has more than `kMostBitErrorsListed`.
Result<std::vector<BitError>> findBitErrors(const Document& document, const Analysis& analysis, Progress& progress);

} // namespace texscope
