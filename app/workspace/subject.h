#pragma once

#include "document/payload.h"
#include "quality/reference.h"

namespace texscope {

enum class Company : uint8_t { None, Levels, Faces };

/// A surface that is ready to be transcoded and scored.
struct Subject {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    uint32_t level = 0;
    SymbolicSurface symbols;
    Reference reference;
    /// Why the source that the user gave is not the reference.
    std::optional<Failure> sourceFailure{};
    std::optional<Damage> damage{};
    /// A texel for each block, whose red is its `BlockState`. Set only with `damage`.
    std::optional<BlockImage> marks{};
    /// The other levels or faces that are shown with it.
    std::vector<Subject> companions{};
    /// What it was prepared with.
    Company company = Company::None;
    std::shared_ptr<const Source> source{};

    /// 0 is this one, and the companions follow.
    [[nodiscard]] const Subject& surface(size_t index) const { return index == 0 ? *this : companions[index - 1]; }
    [[nodiscard]] Extent blocks() const { return extentOf(symbols).inCellsOf(blockExtentOf(symbols)); }
};

struct SubjectRequest {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    uint32_t level = 0;
    std::shared_ptr<const Source> source{}; ///< May be null.
    std::optional<Use> use{};               ///< Empty has it inferred.
    Company company = Company::None;
};

/// Salvages what it can. A companion that cannot be decoded is left out.
Result<Subject> prepareSubject(const SubjectRequest& request, Progress& progress);

} // namespace texscope
