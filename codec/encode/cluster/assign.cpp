// Gives each block the endpoint and the selector set with the least error plus price.
//
// Trying every pair would take the product of the codebooks' sizes, so a block looks at a few candidate endpoints: its
// own, the best one for its present selectors, and those of its neighbours. Each candidate is first tried with the
// selector sets that need no search. Then the selector codebook is searched for one candidate after another, lowest
// bound first, until the rest are unlikely to win (`kExpectedSelectorExcess` in effort.h).
//
// The choice is greedy: a block counts the bits that it saves by following its neighbours, but not those that later
// blocks would save by following it.
#include "encode/cluster/codebook_search.h"

#include <algorithm>
#include <cfloat>

namespace texscope::cluster {
namespace {

using namespace fitting;

/// An estimate of what it costs to say that a block is split, and which way.
constexpr float kSplitFlagBits = 3;
/// A split is tried only if the block's lower bound is worth more than this many bits. Once any block is split, all
/// blocks pay for saying whether they are, so a small gain would be a loss.
constexpr float kLeastBitsToSplit = 50;

/// Thinner strips give more threads work, but more of their blocks are priced by neighbours that have yet to change.
/// Changing this changes the bytes that are written.
constexpr uint32_t kRowsPerStrip = 16;

/// For `count` texels from `first` on.
PaletteSearch::Query queryOf(const Points& points, const BlockValues& selectors, unsigned first = 0,
                             unsigned count = kTexelsPerBlock) {
    PaletteSearch::Query query{};
    for (unsigned i = first; i < first + count; ++i) {
        const std::array<float, 4> terms = {points.lanes[0][i], points.lanes[1][i], points.lanes[2][i], 1};
        for (unsigned term = 0; term < terms.size(); ++term)
            query[selectors[i]][term] += terms[term];
    }
    return query;
}

/// Whether ETC1's differential mode can store these as the two halves of a block.
bool fitInOneBlock(const QuantisedEndpoints& first, const QuantisedEndpoints& second) {
    for (const unsigned c : {kRed, kGreen, kBlue}) {
        const int difference = second[c] - first[c];
        if (difference < kLeastEtcDifference || difference > kMostEtcDifference)
            return false;
    }
    return true;
}

class BlockSearch {
public:
    BlockSearch(const State& state, const CodebookSearch& codebooks, const Neighbours& neighbours, size_t block)
        : job_(state.job), books_(state.books), isAssigned_(state.isAssigned), codebooks_(codebooks),
          prices_(codebooks.prices()), neighbours_(neighbours), texels_(state.texels[block]),
          points_(texels_, job_.metric), best_(state.blocks[block]) {}

    IndexedBlock run(AssignOptions options) {
        addCandidates(options);
        const std::span<Candidate> candidates = std::span(candidates_).first(candidateCount_);
        while (true) {
            Candidate& next =
                *std::ranges::min_element(candidates, {}, [](const Candidate& each) { return each.lowerBound; });
            if (!isPromising(next))
                break;
            searchSelectorSets(next);
        }
        if (options.splitsBlocks && bestLowerBound_ > kLeastBitsToSplit * job_.bitPrice) {
            const uint16_t wholeEndpoint = best_.endpoint;
            trySplit(Split::Across, points_, wholeEndpoint);
            trySplit(Split::Upright, Points(mirroredOnDiagonal(texels_), job_.metric), wholeEndpoint);
        }
        return best_;
    }

private:
    /// An endpoint, or the two of a split block, before a selector set is chosen.
    struct Candidate {
        IndexedBlock block;
        SelectorErrors errors;
        float endpointPrice;
        /// No search can find it a lower cost than this. It is `kSearched` once the search is done.
        float lowerBound;
    };
    static constexpr float kSearched = FLT_MAX;
    /// The block's own endpoint, the result of the search, and one for each prediction.
    static constexpr size_t kMostCandidates = 2 + kUnpredicted;

    void addCandidates(AssignOptions options) {
        const IndexedBlock before = best_;
        Candidate& own = addCandidate(before.endpoint);
        if (!isAssigned_)
            searchSelectorSets(own);
        if (options.searchesEndpoints) {
            const BlockValues selectors = isAssigned_ ? books_.selectors[before.selector] : own.errors.bestSelectors();
            addCandidate(codebooks_.bestEndpoint(queryOf(points_, selectors), neighbours_.previousEndpoint));
        }
        for (const uint32_t endpoint : neighbours_.endpoints) {
            if (endpoint != Neighbours::kNone)
                addCandidate(endpoint);
        }
    }

