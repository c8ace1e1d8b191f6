// Section "Syntax of the arithmetic and hybrid profiles". Every item is a symbol or a flag of the range coder, and the
// work here is to choose its model. Where neighbouring blocks tend to agree, there is a model for each thing that the
// blocks to the left and above may have done. The hybrid profile differs only in taking weights from byte streams.

#include "payload/xuastc/syntax.h"

namespace texscope::xuastc {
namespace {

enum KindSymbol : uint8_t { kSolid, kFull, kFirstCopy, kRun = kFirstCopy + Walk::kNeighbours, kKindSymbols };

/// The bits of `Block::traits`.
enum Trait : uint8_t { kReused = 1, kCached = 2, kContracted = 4, kTransformed = 8 };
constexpr uint8_t kAllTraits = kReused | kCached | kContracted | kTransformed;

/// By the left block's trait plus twice the upper block's.
template <class Model>
using InContext = std::array<Model, 4>;
using ByRange = std::array<SymbolModel, astc::kRanges.size()>;

struct WeightModels {
    ByRange differences;
    std::array<SymbolModel, 2> means; ///< Coarse, and then fine.
    SymbolModel gap;
    SymbolModel magnitude;
};

struct Models {
    SymbolModel kind;
    std::array<FlagModel, 3> runPrefix;
    std::array<FlagModel, 4> runTail;
    std::array<SymbolModel, 4> solid;
    InContext<SymbolModel> source;
    /// By key, and by that key of the previous block.
    std::array<std::array<SymbolModel, kKeySymbols[0]>, kKeySymbols.size()> keys;
    /// Few groups are used, so each gets its model when it first is. This has its place among them, plus 1.
    std::array<uint8_t, Groups::kCount> placeOfGroup{};
    std::vector<SymbolModel> groups;
    FlagModel offset;
    InContext<FlagModel> cached;
    std::array<SymbolModel, kMostSubsets - 1> slots;
    FlagModel prediction;
    ByRange literals;
    SymbolModel reference;
    InContext<FlagModel> contraction;
    ByRange endpointDifferences;
    InContext<FlagModel> dct;
    WeightModels weights;
};

/// The range coder, with a word to the ledger after each thing that it reads.
template <class Observer>
struct Symbols {
    RangeDecoder& coder;
    Observer& ledger;

    uint32_t symbol(Item item, SymbolModel& model, uint32_t count, Pace pace = Pace::Usual) {
        const uint32_t value = coder.symbol(model, count, pace);
        ledger.tookFromMain(item);
        return value;
    }
    bool flag(Item item, FlagModel& model) {
        const bool value = coder.flag(model);
        ledger.tookFromMain(item);
        return value;
    }
    /// One symbol of a range for each of `values`.
    void fill(Item item, ByRange& models, RangeIndex range, MutableBytes values) {
        // A copy can stay in registers, since no store of a byte can change it.
        RangeDecoder local = coder;
        const uint32_t levels = astc::kRanges[range].levels();
        for (uint8_t& value : values)
            value = static_cast<uint8_t>(local.symbol(models[range], levels));
        coder = local;
        ledger.tookFromMain(item, values.size());
    }
};

/// The counterpart of `StreamedWeights`.
template <class Observer>
struct CodedWeights {
    Symbols<Observer> symbols;
    WeightModels& models;

    uint32_t mean(bool isFine) { return symbols.symbol(Item::Mean, models.means[isFine ? 1 : 0], isFine ? 33 : 9); }
    uint32_t gap() { return symbols.symbol(Item::Gap, models.gap, kLastGap + 1); }
    bool sign() {
        const bool isNegative = symbols.coder.read(1) != 0;
        symbols.ledger.tookFromMain(Item::Sign);
        return isNegative;
    }
    uint32_t magnitude() { return symbols.symbol(Item::Magnitude, models.magnitude, 255); }
    void differences(RangeIndex range, MutableBytes values) {
        symbols.fill(Item::WeightDifference, models.differences, range, values);
    }
};

template <class Observer>
class ArithmeticSyntax final : public Syntax {
public:
    ArithmeticSyntax(Slice& slice, Walk& walk, Observer& ledger)
        : slice_(slice), walk_(walk), symbols_{slice.main.coder, ledger},
          configurations_(configurationsOf(slice.header.sizeIndex)), groups_(groupsOf(slice.header.sizeIndex)) {}

