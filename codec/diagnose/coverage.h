#pragma once

#include "document/analysis.h"

namespace texscope {

/// How much of a container's layout was checked against its rules.
enum class StructureCheck : uint8_t {
    None,    ///< The file is of no kind that can be read.
    Partial, ///< As far as that goes without decoding, or up to an error.
    Whole,
};

/// A part of a file that was not checked.
struct Gap {
    FindingCode code;    ///< That of the finding which is its cause.
    std::string message; ///< What was left out and why, such as "the texels, because tex_format 40 is not known".
};

/// What the findings on a file rest on. No finding means that nothing is wrong only if the coverage is complete.
struct Coverage {
    StructureCheck structure = StructureCheck::None;
    uint64_t slices = 0;
    uint64_t decodedSlices = 0; ///< To their last block.
    /// The container's own, which only .basis and CRN have. Those inside a compressed stream are not counted.
    uint64_t checksums = 0;
    uint64_t holdingChecksums = 0;
    uint64_t failingChecksums = 0; ///< Those that neither hold nor fail could not be verified.
    bool isModel = false;          ///< Of a model, only what bears on its textures is looked at.
    std::vector<Gap> gaps;

    [[nodiscard]] bool isComplete() const { return gaps.empty(); }
};

[[nodiscard]] Coverage coverageOf(const Document& document, const Analysis& analysis);

/// Whole sentences on what was checked, such as "The structure was checked, and all 7 slices decode. All 9 checksums
/// hold."
[[nodiscard]] std::string describeChecked(const Coverage& coverage);
/// "Not checked: …" as a sentence.
[[nodiscard]] std::string describe(const Gap& gap);
/// What was checked, and then each gap.
[[nodiscard]] std::string describe(const Coverage& coverage);

[[nodiscard]] std::string_view nameOf(StructureCheck check);

} // namespace texscope
