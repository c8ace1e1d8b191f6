#include "encode/cluster/state.h"
#include "fitting/block_texels.h"

#include "fitting/block_encoders.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::cluster {
namespace {

using namespace fitting;

constexpr float kSplitFlagBits = 3;
/// A block is split only if it costs this many bits' worth when whole, since even the chance of a split costs all
/// blocks.
constexpr float kLeastBitsToSplit = 50;

/// What all blocks of a round search in.
struct Catalogue {
    explicit Catalogue(const State& state)
        : books(state.books), prices(state), palettes(state.palettes()), endpoints(palettes),
          selectors(books.selectors, state.job.model.steps), cheapestSelector(std::ranges::min(prices.selectors)),
          classWidth(std::max(std::ranges::max(prices.selectors) - cheapestSelector, 1e-3F) /
                     SelectorSearch::kLastClass / SelectorSearch::kLastClass) {
        // Classes are spaced as squares, since most blocks choose among the cheap selectors.
        for (size_t i = 0; i < prices.selectors.size(); ++i)
            selectors.setClass(
                i, static_cast<uint8_t>(std::lround(std::sqrt((prices.selectors[i] - cheapestSelector) / classWidth))));
    }

    /// The selector that costs least, if that may be less than `room` above the least possible error and price.
    [[nodiscard]] std::optional<uint16_t> selectorWithin(const SelectorErrors& errors, float room) const {
        for (int attempt = 0;; ++attempt) {
            const float scale = 250 / std::max(room, 1.0F);
            SelectorSearch::ClassPrices classPrices;
            for (int i = 0; i <= SelectorSearch::kLastClass; ++i)
                classPrices[i] = static_cast<uint8_t>(
                    static_cast<int>(std::min(static_cast<float>(i * i) * (classWidth * scale), 255.0F)));
            const SelectorSearch::Match match = selectors.best(errors, scale, classPrices);
            // Far inside the room, bytes are too coarse to tell the best.
            if (match.cost >= 48 || attempt == 2 || room < Metric::kUnit)
                return match.cost < 255 || attempt > 0 ? std::optional(static_cast<uint16_t>(match.index))
                                                       : std::nullopt;
            room = static_cast<float>(match.cost + 12) / scale;
        }
    }

    const IndexedBooks& books;
    Prices prices;
    std::vector<Palette> palettes;
    PaletteSearch endpoints;
    SelectorSearch selectors;
    float cheapestSelector;
    float classWidth;
};

PaletteSearch::Query queryOf(const Points& points, const BlockValues& steps, unsigned first = 0, unsigned count = 16) {
    PaletteSearch::Query query{};
    for (unsigned i = first; i < first + count; ++i) {
        const std::array<float, 4> texel = {points.lanes[0][i], points.lanes[1][i], points.lanes[2][i], 1};
        for (unsigned c = 0; c < 4; ++c)
            query[steps[i]][c] += texel[c];
    }
    return query;
}

class BlockSearch {
public:
    BlockSearch(const State& state, const Catalogue& catalogue, const Neighbours& neighbours, size_t block)
        : state_(state), catalogue_(catalogue), prices_(catalogue.prices), neighbours_(neighbours),
          tile_(state.tiles[block]), points_(tile_, state.job.metric), best_(state.blocks[block]) {}

