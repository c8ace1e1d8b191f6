// The global data of UASTC HDR 6×6, XUASTC and XUBC7 is one record for each image of each level, from level 0 on. It
// gives the place of the image's slice within its level, and repeats how that slice begins. Early releases of Basis
// Universal wrote only the place, and gave the scheme the number of BasisLZ.

#pragma once

#include "container/ktx2/header.h"

namespace texscope::ktx2 {

inline constexpr uint32_t kImageRecordBytes = 12;
inline constexpr uint32_t kEarlyImageRecordBytes = 8;

struct ImageRecord {
    Section slice;
    std::optional<Located> profile{}; ///< An early record has none.
};

[[nodiscard]] inline ImageRecord readImageRecord(FieldReader& reader, uint32_t recordBytes) {
    ImageRecord record;
    record.slice.offset = reader.number("sliceByteOffset", 4, "from the start of its level");
    record.slice.length = reader.number("sliceByteLength", 4, "bytes");
    if (recordBytes == kImageRecordBytes)
        record.profile = reader.hex("sliceProfile", 4, "repeats how the slice begins");
    return record;
}

} // namespace texscope::ktx2
