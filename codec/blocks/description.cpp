#include "blocks/description.h"

#include <fmt/core.h>

namespace texscope::describe {

std::string numbers(Bytes values) {
    return perTexel(values, values.size());
}

std::string perTexel(Bytes values, size_t width) {
    std::string text;
    for (size_t i = 0; i < values.size(); ++i) {
        if (i != 0)
            text += i % width == 0 ? '\n' : ' ';
        text += std::to_string(values[i]);
    }
    return text;
}

std::string packedPerTexel(uint64_t packed, unsigned bits) {
    BlockValues values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = static_cast<uint8_t>(bitsOf(packed, texel * bits, bits));
    return perTexel(values);
}

std::string color565(uint64_t word) {
    return fmt::format("RGB565 {} {} {}", bitsOf(word, 11, 5), bitsOf(word, 5, 6), bitsOf(word, 0, 5));
}

std::string color555(uint64_t word) {
    return fmt::format("RGB555 {} {} {}", bitsOf(word, 10, 5), bitsOf(word, 5, 5), bitsOf(word, 0, 5));
}

BlockFields joined(std::string_view firstName, BlockFields first, std::string_view secondName,
                   const BlockFields& second) {
    const size_t ofFirst = first.size();
    first.insert(first.end(), second.begin(), second.end());
    for (size_t i = 0; i < first.size(); ++i)
        first[i].name = fmt::format("{} ▸ {}", i < ofFirst ? firstName : secondName, first[i].name);
    return first;
}

} // namespace texscope::describe
