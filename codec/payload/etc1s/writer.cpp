#include "payload/etc1s/writer.h"

#include "blocks/channels.h"
#include "core/huffman_writer.h"
#include "payload/etc1s/slice_format.h"
#include "payload/etc1s/surface.h"

#include <algorithm>

namespace texscope::etc1s {
namespace {

using Codes = HuffmanCodes<BitOrder::LowFirst>;

ByteBuffer endpointSection(std::span<const Endpoint> endpoints) {
    const bool isGrey = std::ranges::all_of(
        endpoints, [](const Endpoint& e) { return e.base[0] == e.base[1] && e.base[0] == e.base[2]; });
    SymbolList list;
    list.addBits(isGrey ? 1 : 0, 1);
    Endpoint last({16, 16, 16}, 0);
    for (const Endpoint& endpoint : endpoints) {
        list.add(3, (endpoint.table - last.table) & 7);
        for (unsigned c = 0; c < (isGrey ? 1U : 3U); ++c)
            list.add(last.base[c] <= 9 ? 0 : last.base[c] <= 21 ? 1 : 2, (endpoint.base[c] - last.base[c]) & 31);
        last = endpoint;
    }
    return Codes::section(list, 4);
}

ByteBuffer selectorSection(std::span<const Selector> selectors) {
    constexpr uint32_t kPlainMark = 4;
    BitWriter<BitOrder::LowFirst> plain;
    plain.write(kPlainMark, 3);
    SymbolList list;
    for (size_t i = 0; i < selectors.size(); ++i) {
        plain.write(selectors[i].rows, 32);
        for (unsigned row = 0; row < 4; ++row) {
            if (i == 0)
                list.addBits(bitsOf(selectors[0].rows, 8 * row, 8), 8);
            else
                list.add(0, bitsOf(selectors[i].rows ^ selectors[i - 1].rows, 8 * row, 8));
        }
    }
    const Codes codes({&list, 1}, 1);
    BitWriter<BitOrder::LowFirst> coded;
    coded.write(0, 3);
    codes.describe(coded);
    codes.write(coded, list);
    return std::ranges::min(std::array{coded.take(), plain.take()}, {}, &ByteBuffer::size);
}

void addNumber(SymbolList& list, size_t number, unsigned groupBits) {
    for (; number >> groupBits != 0; number >>= groupBits)
        list.addBits(bitsOf(number, 0, groupBits) | 1U << groupBits, groupBits + 1);
    list.addBits(static_cast<uint32_t>(number), groupBits + 1);
}

template <class Value>
size_t runAt(const std::vector<Value>& values, size_t at, Value value) {
    size_t end = at;
    while (end < values.size() && values[end] == value)
        ++end;
    return end - at;
}

class SliceWriter {
public:
    SliceWriter(const SliceToWrite& slice, const IndexedBooks& books, bool isVideo, size_t historySize)
        : plane_(*slice.blocks), books_(books), groupsAcross_(divideRoundingUp(plane_.width(), 2)),
          groups_(size_t{groupsAcross_} * divideRoundingUp(plane_.height(), 2)), history_(historySize),
          insertAt_(historySize / 2), isVideo_(isVideo) {
        for (uint32_t y = 0; y < plane_.height(); ++y) {
            for (uint32_t x = 0; x < plane_.width(); ++x) {
                const Predictor predictor = predictorAt(x, y, slice.previousFrame);
                groups_[groupAt(x, y)] |= static_cast<uint8_t>(predictor << shiftAt(x, y));
                if (!isSkip(predictor))
                    selectors_.push_back(plane_.row(y)[x].selector);
            }
        }
    }