    std::optional<Command> read() override {
        suspect = kMain;
        const uint32_t symbol = symbols_.symbol(Item::Kind, models_.kind, kKindSymbols);
        if (symbol == kRun)
            return readRun();
        if (symbol == kSolid)
            return readSolid();
        Kind kind = Kind::Copy;
        if (symbol == kFull) {
            const uint32_t source =
                symbols_.symbol(Item::Source, inContext(models_.source, kReused), Walk::kNeighbours + 1);
            if (!(source < Walk::kNeighbours ? copyNeighbour(source) : readLayout()))
                return std::nullopt;
            kind = symbols_.flag(Item::PredictionFlag, models_.prediction) ? Kind::Predicted : Kind::Literal;
            if (kind == Kind::Literal)
                readLiteralEndpoints();
            else if (!readPredictedEndpoints())
                return std::nullopt;
        } else if (!copyNeighbour(symbol - kFirstCopy)) {
            return std::nullopt;
        }
        return readBlockWeights() ? std::optional(Command{.kind = kind}) : std::nullopt;
    }

private:
    template <class Model>
    Model& inContext(InContext<Model>& models, Trait trait) const {
        const auto has = [&](const Block* block) { return block == nullptr || (block->traits & trait) != 0 ? 1 : 0; };
        return models[has(walk_.left()) + 2 * has(walk_.above())];
    }

    /// The length is its top bit's place in unary, and then its lower bits (section "Run lengths").
    std::optional<Command> readRun() {
        constexpr size_t kMostLowerBits = 16;
        RangeDecoder& coder = slice_.main.coder;
        size_t lowerBits = 0;
        while (lowerBits <= kMostLowerBits && coder.flag(models_.runPrefix[std::min<size_t>(lowerBits, 2)]))
            ++lowerBits;
        uint32_t length = 1;
        for (size_t bit = lowerBits; bit-- > 0;)
            length = length << 1 | (coder.flag(models_.runTail[std::min<size_t>(bit, 3)]) ? 1 : 0);
        symbols_.ledger.tookFromMain(Item::RunLength);
        // Too many lower bits make a run that is longer than any row.
        if (!walk_.setRun(length))
            return std::nullopt;
        for (Block& block : std::span(&walk_.current(), length))
            block.traits |= kReused;
        return Command{.kind = Kind::Run, .blocks = length};
    }

    Command readSolid() {
        Rgba differences{};
        for (unsigned c = 0; c < (slice_.header.hasAlpha ? 4U : 3U); ++c)
            differences[c] =
                static_cast<uint8_t>(symbols_.symbol(Item::SolidDifference, models_.solid[c], 256, Pace::Quick));
        walk_.setSolid(differences, slice_.header.hasAlpha);
        walk_.current().traits = kAllTraits & ~kReused;
        return {.kind = Kind::Solid};
    }

    bool copyNeighbour(unsigned neighbour) {
        if (!walk_.copyNeighbour(neighbour))
            return false;
        walk_.current().traits = (walk_.current().traits & kCached) | kReused;
        return true;
    }

    bool readConfiguration() {
        constexpr Keys kFirstKeys = {astc::kRgb, 0, 0, 0, 0};
        const Block* previous = walk_.previous();
        Keys keys = previous == nullptr || previous->isSolid
                        ? kFirstKeys
                        : keysOf(previous->configuration, kBlockSizes[slice_.header.sizeIndex]);
        for (size_t key = 0; key < keys.size(); ++key)
            keys[key] = static_cast<uint8_t>(
                symbols_.symbol(Item::Configuration, models_.keys[key][keys[key]], kKeySymbols[key]));
        const size_t group = Groups::numberOf(keys);
        const std::span<const uint16_t> members = groups_.membersOf(group);
        if (members.empty())
            return walk_.reject(FindingCode::ImpossibleBlock, "no configuration has the block's keys");

        uint32_t position = 0;
        if (members.size() > 1) {
            uint8_t& place = models_.placeOfGroup[group];
            if (place == 0) {
                models_.groups.emplace_back();
                ASSERT(models_.groups.size() <= UINT8_MAX);
                place = static_cast<uint8_t>(models_.groups.size());
            }
            position = symbols_.symbol(Item::Configuration, models_.groups[place - 1],
                                       static_cast<uint32_t>(members.size()), Pace::Quick);
        }
        walk_.startBlock(configurations_[members[position]]);
        return true;
    }

