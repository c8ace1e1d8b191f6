#include "payload/etc1s/slice.h"
#include "core/finding_code.h"
#include "payload/etc1s/slice_format.h"

#include <fmt/core.h>

namespace texscope::etc1s {
namespace {

constexpr uint32_t kInvalid = UINT32_MAX;

/// Observers hear of each symbol, of the bits read so far after each part of a block, and of each block.
struct NoObserver {
    static void symbol(SliceTable /*table*/, uint32_t /*symbol*/) {}
    static void spent(BitUse /*use*/, uint64_t /*position*/) {}
    static void block(size_t /*index*/, Indices /*indices*/, Predictor /*predictor*/) {}
};

struct SymbolCounter : NoObserver {
    std::span<HuffmanStatistics> tables;

    void symbol(SliceTable table, uint32_t symbol) const { tables[table].count(symbol); }
};

struct Tracer : NoObserver {
    std::span<TracedBlock> blocks;
    TracedBlock current{};

    void spent(BitUse use, uint64_t position) {
        const auto bits = static_cast<uint32_t>(position - current.firstBit) - current.storedBits;
        current.bits[use] += static_cast<float>(bits);
        current.storedBits += bits;
    }
    void block(size_t index, Indices indices, Predictor predictor) {
        blocks[index] = {current.firstBit, current.storedBits, current.bits, indices.endpoint,
                         indices.endpoint, indices.selector,   predictor};
        current = {current.firstBit + current.storedBits};
    }
};

/// A slice's bits as symbols. The observer is a parameter so that plain decoding does not pay for it.
template <class Observer>
class Symbols {
public:
    Symbols(const Codebooks& codebooks, const SliceInput& input, Observer watching)
        : bits(input.file, input.range), observer(watching), tables_(codebooks.tables) {}

    uint32_t next(SliceTable table) {
        bits.refill();
        const uint32_t symbol = tables_[table].decode(bits);
        observer.symbol(table, symbol);
        return symbol;
    }

    void attribute(BitUse use) { observer.spent(use, bits.position()); }

    /// A number sent in groups of `groupBits`, lowest first, each with a bit that says whether more follow.
    uint64_t number(unsigned groupBits) {
        uint64_t value = 0;
        for (unsigned shift = 0; shift < 32; shift += groupBits) {
            const uint32_t group = bits.read(groupBits + 1);
            value |= uint64_t{bitsOf(group, 0, groupBits)} << shift;
            if (group >> groupBits == 0)
                break;
        }
        return value;
    }

    BitReader<BitOrder::LowFirst> bits;
    Observer observer;

private:
    const std::array<Table, kSliceTableCount>& tables_;
};

/// The predictors of each group of 2×2 blocks: two bits a block, in rows.
class PredictorGroups {
public:
    template <class Source>
    uint32_t next(Source& symbols) {
        if (repeats_ > 0) {
            --repeats_;
            return last_;
        }
        const uint32_t symbol = symbols.next(kPredictorTable);
        if (symbol == kRepeatPredictors)
            repeats_ = symbols.number(4) + kShortestRun - 1;
        else
            last_ = symbol;
        return last_;
    }

    [[nodiscard]] uint64_t pendingRepeats() const { return repeats_; }

private:
    uint32_t last_ = 0;
    uint64_t repeats_ = 0;
};

/// Selector indices. A symbol is an index, a place in a history of recent ones, or a run of the history's front.
class SelectorIndices {
public:
    explicit SelectorIndices(const Codebooks& codebooks)
        : count_(static_cast<uint32_t>(codebooks.selectors.size())), history_(codebooks.historySize),
          insertAt_(history_.size() / 2) {}

    template <class Source>
    uint32_t next(Source& symbols) {
        if (run_ > 0) {
            --run_;
            return history_[0];
        }
        const uint32_t symbol = symbols.next(kSelectorTable);
        if (symbol < count_) {
            // Newcomers take turns in the back half, and earn their way forward by being used.
            history_[insertAt_] = static_cast<uint16_t>(symbol);
            insertAt_ = insertAt_ + 1 == history_.size() ? history_.size() / 2 : insertAt_ + 1;
            return symbol;
        }
        const uint32_t place = symbol - count_;
        if (symbol == Table::kNoSymbol || place > history_.size())
            return kInvalid;
        if (place < history_.size()) {
            std::swap(history_[place], history_[place / 2]);
            return history_[place / 2];
        }
        const uint32_t length = symbols.next(kRunTable);
        if (length > kLongRun)
            return kInvalid;
        run_ = (length == kLongRun ? symbols.number(7) : length) + kShortestRun - 1;
        return history_[0];
    }

private:
    uint32_t count_;
    std::vector<uint16_t> history_;
    size_t insertAt_;
    uint64_t run_ = 0;
};

template <class Observer>
class SliceDecoder {
public:
    SliceDecoder(const Codebooks& codebooks, const SliceInput& input, IndexPlane& plane, Observer observer)
        : symbols_(codebooks, input, observer), selectors_(codebooks), input_(input), plane_(plane),
          endpointCount_(static_cast<uint32_t>(codebooks.endpoints.size())) {}