    /// Also tries it with the selector sets that need no search.
    Candidate& addCandidate(uint32_t endpoint) {
        for (Candidate& known : std::span(candidates_).first(candidateCount_)) {
            if (known.block.endpoint == endpoint)
                return known;
        }
        Candidate& candidate = candidates_[candidateCount_++];
        const auto index = static_cast<uint16_t>(endpoint);
        candidate.block = {.endpoint = index, .secondEndpoint = index};
        // Built in place, since an assignment would copy the whole table.
        std::construct_at(&candidate.errors, points_, codebooks_.palette(endpoint));
        candidate.endpointPrice = priceOfEndpoint(endpoint);
        candidate.lowerBound = lowerBoundOf(candidate);

        keepIfCheaper(candidate, best_.selector);
        if (job_.syntax.repeatsSelectorSets && neighbours_.previousSelectorSet != Neighbours::kNone)
            keepIfCheaper(candidate, neighbours_.previousSelectorSet);
        if (endpoint == neighbours_.endpoints[kFromPreviousFrame])
            keepIfCheaper(candidate, neighbours_.previousFrameSelectorSet);
        return candidate;
    }

    [[nodiscard]] float priceOfEndpoint(uint32_t endpoint) const {
        const Prediction prediction = neighbours_.predictionWithinFrame(endpoint);
        const float indexPrice = prediction == kUnpredicted ? prices_.deltasFrom(neighbours_.previousEndpoint)[endpoint]
                                                            : prices_.predictions[prediction];
        return prices_.endpoints[endpoint] + indexPrice;
    }

    [[nodiscard]] float priceOfBlock(const Candidate& candidate, uint32_t selectorSet) const {
        if (neighbours_.isCopyOfPreviousFrame(candidate.block.endpoint, selectorSet))
            return prices_.predictions[kFromPreviousFrame];
        const bool isRepeat = selectorSet == neighbours_.previousSelectorSet && job_.syntax.repeatsSelectorSets;
        return candidate.endpointPrice + (isRepeat ? prices_.repeatedSelectorSet : prices_.selectorSets[selectorSet]);
    }

    [[nodiscard]] float lowerBoundOf(const Candidate& candidate) const {
        return static_cast<float>(candidate.errors.least()) + candidate.endpointPrice +
               codebooks_.lowestSelectorSetPrice();
    }

    [[nodiscard]] bool isPromising(const Candidate& candidate) const {
        const float excessOfBest = bestCost_ - bestLowerBound_;
        return candidate.lowerBound + kExpectedSelectorExcess * excessOfBest < bestCost_;
    }

    /// The objective of the clustering, for one block.
    void keepIfCheaper(const Candidate& candidate, uint32_t selectorSet) {
        const auto error = static_cast<float>(candidate.errors.sumWith(books_.selectors[selectorSet]));
        const float cost = error + priceOfBlock(candidate, selectorSet);
        if (cost < bestCost_) {
            bestCost_ = cost;
            // A repeat or a copy can cost less than the bound, which holds only for sets at their usual price.
            bestLowerBound_ = std::min(candidate.lowerBound, cost);
            best_ = candidate.block;
            best_.selector = static_cast<uint16_t>(selectorSet);
        }
    }

    void searchSelectorSets(Candidate& candidate) {
        if (candidate.lowerBound < bestCost_) {
            if (const auto found = codebooks_.bestSelectorSet(candidate.errors, bestCost_ - candidate.lowerBound))
                keepIfCheaper(candidate, *found);
        }
        candidate.lowerBound = kSearched;
    }

    /// The search needs selectors, so the half takes those that it would have if it were encoded alone.
    [[nodiscard]] uint16_t bestEndpointOfHalf(Split split, const Points& points, unsigned half,
                                              uint32_t previous) const {
        const HalfLayout layout = split == Split::Across ? HalfLayout::Stacked : HalfLayout::SideBySide;
        const QuantisedEndpoints guess = job_.model.guess(halfTwice(texels_, half, layout));
        const BlockValues selectors = SelectorErrors(points, job_.model.palette(guess, job_.metric)).bestSelectors();
        return codebooks_.bestEndpoint(queryOf(points, selectors, half * kTexelsInHalf, kTexelsInHalf), previous);
    }

