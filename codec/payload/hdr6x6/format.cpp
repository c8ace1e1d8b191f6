#include "payload/hdr6x6/format.h"

namespace texscope::hdr6x6 {

uint64_t StreamBits::tailFrom(uint64_t byte) const {
    uint64_t word = 0;
    for (uint64_t i = byte; i < bytes_.size(); ++i)
        word |= uint64_t{bytes_[i]} << 8 * (i - byte);
    return word;
}

} // namespace texscope::hdr6x6