    SymbolList run() {
        uint32_t endpoint = 0;
        for (uint32_t y = 0; y < plane_.height(); ++y) {
            for (uint32_t x = 0; x < plane_.width(); ++x) {
                if (((x | y) & 1) == 0)
                    addGroup(groupAt(x, y));
                const auto predictor = static_cast<Predictor>(bitsOf(groups_[groupAt(x, y)], shiftAt(x, y), 2));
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
    static unsigned shiftAt(uint32_t x, uint32_t y) { return (y & 1) * 4 + (x & 1) * 2; }
    [[nodiscard]] bool isSkip(Predictor predictor) const { return isVideo_ && predictor == kAboveLeftOrPreviousFrame; }

    [[nodiscard]] Predictor predictorAt(uint32_t x, uint32_t y, const IndexedPlane* previousFrame) const {
        const IndexedBlock& block = plane_.row(y)[x];
        const auto shares = [&](uint32_t left, uint32_t up) {
            return x >= left && y >= up && plane_.row(y - up)[x - left].endpoint == block.endpoint;
        };
        if (previousFrame != nullptr && previousFrame->row(y)[x].endpoint == block.endpoint &&
            previousFrame->row(y)[x].selector == block.selector)
            return kAboveLeftOrPreviousFrame;
        return shares(1, 0)                ? kLeft
               : shares(0, 1)              ? kAbove
               : !isVideo_ && shares(1, 1) ? kAboveLeftOrPreviousFrame
                                           : kDelta;
    }

    void addGroup(size_t at) {
        if (at < groupsCovered_)
            return;
        // Single symbols are cheaper than a short run.
        const size_t run = at == 0 ? 0 : runAt(groups_, at, groups_[at - 1]);
        list_.add(kPredictorTable, run > kShortestRun ? kRepeatPredictors : groups_[at]);
        if (run > kShortestRun) {
            addNumber(list_, run - kShortestRun, 4);
            groupsCovered_ = at + run;
        }
    }

    void addSelector(size_t at) {
        if (at < selectorsCovered_)
            return;
        if (const size_t run = runAt(selectors_, at, history_[0]); run >= kShortestRun) {
            list_.add(kSelectorTable, static_cast<uint32_t>(books_.selectors.size() + history_.size()));
            list_.add(kRunTable, static_cast<uint32_t>(std::min<size_t>(run - kShortestRun, kLongRun)));
            if (run - kShortestRun >= kLongRun)
                addNumber(list_, run - kShortestRun, 7);
            selectorsCovered_ = at + run;
        } else if (const auto place =
                       static_cast<size_t>(std::ranges::find(history_, selectors_[at]) - history_.begin());
                   place < history_.size()) {
            list_.add(kSelectorTable, static_cast<uint32_t>(books_.selectors.size() + place));
            std::swap(history_[place], history_[place / 2]);
        } else {
            list_.add(kSelectorTable, history_[insertAt_] = selectors_[at]);
            insertAt_ = insertAt_ + 1 == history_.size() ? history_.size() / 2 : insertAt_ + 1;
        }
    }

    const IndexedPlane& plane_;
    const IndexedBooks& books_;
    uint32_t groupsAcross_;
    std::vector<uint8_t> groups_;
    std::vector<uint16_t> selectors_;
    std::vector<uint16_t> history_;
    size_t insertAt_;
    bool isVideo_;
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
    tables.write(historySize, 13);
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
    // A history of one entry starts a run at once, and a long one catches patterns that come back.
    Written written = slicesWithHistory(books, slices, isVideo, 1);
    if (Written other = slicesWithHistory(books, slices, isVideo, 64); bytesOf(other) < bytesOf(written))
        written = std::move(other);

    Codebooks codebooks;
    for (const auto& fields : books.endpoints)
        codebooks.endpoints.emplace_back(etc::Color{fields[0], fields[1], fields[2]}, fields[3]);
    for (const BlockValues& steps : books.selectors)
        codebooks.selectors.emplace_back(packSelectors<4>(steps, {0, 1, 2, 3}));
    written.codebooks = {static_cast<uint32_t>(books.endpoints.size()), static_cast<uint32_t>(books.selectors.size()),
                         endpointSection(codebooks.endpoints), selectorSection(codebooks.selectors),
                         std::move(written.codebooks.tables)};
    for (size_t i = 0; i < slices.size(); ++i) {
        IndexPlane plane{slices[i].blocks->width(), slices[i].blocks->height()};
        for (const IndexedBlock& block : slices[i].blocks->values())
            plane.blocks.push_back({block.endpoint, block.selector});
        written.slices[i].checksum = checksumAsEtc1(codebooks, plane, false);
    }
    return written;
}

} // namespace texscope::etc1s
