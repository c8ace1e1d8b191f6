#pragma once

#include <hwy/highway.h>

#include <string>

namespace texscope::test {

/// Runs `work` with each instruction set that both the build and the machine have, the portable one among them. Gives
/// the names of those whose result is not the usual one, with spaces between them.
template <class Work>
std::string instructionSetsThatDiffer(const Work& work) {
    const auto usual = work();
    std::string names;
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        if (work() != usual)
            names += (names.empty() ? "" : " ") + std::string(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(0);
    }
    return names;
}

} // namespace texscope::test
