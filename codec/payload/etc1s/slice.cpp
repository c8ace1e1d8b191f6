// Decodes an ETC1S slice to two codebook indices for each block. Sections are those of the .basis specification
// (spec/basis_spec.txt in Basis Universal). KTX2's BasisLZ holds the same slices.
//
// A slice is one stream of Huffman codes, read from the low bit of each byte. Blocks come row by row, and each has up
// to three things (section 10.3):
//
//   1. Predictors, at the first block of each 2×2 group. They say which blocks take their endpoint from a neighbour.
//   2. An endpoint delta, if the block takes it from none. It is added to the previous block's endpoint index.
//   3. A selector symbol, unless a run is under way or the block is copied from the previous frame.
//
// A texel's selector is decoded in three stages:
//
//   1. `SelectorIndices::next` turns the block's selector symbol into an index of the selector codebook (section 10.3),
//      often by way of a history of recent indices (section 10.1).
//   2. That entry of the codebook has two bits for each texel, which `SelectorSet::at` gives. `readSelectors` in
//      codebooks.cpp has read it (section 8.0).
//   3. The two bits choose one of the four `Endpoint::shades`, from the darkest to the brightest.
//
// Only the first stage happens here. Transcoders start from the indices, so that work on a codebook entry is done once.

#include "payload/etc1s/slice.h"

#include "core/finding_code.h"
#include "payload/etc1s/slice_format.h"

namespace texscope::etc1s {
namespace {

constexpr uint32_t kNoIndex = UINT32_MAX;

/// Observers hear of each symbol, of the stream's position after each field of a block, and of each block.
struct NoObserver {
    static void symbol(SliceTable /*table*/, uint32_t /*symbol*/) {}
    static void spent(BitUse /*use*/, uint64_t /*position*/) {}
    static void block(size_t /*index*/, Indices /*indices*/, Predictor /*predictor*/) {}
};

struct SymbolCounter : NoObserver {
    std::span<HuffmanStatistics> tables;

    void symbol(SliceTable table, uint32_t symbol) const { tables[table].count(symbol); }
};

// An observer is a template parameter, so it replaces a member by hiding it.
// NOLINTBEGIN(bugprone-derived-method-shadowing-base-method)
struct Tracer : NoObserver {
    std::span<TracedBlock> blocks;
    TracedBlock current{};

    void spent(BitUse use, uint64_t position) {
        const auto bits = static_cast<uint32_t>(position - current.firstBit) - current.storedBits;
        current.bits[use] += static_cast<float>(bits);
        current.storedBits += bits;
    }
    void block(size_t index, Indices indices, Predictor predictor) {
        current.endpoint = indices.endpoint;
        current.secondEndpoint = indices.endpoint;
        current.selector = indices.selector;
        current.kind = predictor;
        blocks[index] = current;
        current = {.firstBit = current.firstBit + current.storedBits};
    }
};
// NOLINTEND(bugprone-derived-method-shadowing-base-method)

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

    /// Tells the observer what the bits since the last call were spent on.
    void attribute(BitUse use) { observer.spent(use, bits.position()); }

    /// A number sent in chunks, the lowest first. A bit above each chunk says whether another follows (section 10.2).
    uint64_t number(unsigned chunkBits) {
        uint64_t value = 0;
        for (unsigned shift = 0; shift < 32; shift += chunkBits) {
            const uint32_t chunk = bits.read(chunkBits + 1);
            value |= uint64_t{bitsOf(chunk, 0, chunkBits)} << shift;
            const bool isLast = chunk >> chunkBits == 0;
            if (isLast)
                break;
        }
        return value;
    }

    BitReader<BitOrder::LowFirst> bits;
    Observer observer;

private:
    const std::array<Table, kSliceTableCount>& tables_;
};

/// The predictors of each group of 2×2 blocks in turn (section 10.3). A run counts the group that starts it.
class PredictorGroups {
public:
    template <class Stream>
    uint32_t next(Stream& symbols) {
        if (repeats_ > 0) {
            --repeats_;
            return last_;
        }
        const uint32_t symbol = symbols.next(kPredictorTable);
        if (symbol == kRepeatPredictors)
            repeats_ = symbols.number(kPredictorRunChunkBits) + kShortestRun - 1;
        else
            last_ = symbol;
        return last_;
    }

