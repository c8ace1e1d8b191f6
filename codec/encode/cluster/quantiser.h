#pragma once

#include "core/progress.h"
#include "core/result.h"
#include "fitting/endpoint_model.h"
#include "payload/indexed_blocks.h"

/// Finds codebooks of endpoints and selectors, and each block's entries, for the least error plus a price for each bit.
/// ETC1S, CRN and clustered DDS all come from here. docs/encoding.md describes the method.
namespace texscope::cluster {

/// Which ways of saving bits the bitstream has.
struct Syntax {
    bool refersAboveLeft = false;
    bool refersWithinChunks = false; ///< Only to neighbours in the same 2×2 blocks.
    bool repeatsSelectors = false;
    bool splitsBlocks = false;
    size_t mostSelectors = 8192;
};

struct Plane {
    const Image* image;
    std::optional<unsigned> channel{}; ///< Taken as grey, in place of the colour.
    /// An earlier plane whose blocks can be kept as they are.
    std::optional<size_t> previousFrame{};
    /// The other part of the same blocks, if a reference to a neighbour must serve both.
    const IndexedPlane* partner = nullptr;
};

struct Job {
    const fitting::EndpointModel& model;
    Metric metric;
    Syntax syntax;
    std::vector<Plane> planes;
    float bitPrice; ///< In the metric's units.
    bool isDraft;
};

struct Quantised {
    IndexedBooks books;
    std::vector<IndexedPlane> planes;
};

Result<Quantised> quantise(const Job& job, Progress& progress);

} // namespace texscope::cluster
