// Writes the bitstream that codebooks.cpp and slice.cpp describe and read. The indices are already chosen, so nothing
// is lost here. Each slice first becomes a list of symbols, because the Huffman tables are shared and can be built only
// when all symbols are counted.

#include "payload/etc1s/writer.h"

#include "blocks/channels.h"
#include "core/huffman_writer.h"
#include "payload/etc1s/codebook_format.h"
#include "payload/etc1s/slice_format.h"
#include "payload/etc1s/surface.h"

#include <algorithm>

namespace texscope::etc1s {
namespace {

using Codes = HuffmanCodes<BitOrder::LowFirst>;

/// A history of one entry lets a run start at once, and a long one catches entries that come back. Both are tried.
/// The long one has the largest size that section 10.3 names.
constexpr uint32_t kShortHistory = 1;
constexpr uint32_t kLongHistory = 64;

/// The three flags that open the selector codebook. The first two, for the codebooks of 2019, stay clear.
constexpr unsigned kSelectorFlagBits = 3;
constexpr uint32_t kRawSelectorsFlag = 0b100;

ByteBuffer endpointSection(std::span<const Endpoint> endpoints) {
    const bool isGrey = std::ranges::all_of(
        endpoints, [](const Endpoint& e) { return e.base[0] == e.base[1] && e.base[0] == e.base[2]; });
    const unsigned storedChannels = isGrey ? 1 : 3;
    SymbolList list;
    list.addBits(isGrey ? 1 : 0, 1);
    Endpoint last(kColorBeforeFirst, 0);
    for (const Endpoint& endpoint : endpoints) {
        list.add(kIntensityDelta, deltaBetween(last.table, endpoint.table, kIntensityTables));
        for (unsigned c = 0; c < storedChannels; ++c)
            list.add(colorTableAfter(last.base[c]), deltaBetween(last.base[c], endpoint.base[c], kColorValues));
        last = endpoint;
    }
    return Codes::section(list, kEndpointDeltaTables);
}

ByteBuffer rawSelectorSection(std::span<const SelectorSet> selectors) {
    BitWriter<BitOrder::LowFirst> out;
    out.write(kRawSelectorsFlag, kSelectorFlagBits);
    for (const SelectorSet& selector : selectors)
        out.write(selector.rows, kSelectorRows * kSelectorRowBits);
    return out.take();
}

ByteBuffer xoredSelectorSection(std::span<const SelectorSet> selectors) {
    SymbolList list;
    for (size_t i = 0; i < selectors.size(); ++i) {
        const uint32_t changes = selectors[i].rows ^ (i == 0 ? 0 : selectors[i - 1].rows);
        for (unsigned row = 0; row < kSelectorRows; ++row) {
            const uint32_t byte = bitsOf(changes, kSelectorRowBits * row, kSelectorRowBits);
            if (i == 0)
                list.addBits(byte, kSelectorRowBits);
            else
                list.add(0, byte);
        }
    }
    const Codes codes({&list, 1}, 1);
    BitWriter<BitOrder::LowFirst> out;
    out.write(0, kSelectorFlagBits);
    codes.describe(out);
    codes.write(out, list);
    return out.take();
}

ByteBuffer selectorSection(std::span<const SelectorSet> selectors) {
    ByteBuffer raw = rawSelectorSection(selectors);
    ByteBuffer xored = xoredSelectorSection(selectors);
    return raw.size() < xored.size() ? std::move(raw) : std::move(xored);
}

/// Section 10.2.
void addNumber(SymbolList& list, size_t number, unsigned chunkBits) {
    const uint32_t moreFollow = 1U << chunkBits;
    for (; number >= moreFollow; number >>= chunkBits)
        list.addBits(bitsOf(number, 0, chunkBits) | moreFollow, chunkBits + 1);
    list.addBits(static_cast<uint32_t>(number), chunkBits + 1);
}

/// How many values from `at` on equal `value`.
template <class Value>
size_t runAt(const std::vector<Value>& values, size_t at, Value value) {
    size_t end = at;
    while (end < values.size() && values[end] == value)
        ++end;
    return end - at;
}

/// A run is written before the blocks that it covers, so all predictors and selector indices are listed first.
class SliceWriter {
public:
    SliceWriter(const SliceToWrite& slice, const IndexedBooks& books, bool isVideo, size_t historySize)
        : plane_(*slice.blocks), books_(books), groupsAcross_(divideRoundingUp(plane_.width(), 2)),
          groups_(size_t{groupsAcross_} * divideRoundingUp(plane_.height(), 2)), history_(historySize),
          isVideo_(isVideo) {
        for (uint32_t y = 0; y < plane_.height(); ++y) {
            for (uint32_t x = 0; x < plane_.width(); ++x) {
                const Predictor predictor = predictorAt(x, y, slice.previousFrame);
                groups_[groupAt(x, y)] |= static_cast<uint8_t>(predictor << predictorShift(x, y));
                if (!isSkip(predictor))
                    selectors_.push_back(plane_.row(y)[x].selector);
            }
        }
    }

    SymbolList run() {
        uint32_t endpoint = 0;
        for (uint32_t y = 0; y < plane_.height(); ++y) {
            for (uint32_t x = 0; x < plane_.width(); ++x) {
                if (startsGroup(x, y))
                    addGroup(groupAt(x, y));
                const Predictor predictor = predictorInGroup(groups_[groupAt(x, y)], x, y);
                const uint32_t last = std::exchange(endpoint, plane_.row(y)[x].endpoint);
                if (predictor == kDelta)
                    list_.add(kEndpointTable, deltaBetween(last, endpoint, books_.endpoints.size()));
                if (!isSkip(predictor))
                    addSelector(nextSelector_++);
            }
        }
        return std::move(list_);
    }

private:
    [[nodiscard]] size_t groupAt(uint32_t x, uint32_t y) const { return size_t{y / 2} * groupsAcross_ + x / 2; }
    [[nodiscard]] bool isSkip(Predictor predictor) const { return isVideo_ && predictor == kAboveLeftOrPreviousFrame; }