    Result<StreamEnd> run() {
        std::vector<uint8_t> groups(divideRoundingUp(plane_.blocksAcross, 2));
        for (uint32_t y = 0; y < plane_.blocksDown; ++y) {
            for (uint32_t x = 0; x < plane_.blocksAcross; ++x) {
                if (((x | y) & 1) == 0) {
                    const uint32_t group = predictors_.next(symbols_);
                    if (group >= kRepeatPredictors)
                        return fail(x, y, {FindingCode::InvalidCode, "has predictor bits that are no code"});
                    groups[x / 2] = static_cast<uint8_t>(group);
                    symbols_.attribute(kPredictionBits);
                }
                const auto predictor = static_cast<Predictor>(bitsOf(groups[x / 2], (y & 1) * 4 + (x & 1) * 2, 2));
                if (const Fault fault = decodeBlock(x, y, predictor); fault.what != nullptr || symbols_.bits.overran())
                    return fail(x, y, fault);
                const size_t at = size_t{y} * plane_.blocksAcross + x;
                symbols_.observer.block(at, plane_.blocks[at], predictor);
            }
        }
        if (predictors_.pendingRepeats() != 0)
            return fail(plane_.blocksAcross - 1, plane_.blocksDown - 1,
                        {FindingCode::StreamOverruns, "is the last one, but a run of predictors goes on"});
        return StreamEnd{symbols_.bits.unreadBytes()};
    }

private:
    struct Fault {
        FindingCode code{};
        const char* what = nullptr; ///< Null if there is no fault.
    };

    Fault decodeBlock(uint32_t x, uint32_t y, Predictor predictor) {
        const size_t at = size_t{y} * plane_.blocksAcross + x;
        if (predictor == kDelta) {
            const uint32_t delta = symbols_.next(kEndpointTable);
            symbols_.attribute(kEndpointBits);
            endpoint_ += delta;
            endpoint_ -= endpoint_ >= endpointCount_ ? endpointCount_ : 0;
            if (delta == Table::kNoSymbol || endpoint_ >= endpointCount_)
                return {FindingCode::IndexOutOfRange, "names no entry of the endpoint codebook"};
        } else if (predictor == kAboveLeftOrPreviousFrame && input_.isVideo) {
            if (input_.previousFrame == nullptr)
                return {FindingCode::ImpossiblePrediction,
                        "copies the previous frame, but this is an I-frame or the first one"};
            plane_.blocks[at] = input_.previousFrame->blocks[at];
            endpoint_ = plane_.blocks[at].endpoint;
            return {};
        } else {
            const uint32_t left = predictor != kAbove ? 1 : 0;
            const uint32_t up = predictor != kLeft ? 1 : 0;
            if (x < left || y < up)
                return {FindingCode::ImpossiblePrediction, "takes its endpoint from a block outside the image"};
            endpoint_ = plane_.blocks[at - left - size_t{up} * plane_.blocksAcross].endpoint;
        }
        const uint32_t selector = selectors_.next(symbols_);
        symbols_.attribute(kSelectorBits);
        if (selector == kInvalid)
            return {FindingCode::IndexOutOfRange, "names no entry of the selector codebook"};
        plane_.blocks[at] = {static_cast<uint16_t>(endpoint_), static_cast<uint16_t>(selector)};
        return {};
    }

    [[nodiscard]] Failure fail(uint32_t x, uint32_t y, Fault fault) const {
        return streamFault(placeOf(symbols_.bits, x, y), fault.code, fault.what != nullptr ? fault.what : "");
    }

    Symbols<Observer> symbols_;
    PredictorGroups predictors_;
    SelectorIndices selectors_;
    const SliceInput& input_;
    IndexPlane& plane_;
    uint32_t endpointCount_;
    uint32_t endpoint_ = 0;
};

} // namespace

Result<StreamEnd> decodeSlice(const Codebooks& codebooks, const SliceInput& input, IndexPlane& plane,
                              std::span<HuffmanStatistics> tables) {
    plane.blocks.resize(size_t{plane.blocksAcross} * plane.blocksDown);
    if (tables.empty())
        return SliceDecoder(codebooks, input, plane, NoObserver{}).run();
    return SliceDecoder(codebooks, input, plane, SymbolCounter{{}, tables}).run();
}

TracedPlane traceSlice(const Codebooks& codebooks, const SliceInput& input, Extent blocks) {
    TracedPlane traced{.blocks = {blocks, {}},
                       .offset = input.range.offset,
                       .codebook = 0,
                       .kindTitle = "Predictor",
                       .kindNames = {"left", "above", input.isVideo ? "previous frame" : "above left", "new"}};
    if (input.isVideo)
        traced.skippedKind = kAboveLeftOrPreviousFrame;
    IndexPlane plane{blocks.width, blocks.height, Buffer<Indices>(blocks.area())};
    std::ignore = SliceDecoder(codebooks, input, plane, Tracer{{}, traced.blocks.values()}).run();
    traced.shareInGroups(kPredictionBits);
    return traced;
}

} // namespace texscope::etc1s