    [[nodiscard]] uint64_t pendingRepeats() const { return repeats_; }

private:
    uint32_t last_ = 0;
    uint64_t repeats_ = 0;
};

/// The selector index of each block in turn (section 10.3). With N entries in the codebook and H places in the
/// history, a symbol means:
///
///     below N          that index, which also enters the history
///     N to N + H - 1   the index at that place of the history, which moves towards the front
///     N + H            a run of blocks, this one first, that all take the index at the front of the history
class SelectorIndices {
public:
    explicit SelectorIndices(const Codebooks& codebooks)
        : codebookSize_(static_cast<uint32_t>(codebooks.selectors.size())), history_(codebooks.historySize) {}

    /// Returns `kNoIndex` for bits that mean none of these.
    template <class Stream>
    uint32_t next(Stream& symbols) {
        if (leftInRun_ > 0) {
            --leftInRun_;
            return history_.front();
        }
        const uint32_t symbol = symbols.next(kSelectorTable);
        if (symbol < codebookSize_) {
            history_.add(static_cast<uint16_t>(symbol));
            return symbol;
        }
        const uint32_t place = symbol - codebookSize_;
        if (symbol == Table::kNoSymbol || place > history_.size())
            return kNoIndex;
        if (place < history_.size())
            return history_.use(place);

        const uint32_t runSymbol = symbols.next(kRunTable);
        if (runSymbol > kLongRun)
            return kNoIndex;
        const uint64_t storedLength = runSymbol == kLongRun ? symbols.number(kSelectorRunChunkBits) : runSymbol;
        leftInRun_ = storedLength + kShortestRun - 1;
        return history_.front();
    }

private:
    uint32_t codebookSize_;
    SelectorHistory history_;
    uint64_t leftInRun_ = 0;
};

template <class Observer>
class SliceDecoder {
public:
    SliceDecoder(const Codebooks& codebooks, const SliceInput& input, IndexPlane& plane, Observer observer)
        : symbols_(codebooks, input, observer), selectors_(codebooks), input_(input), plane_(plane),
          endpointCount_(static_cast<uint32_t>(codebooks.endpoints.size())) {}

    Result<StreamEnd> run() {
        // A group is read in an even row, and kept for the row below.
        std::vector<uint8_t> groups(divideRoundingUp(plane_.blocksAcross, 2));
        for (uint32_t y = 0; y < plane_.blocksDown; ++y) {
            for (uint32_t x = 0; x < plane_.blocksAcross; ++x) {
                if (startsGroup(x, y)) {
                    const uint32_t group = predictors_.next(symbols_);
                    if (group >= kRepeatPredictors)
                        return fail(x, y, {FindingCode::InvalidCode, "has predictor bits that are no code"});
                    groups[x / 2] = static_cast<uint8_t>(group);
                    symbols_.attribute(kPredictionBits);
                }
                const Predictor predictor = predictorInGroup(groups[x / 2], x, y);
                const Fault fault = decodeBlock(x, y, predictor);
                if (fault.what != nullptr || symbols_.bits.overran())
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
    /// Cheaper to return for every block than a `Status`.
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
            if (endpoint_ >= endpointCount_)
                endpoint_ -= endpointCount_;
            if (delta == Table::kNoSymbol || endpoint_ >= endpointCount_)
                return {FindingCode::IndexOutOfRange, "names no entry of the endpoint codebook"};
        } else if (predictor == kAboveLeftOrPreviousFrame && input_.isVideo) {
            // The block is copied whole, so it has no selector symbol. An I-frame may not do this (section 12.0).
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
        if (selector == kNoIndex)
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
    uint32_t endpoint_ = 0; ///< The index of the latest block, however it came by it.
};

} // namespace

Result<StreamEnd> decodeSlice(const Codebooks& codebooks, const SliceInput& input, IndexPlane& plane,
                              std::span<HuffmanStatistics> tables) {
    ASSERT(tables.empty() || tables.size() >= kSliceTableCount);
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
