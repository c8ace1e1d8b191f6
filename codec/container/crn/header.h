#pragma once

#include "document/reading/field_reader.h"
#include "payload/crn/codebooks.h"

namespace texscope::crn {

inline constexpr uint64_t kSegmented = 1; ///< The one flag.
inline constexpr uint64_t kMostLevels = 16;

struct Header {
    Located headerSize;
    Located headerCrc;
    Located dataSize;
    Located dataCrc;
    Located width;
    Located height;
    Located levels;
    Located faces;
    Located format;
    Located flags;
    Located userData0;
    Sections sections;
    std::vector<Located> levelOffsets;
    ByteRange range;
};

/// `reader` must be big-endian.
[[nodiscard]] Header readHeader(FieldReader& reader);

} // namespace texscope::crn