    /// `points` has the first half's texels first. The second endpoint is always coded as a delta from the first, but
    /// the first may be a neighbour's.
    void trySplit(Split split, const Points& points, uint16_t wholeEndpoint) {
        const uint16_t bestFirst = bestEndpointOfHalf(split, points, 0, neighbours_.previousEndpoint);
        const uint16_t second = bestEndpointOfHalf(split, points, 1, bestFirst);
        const SelectorErrors secondErrors(points, codebooks_.palette(second));
        const std::array<uint32_t, 4> firsts = {bestFirst, wholeEndpoint, neighbours_.endpoints[kFromLeft],
                                                neighbours_.endpoints[kFromAbove]};
        for (const uint32_t first : firsts) {
            if (first == Neighbours::kNone || first == second ||
                !fitInOneBlock(books_.endpoints[first], books_.endpoints[second]))
                continue;
            Candidate candidate{
                .block = {.endpoint = static_cast<uint16_t>(first), .secondEndpoint = second, .split = split},
                .errors = {points, codebooks_.palette(first)},
                .endpointPrice =
                    priceOfEndpoint(first) + prices_.deltasFrom(first)[second] + kSplitFlagBits * job_.bitPrice};
            for (unsigned selector = 0; selector < secondErrors.colorCount; ++selector)
                std::copy_n(&secondErrors.bySelector[selector][kTexelsInHalf], kTexelsInHalf,
                            &candidate.errors.bySelector[selector][kTexelsInHalf]);
            candidate.lowerBound = lowerBoundOf(candidate);
            if (isPromising(candidate))
                searchSelectorSets(candidate);
        }
    }

    const Job& job_;
    const IndexedBooks& books_;
    bool isAssigned_;
    const CodebookSearch& codebooks_;
    const Prices& prices_;
    const Neighbours& neighbours_;
    const BlockTexels& texels_;
    Points points_;
    std::array<Candidate, kMostCandidates> candidates_;
    size_t candidateCount_ = 0;
    IndexedBlock best_;
    float bestCost_ = FLT_MAX;
    float bestLowerBound_ = 0;
};

struct PlaneStrip {
    size_t plane;
    RowRange rows;
};
/// Strips that can be assigned at the same time.
using Wave = std::vector<PlaneStrip>;

/// A block reads the row above it and the previous frame. So a plane's even strips go in one wave and its odd ones in
/// the next, after both waves of its previous frame. No strip then reads what another of its wave writes, and the
/// result cannot depend on the threads.
std::vector<Wave> wavesOf(const State& state) {
    constexpr size_t kWavesPerPlane = 2;
    std::vector<Wave> waves;
    std::vector<size_t> firstWave(state.job.planes.size());
    for (size_t plane = 0; plane < firstWave.size(); ++plane) {
        if (const auto earlier = state.job.planes[plane].previousFrame)
            firstWave[plane] = firstWave[*earlier] + kWavesPerPlane;
        waves.resize(std::max(waves.size(), firstWave[plane] + kWavesPerPlane));
        const uint32_t height = state.extentOf(plane).height;
        for (uint32_t strip = 0; strip < divideRoundingUp(height, kRowsPerStrip); ++strip) {
            const uint32_t firstRow = strip * kRowsPerStrip;
            const RowRange rows{.first = firstRow, .count = std::min(kRowsPerStrip, height - firstRow)};
            waves[firstWave[plane] + strip % kWavesPerPlane].push_back({.plane = plane, .rows = rows});
        }
    }
    return waves;
}

void assignStrip(State& state, const CodebookSearch& codebooks, const PlaneStrip& strip, AssignOptions options,
                 const Progress& progress) {
    const uint32_t width = state.extentOf(strip.plane).width;
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        for (uint32_t x = 0; x < width && !progress.isCancelled(); ++x) {
            const size_t block = state.firstBlockOfPlane[strip.plane] + size_t{y} * width + x;
            const Neighbours neighbours(state, strip.plane, x, y);
            state.blocks[block] = BlockSearch(state, codebooks, neighbours, block).run(options);
        }
    }
}

} // namespace

Status assign(State& state, AssignOptions options, Progress& progress) {
    const CodebookSearch codebooks(state);
    for (const Wave& wave : wavesOf(state)) {
        TRY(forEachStrip(static_cast<uint32_t>(wave.size()), 1, progress,
                         [&](RowRange one) { assignStrip(state, codebooks, wave[one.first], options, progress); }));
    }
    state.isAssigned = true;
    return {};
}

} // namespace texscope::cluster
