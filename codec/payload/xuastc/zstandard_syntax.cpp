// Section "Syntax of the Zstandard profile". Each command starts with a block byte, which holds its kind and all its
// flags. What Zstandard cannot shorten, such as indices and literal endpoints, lies in the plain bits, and everything
// else in a stream of its own.

#include "payload/xuastc/syntax.h"

namespace texscope::xuastc {
namespace {

/// The two lowest bits of a block byte. If the lowest is 0, the block is full.
constexpr unsigned kRunBits = 0b01;
constexpr unsigned kSolidOrCopyBits = 0b11;

constexpr unsigned kOffsetFlag = 1U << 3;
constexpr unsigned kCachedPartitionFlag = 1U << 4;
constexpr unsigned kPredictionFlag = 1U << 5;
constexpr unsigned kCachedConfigurationFlag = 1U << 6;
constexpr unsigned kDctFlag = 1U << 7;

template <class Observer>
class ZstandardSyntax final : public Syntax {
public:
    ZstandardSyntax(Slice& slice, Walk& walk, Observer& ledger)
        : slice_(slice), walk_(walk), ledger_(ledger), configurations_(configurationsOf(slice.header.sizeIndex)) {}

    std::optional<Command> read() override {
        suspect = kBlockBytes;
        const uint32_t byte = next(Item::Kind, kBlockBytes);
        if (bitsOf(byte, 0, 2) == kRunBits) {
            const Command run = {.kind = Kind::Run, .blocks = (byte >> 2) + 1};
            return walk_.setRun(run.blocks) ? std::optional(run) : std::nullopt;
        }
        Kind kind = Kind::Copy;
        if (bitsOf(byte, 0, 2) == kSolidOrCopyBits) {
            const unsigned neighbourPlusOne = bitsOf(byte, 2, 2);
            if (neighbourPlusOne == 0)
                return readSolid();
            if (!walk_.copyNeighbour(neighbourPlusOne - 1))
                return std::nullopt;
        } else {
            kind = (byte & kPredictionFlag) != 0 ? Kind::Predicted : Kind::Literal;
            if (!readLayout(byte))
                return std::nullopt;
            if (kind == Kind::Literal)
                readLiteralEndpoints();
            else if (!readPredictedEndpoints())
                return std::nullopt;
        }
        suspect = kGaps;
        const bool usesDct = slice_.header.allowsDct && (byte & kDctFlag) != 0;
        if (!readWeights(StreamedWeights<Observer>{slice_.fields, ledger_}, usesDct, walk_))
            return std::nullopt;
        return Command{.kind = kind};
    }

private:
    uint32_t next(Item item, Stream stream) {
        ledger_.took(item, stream);
        return slice_.fields.next(stream);
    }

    Command readSolid() {
        Rgba differences{};
        for (unsigned c = 0; c < (slice_.header.hasAlpha ? 4U : 3U); ++c)
            differences[c] = static_cast<uint8_t>(next(Item::SolidDifference, kSolidDifferences));
        walk_.setSolid(differences, slice_.header.hasAlpha);
        return {.kind = Kind::Solid};
    }

    bool readLayout(uint32_t byte) {
        if (const unsigned source = bitsOf(byte, 1, 2); source < Walk::kNeighbours)
            return walk_.copyNeighbour(source);
        suspect = kMain;
        auto& bits = slice_.main.bits;
        const std::optional<uint32_t> index =
            (byte & kCachedConfigurationFlag) != 0
                ? configurationCache_.recall(bits.read(ConfigurationCache::kBits), walk_)
                : configurationCache_.readNew(slice_.main, configurations_.size(), walk_);
        ledger_.tookFromMain(Item::Configuration);
        if (!index)
            return false;
        walk_.startBlock(configurations_[*index]);
        Configuration& configuration = walk_.current().configuration;
        if ((byte & kOffsetFlag) != 0 && canContract(configuration.endpointMode))
            ++configuration.endpointMode;
        if (configuration.subsets == 1)
            return true;

        std::optional<uint32_t> slot;
        if ((byte & kCachedPartitionFlag) != 0)
            slot = bits.read(Partitions::Cache::kBits);
        const bool isRead = partitions_[configuration.subsets - 2].read(slot, slice_, walk_);
        ledger_.tookFromMain(Item::Partition);
        return isRead;
    }

    /// The trits or quints of all values come first, in bundles that are plain numbers. The low bits follow.
    void readLiteralEndpoints() {
        Block& block = walk_.current();
        const Configuration configuration = block.configuration;
        const astc::Range range = astc::kRanges[configuration.endpointRange];
        const unsigned count = configuration.endpointCount();
        auto& bits = slice_.main.bits;

        std::array<uint32_t, astc::kMostEndpointValues> digits{};
        for (unsigned first = 0; first < count && range.radix != 1; first += range.digitsPerGroup()) {
            const unsigned bundled = std::min(range.digitsPerGroup(), count - first);
            uint32_t bundle = bits.read(range.digitBits(bundled));
            for (unsigned i = first; i < first + bundled; ++i) {
                const uint32_t rest = range.radix == 3 ? bundle / 3 : bundle / 5;
                digits[i] = std::exchange(bundle, rest) - rest * range.radix;
            }
        }
        const auto& values = astc::endpointValues(configuration.endpointRange);
        const uint32_t* digit = digits.data();
        for (unsigned subset = 0; subset < configuration.subsets; ++subset) {
            for (unsigned i = 0; i < configuration.valuesPerSubset; ++i)
                block.endpoints[subset][i] = values[*digit++ << range.bits | bits.read(range.bits)];
        }
        ledger_.tookFromMain(Item::LiteralEndpoint, count);
    }

    bool readPredictedEndpoints() {
        suspect = kReferences;
        const Block* reference = walk_.reference(next(Item::Reference, kReferences));
        if (reference == nullptr)
            return false;
        const Configuration configuration = walk_.current().configuration;
        const Stream stream = endpointStreamOf(astc::kRanges[configuration.endpointRange].levels());
        for (unsigned subset = 0; subset < configuration.subsets; ++subset) {
            const bool flag =
                canContract(configuration.endpointMode) && next(Item::ContractionFlag, kContractionFlags) != 0;
            SubsetValues differences{};
            slice_.fields.next(stream, std::span(differences).first(configuration.valuesPerSubset));
            walk_.predict(*reference, subset, flag, differences);
        }
        ledger_.took(Item::EndpointDifference, stream, configuration.endpointCount());
        return true;
    }

    using ConfigurationCache = IndexCache<7>;

    Slice& slice_;
    Walk& walk_;
    Observer& ledger_;
    std::span<const Configuration> configurations_;
    ConfigurationCache configurationCache_;
    std::array<Partitions, kMostSubsets - 1> partitions_;
};

} // namespace

std::unique_ptr<Syntax> zstandardSyntax(Slice& slice, Walk& walk, Ledger* ledger) {
    if (ledger != nullptr)
        return std::make_unique<ZstandardSyntax<Ledger>>(slice, walk, *ledger);
    return std::make_unique<ZstandardSyntax<const NoLedger>>(slice, walk, kNoLedger);
}

} // namespace texscope::xuastc