    bool readLayout() {
        if (!readConfiguration())
            return false;
        Block& block = walk_.current();
        if (canContract(block.configuration.endpointMode))
            block.configuration.endpointMode +=
                static_cast<uint8_t>(symbols_.flag(Item::Configuration, models_.offset));
        block.traits = kCached;
        if (block.configuration.subsets == 1)
            return true;

        const unsigned list = block.configuration.subsets - 2U;
        std::optional<uint32_t> slot;
        if (symbols_.flag(Item::Partition, inContext(models_.cached, kCached)))
            slot = slice_.main.coder.symbol(models_.slots[list], Partitions::Cache::kSlots, Pace::Quick);
        else
            block.traits = 0;
        const bool isRead = partitions_[list].read(slot, slice_, walk_);
        symbols_.ledger.tookFromMain(Item::Partition);
        return isRead;
    }

    void readLiteralEndpoints() {
        Block& block = walk_.current();
        const RangeIndex range = block.configuration.endpointRange;
        const auto& valueOfStored = astc::endpointValues(range);
        for (unsigned subset = 0; subset < block.configuration.subsets; ++subset) {
            const MutableBytes values = std::span(block.endpoints[subset]).first(block.configuration.valuesPerSubset);
            symbols_.fill(Item::LiteralEndpoint, models_.literals, range, values);
            for (uint8_t& value : values)
                value = valueOfStored[value];
        }
    }

    bool readPredictedEndpoints() {
        const Block* reference =
            walk_.reference(symbols_.symbol(Item::Reference, models_.reference, Walk::kReferences));
        if (reference == nullptr)
            return false;
        const Configuration configuration = walk_.current().configuration;
        std::array<bool, kMostSubsets> flags{};
        for (unsigned subset = 0; subset < configuration.subsets && canContract(configuration.endpointMode); ++subset)
            flags[subset] = symbols_.flag(Item::ContractionFlag, inContext(models_.contraction, kContracted));
        for (unsigned subset = 0; subset < configuration.subsets; ++subset) {
            SubsetValues differences{};
            symbols_.fill(Item::EndpointDifference, models_.endpointDifferences, configuration.endpointRange,
                          std::span(differences).first(configuration.valuesPerSubset));
            walk_.predict(*reference, subset, flags[subset], differences);
        }
        return true;
    }

    bool readBlockWeights() {
        Block& block = walk_.current();
        const bool usesDct =
            slice_.header.allowsDct && symbols_.flag(Item::DctFlag, inContext(models_.dct, kTransformed));
        const bool contracted = isContracted(block.configuration.endpointMode, block.endpoints[0]);
        block.traits |= static_cast<uint8_t>((usesDct ? kTransformed : 0) | (contracted ? kContracted : 0));
        if (slice_.profile == Profile::Arithmetic)
            return readWeights(CodedWeights<Observer>{symbols_, models_.weights}, usesDct, walk_);
        suspect = kGaps;
        return readWeights(StreamedWeights<Observer>{slice_.fields, symbols_.ledger}, usesDct, walk_);
    }

    Slice& slice_;
    Walk& walk_;
    Symbols<Observer> symbols_;
    std::span<const Configuration> configurations_;
    const Groups& groups_;
    Models models_;
    std::array<Partitions, kMostSubsets - 1> partitions_;
};

} // namespace

std::unique_ptr<Syntax> arithmeticSyntax(Slice& slice, Walk& walk, Ledger* ledger) {
    if (ledger != nullptr)
        return std::make_unique<ArithmeticSyntax<Ledger>>(slice, walk, *ledger);
    return std::make_unique<ArithmeticSyntax<const NoLedger>>(slice, walk, kNoLedger);
}

} // namespace texscope::xuastc
