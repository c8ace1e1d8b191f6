#pragma once

#include "core/result.h"

#include <vector>

namespace texscope {

/// A new value for one field of a DDS header.
struct FieldCorrection {
    std::string_view name;
    uint64_t offset = 0;
    uint32_t stored = 0;
    uint32_t corrected = 0;
    bool holdsFlags = false; ///< So its values are shown in hexadecimal.

    void apply(MutableBytes file) const { store(&file[offset], corrected); }
    /// Such as "arraySize from 6 to 1".
    [[nodiscard]] std::string describe() const;
};

/// Whether the fields of a DDS file's header are not allowed or contradict each other, whatever the file's length.
[[nodiscard]] bool hasFaultyDdsHeader(Bytes file);

/// Every change to one field after which the header agrees with itself and with the length of the file.
[[nodiscard]] std::vector<FieldCorrection> findDdsCorrections(Bytes file);

} // namespace texscope