    IndexedBlock run(Reach reach) {
        const IndexedBlock before = best_;
        Option& own = addOption(before.endpoint);
        if (!state_.hasSelectors)
            searchSelectors(own);
        if (reach.searchesEndpoints)
            addOption(bestEndpoint(queryOf(points_, state_.hasSelectors ? catalogue_.books.selectors[before.selector]
                                                                        : own.errors.bestSelectors()),
                                   neighbours_.lastEndpoint));
        for (const uint32_t endpoint : neighbours_.endpoints) {
            if (endpoint != Neighbours::kNone)
                addOption(endpoint);
        }
        const std::span<Option> options = std::span(options_).first(optionCount_);
        while (true) {
            Option& next = *std::ranges::min_element(options, {}, &Option::floor);
            if (!isPromising(next))
                break;
            searchSelectors(next);
        }
        if (reach.splitsBlocks && bestFloor_ > kLeastBitsToSplit * state_.job.bitPrice) {
            const uint16_t whole = best_.endpoint;
            trySplit(Split::Across, points_, whole);
            trySplit(Split::Upright, Points(mirroredOnDiagonal(tile_), state_.job.metric), whole);
        }
        return best_;
    }

private:
    /// An endpoint, or two, before the selector is chosen.
    struct Option {
        IndexedBlock block;
        SelectorErrors errors;
        float price;
        /// The least that it can cost with any selector of the usual price.
        float floor;
    };

    [[nodiscard]] const float* deltaPricesFrom(uint32_t last) const {
        return &prices_.deltas[prices_.endpoints.size() - last];
    }
    [[nodiscard]] uint16_t bestEndpoint(const PaletteSearch::Query& query, uint32_t last) const {
        return static_cast<uint16_t>(catalogue_.endpoints.best(query, deltaPricesFrom(last)));
    }
    [[nodiscard]] float priceOf(uint32_t endpoint) const {
        const auto way = std::find(neighbours_.endpoints.begin() + kLeft, neighbours_.endpoints.end(), endpoint) -
                         neighbours_.endpoints.begin();
        return prices_.endpoints[endpoint] +
               (way == kNew ? deltaPricesFrom(neighbours_.lastEndpoint)[endpoint] : prices_.ways[way]);
    }

    /// Its selector will hardly serve it much better than the best so far is served.
    [[nodiscard]] bool isPromising(const Option& option) const {
        return option.floor + 0.8F * (least_ - bestFloor_) < least_;
    }

    Option& addOption(uint32_t endpoint) {
        for (Option& option : std::span(options_).first(optionCount_)) {
            if (option.block.endpoint == endpoint)
                return option;
        }
        Option& option = options_[optionCount_++];
        option.block = {static_cast<uint16_t>(endpoint), static_cast<uint16_t>(endpoint)};
        std::construct_at(&option.errors, points_, catalogue_.palettes[endpoint]);
        option.price = priceOf(endpoint);
        option.floor = static_cast<float>(option.errors.least()) + option.price + catalogue_.cheapestSelector;
        offer(option, best_.selector);
        if (state_.job.syntax.repeatsSelectors && neighbours_.lastSelector != Neighbours::kNone)
            offer(option, neighbours_.lastSelector);
        if (endpoint == neighbours_.endpoints[kSkip])
            offer(option, neighbours_.skipSelector);
        return option;
    }

    void offer(const Option& option, uint32_t selector) {
        const bool isSkip =
            selector == neighbours_.skipSelector && option.block.endpoint == neighbours_.endpoints[kSkip];
        const bool isRepeat = selector == neighbours_.lastSelector && state_.job.syntax.repeatsSelectors;
        const float price = isSkip ? prices_.ways[kSkip]
                                   : option.price + (isRepeat ? prices_.repeatedSelector : prices_.selectors[selector]);
        if (const float cost = static_cast<float>(option.errors.sumAt(catalogue_.books.selectors[selector])) + price;
            cost < least_) {
            least_ = cost;
            bestFloor_ = std::min(option.floor, cost);
            best_ = option.block;
            best_.selector = static_cast<uint16_t>(selector);
        }
    }

    void searchSelectors(Option& option) {
        if (const auto selector =
                option.floor < least_ ? catalogue_.selectorWithin(option.errors, least_ - option.floor) : std::nullopt)
            offer(option, *selector);
        option.floor = FLT_MAX;
    }

    /// A half's own steps say which endpoint it wants.
    [[nodiscard]] PaletteSearch::Query queryOfHalf(Split split, const Points& points, unsigned half) const {
        const Job& job = state_.job;
        const QuantisedEndpoints guess = job.model.guess(halfTwice(tile_, half, split == Split::Across));
        return queryOf(points, SelectorErrors(points, job.model.palette(guess, job.metric)).bestSelectors(), 8 * half,
                       8);
    }