    [[nodiscard]] Predictor predictorAt(uint32_t x, uint32_t y, const IndexedPlane* previousFrame) const {
        const IndexedBlock& block = plane_.row(y)[x];
        const auto shares = [&](uint32_t left, uint32_t up) {
            return x >= left && y >= up && plane_.row(y - up)[x - left].endpoint == block.endpoint;
        };
        if (previousFrame != nullptr && previousFrame->row(y)[x].endpoint == block.endpoint &&
            previousFrame->row(y)[x].selector == block.selector)
            return kAboveLeftOrPreviousFrame;
        if (shares(1, 0))
            return kLeft;
        if (shares(0, 1))
            return kAbove;
        if (!isVideo_ && shares(1, 1))
            return kAboveLeftOrPreviousFrame;
        return kDelta;
    }

    void addGroup(size_t at) {
        if (at < groupsCovered_)
            return;
        const size_t run = at == 0 ? 0 : runAt(groups_, at, groups_[at - 1]);
        // Single symbols are cheaper than the shortest run.
        if (run <= kShortestRun) {
            list_.add(kPredictorTable, groups_[at]);
            return;
        }
        list_.add(kPredictorTable, kRepeatPredictors);
        addNumber(list_, run - kShortestRun, kPredictorRunChunkBits);
        groupsCovered_ = at + run;
    }

    void addSelector(size_t at) {
        if (at < selectorsCovered_)
            return;
        const uint16_t index = selectors_[at];
        const size_t firstHistorySymbol = books_.selectors.size();
        if (const size_t run = runAt(selectors_, at, history_.front()); run >= kShortestRun) {
            const size_t storedLength = run - kShortestRun;
            list_.add(kSelectorTable, static_cast<uint32_t>(firstHistorySymbol + history_.size()));
            list_.add(kRunTable, static_cast<uint32_t>(std::min<size_t>(storedLength, kLongRun)));
            if (storedLength >= kLongRun)
                addNumber(list_, storedLength, kSelectorRunChunkBits);
            selectorsCovered_ = at + run;
        } else if (const std::optional<size_t> place = history_.placeOf(index)) {
            list_.add(kSelectorTable, static_cast<uint32_t>(firstHistorySymbol + *place));
            history_.use(*place);
        } else {
            list_.add(kSelectorTable, index);
            history_.add(index);
        }
    }

    const IndexedPlane& plane_;
    const IndexedBooks& books_;
    uint32_t groupsAcross_;
    std::vector<uint8_t> groups_;
    std::vector<uint16_t> selectors_;
    SelectorHistory history_;
    bool isVideo_;
    /// Where the latest run of each kind ends.
    size_t groupsCovered_ = 0;
    size_t selectorsCovered_ = 0;
    size_t nextSelector_ = 0;
    SymbolList list_;
};

Written slicesWithHistory(const IndexedBooks& books, std::span<const SliceToWrite> slices, bool isVideo,
                          uint32_t historySize) {
    std::vector<SymbolList> lists;
    for (const SliceToWrite& slice : slices)
        lists.push_back(SliceWriter(slice, books, isVideo, historySize).run());
    const Codes codes(lists, kSliceTableCount);
    BitWriter<BitOrder::LowFirst> tables;
    codes.describe(tables);
    tables.write(historySize, kHistorySizeBits);
    Written written{{.tables = tables.take()}};
    for (const SymbolList& list : lists)
        written.slices.push_back({codes.encode(list)});
    return written;
}

size_t bytesOf(const Written& written) {
    size_t bytes = written.codebooks.tables.size();
    for (const WrittenSlice& slice : written.slices)
        bytes += slice.bytes.size();
    return bytes;
}

} // namespace

Written write(const IndexedBooks& books, std::span<const SliceToWrite> slices, bool isVideo) {
    Written written = slicesWithHistory(books, slices, isVideo, kShortHistory);
    Written other = slicesWithHistory(books, slices, isVideo, kLongHistory);
    if (bytesOf(other) < bytesOf(written))
        written = std::move(other);

    Codebooks codebooks;
    for (const auto& fields : books.endpoints)
        codebooks.endpoints.emplace_back(etc::Color{fields[0], fields[1], fields[2]}, fields[3]);
    for (const BlockValues& selectors : books.selectors)
        codebooks.selectors.emplace_back(packSelectors<4>(selectors, {0, 1, 2, 3}));
    written.codebooks.endpointCount = static_cast<uint32_t>(books.endpoints.size());
    written.codebooks.selectorCount = static_cast<uint32_t>(books.selectors.size());
    written.codebooks.endpoints = endpointSection(codebooks.endpoints);
    written.codebooks.selectors = selectorSection(codebooks.selectors);
    for (size_t i = 0; i < slices.size(); ++i) {
        IndexPlane plane{slices[i].blocks->width(), slices[i].blocks->height()};
        for (const IndexedBlock& block : slices[i].blocks->values())
            plane.blocks.push_back({block.endpoint, block.selector});
        written.slices[i].checksum = checksumAsEtc1(codebooks, plane, false);
    }
    return written;
}

} // namespace texscope::etc1s
