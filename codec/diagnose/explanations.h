#pragma once

#include <string_view>

namespace texscope {

/// What holds for every finding of one code, in whole sentences. Whether a repair can help depends on the file, so
/// only `remedyFor` offers one.
struct Explanation {
    std::string_view consequence;
    std::string_view remedy;
};

/// Both are empty for a code that no finding has.
[[nodiscard]] Explanation explanationOf(std::string_view code);

} // namespace texscope