    void trySplit(Split split, const Points& points, uint16_t whole) {
        const uint16_t own = bestEndpoint(queryOfHalf(split, points, 0), neighbours_.lastEndpoint);
        const uint16_t second = bestEndpoint(queryOfHalf(split, points, 1), own);
        const SelectorErrors lower(points, catalogue_.palettes[second]);
        for (const uint32_t first :
             {uint32_t{own}, uint32_t{whole}, neighbours_.endpoints[kLeft], neighbours_.endpoints[kAbove]}) {
            const auto isNear = [&](unsigned c) {
                const int difference = catalogue_.books.endpoints[second][c] - catalogue_.books.endpoints[first][c];
                return difference >= -4 && difference <= 3;
            };
            if (first == Neighbours::kNone || first == second || !isNear(kRed) || !isNear(kGreen) || !isNear(kBlue))
                continue;
            Option option{{static_cast<uint16_t>(first), second, 0, split},
                          {points, catalogue_.palettes[first]},
                          priceOf(first) + deltaPricesFrom(first)[second] + kSplitFlagBits * state_.job.bitPrice};
            for (unsigned step = 0; step < lower.steps; ++step)
                std::copy_n(&lower.bySelector[step][8], 8, &option.errors.bySelector[step][8]);
            option.floor = static_cast<float>(option.errors.least()) + option.price + catalogue_.cheapestSelector;
            if (isPromising(option))
                searchSelectors(option);
        }
    }

    const State& state_;
    const Catalogue& catalogue_;
    const Prices& prices_;
    const Neighbours& neighbours_;
    const BlockTexels& tile_;
    Points points_;
    std::array<Option, 2 + kNew> options_;
    size_t optionCount_ = 0;
    IndexedBlock best_;
    float least_ = FLT_MAX;
    float bestFloor_ = 0;
};

struct Strip {
    size_t plane;
    RowRange rows;
};

/// Strips of one wave touch neither each other nor each other's earlier frames, so their order cannot matter.
std::vector<std::vector<Strip>> wavesOf(const State& state) {
    constexpr uint32_t kRowsPerStrip = 16;
    std::vector<std::vector<Strip>> waves;
    std::vector<size_t> firstWave(state.job.planes.size());
    for (size_t plane = 0; plane < firstWave.size(); ++plane) {
        if (const auto earlier = state.job.planes[plane].previousFrame)
            firstWave[plane] = firstWave[*earlier] + 2;
        waves.resize(std::max(waves.size(), firstWave[plane] + 2));
        const uint32_t rows = state.extentOf(plane).height;
        for (uint32_t first = 0; first < rows; first += kRowsPerStrip)
            waves[firstWave[plane] + first / kRowsPerStrip % 2].push_back(
                {plane, {first, std::min(kRowsPerStrip, rows - first)}});
    }
    return waves;
}

} // namespace

Status assign(State& state, Reach reach, Progress& progress) {
    const Catalogue catalogue(state);
    for (const std::vector<Strip>& wave : wavesOf(state)) {
        Status status = forEachStrip(static_cast<uint32_t>(wave.size()), 1, progress, [&](RowRange one) {
            const Strip& strip = wave[one.first];
            const uint32_t width = state.extentOf(strip.plane).width;
            for (uint32_t i = strip.rows.first * width; i < strip.rows.end() * width && !progress.isCancelled(); ++i) {
                const size_t block = state.firstOfPlane[strip.plane] + i;
                const Neighbours neighbours(state, strip.plane, i % width, i / width);
                state.blocks[block] = BlockSearch(state, catalogue, neighbours, block).run(reach);
            }
        });
        if (!status)
            return status;
    }
    state.hasSelectors = true;
    return {};
}

} // namespace texscope::cluster
