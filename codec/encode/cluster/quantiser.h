// The clustering behind ETC1S, CRN and clustered BC blocks. In all three, a block is a pair of indices: one into a
// codebook of endpoints, and one into a codebook of selector sets (a selector for each of the 16 texels).
//
// What it minimises. It chooses both codebooks, and the indices of every block, for the least
//
//     cost = error + bitPrice × bits
//
// where `error` is the squared error of all texels in the job's `Metric`, and `bits` is an estimate of the size of the
// entropy-coded indices and of the codebooks. A "price" is always a number of bits times `bitPrice`, so that it can be
// added to an error. `bitPrice` is the λ of rate-distortion optimisation, and is all that the user's quality sets.
// Below the limits in effort.h, nobody picks a codebook size: an entry lasts while it saves more than its bits cost.
//
// How. This is entropy-constrained vector quantisation. Like k-means, it improves one half of the problem at a time
// while the other stands still, and so finds a local minimum.
//
//  1. Seed (seed.cpp). Splitting trees over what each block would choose alone give the first codebooks.
//  2. Order the endpoints (order.cpp). Their indices are coded as deltas, so the prices depend on this order.
//  3. Repeat for a few rounds:
//     - Price (prices.cpp). How often each symbol is used says how long its Huffman code will be.
//     - Assign (assign.cpp). Each block takes the entries that cost it least. A neighbour's endpoint or a common
//       selector set needs few bits, so it wins unless it fits clearly worse.
//     - Refit (refit.cpp). Each entry moves to where it serves its blocks best, and unused entries are dropped.
//  4. Order the selector sets (order.cpp), which shortens their codebook.
//
// What trades speed for quality. Above all, it is the number of rounds: `Effort::rounds`, which is `kUsualRounds` for
// most jobs. Within a round, it is `kExpectedSelectorExcess`. effort.h has both, and the lesser limits. `bitPrice`
// trades size for quality, and a low one also gives a small job `kThoroughRounds`.
#pragma once

#include "core/progress.h"
#include "core/result.h"
#include "fitting/endpoint_model.h"
#include "payload/indexed_blocks.h"

namespace texscope::cluster {

/// The ways in which a bitstream can save bits. All can repeat the endpoint of the block to the left or above.
struct Syntax {
    bool predictsFromAboveLeft = false;
    /// Binomial's CRN shares endpoints only among the 2×2 blocks of a chunk.
    bool predictsOnlyWithinChunks = false;
    /// Whether the selector set of the previous block has a short code of its own.
    bool repeatsSelectorSets = false;
    /// Whether each half of a block may have its own endpoint, as in CRN's ETC1.
    bool splitsBlocks = false;
    /// The default is the largest codebook that crunch writes.
    size_t mostSelectorSets = 8192;
};

/// A grid of blocks that take one endpoint and one selector set each: the colour of a surface, or one of its channels.
struct Plane {
    const Image* image;
    /// If set, this channel is encoded as grey in place of the colour.
    std::optional<unsigned> channel{};
    /// An earlier plane of the job. A block may copy the one at the same place there.
    std::optional<size_t> previousFrame{};
    /// The finished colour of the same blocks. CRN has one prediction for a block's colour and alpha, so the alpha can
    /// repeat a neighbour's endpoint only where the colour does.
    const IndexedPlane* colorPlane = nullptr;
};

/// Planes that share one pair of codebooks.
struct Job {
    const fitting::EndpointModel& model;
    Metric metric;
    Syntax syntax;
    std::vector<Plane> planes{};
    /// The error that one bit is worth, in the metric's units.
    float bitPrice = 0;
    bool isDraft = false;
};

struct Quantised {
    IndexedBooks books;
    std::vector<IndexedPlane> planes; ///< In the order of the job's.
};

/// The job must have a plane. The result is the same for any number of threads and any instruction set.
Result<Quantised> quantise(const Job& job, Progress& progress);

} // namespace texscope::cluster
