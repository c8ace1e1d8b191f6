// Decodes the blocks of one stripe (docs/xubc7.md, "Blocks").
//
// Each block starts with a command. It is a copy of a neighbour, a solid colour (solid.cpp), or coded in full:
//
//   1. A BC7 mode with its options, which may be a neighbour's, and then a partition.
//   2. Endpoints, which are literal or predicted (endpoints.h).
//   3. A predictor, which gives each plane sixteen weights from those of earlier blocks (weights.cpp).
//   4. For each plane, exact selectors (selectors.h) or the DCT of what the prediction lacks (dct.cpp).
//
// Each of these comes from a stream of its own. A block with a fault is finished with harmless values, and dropped.

#include "payload/xubc7/stripe.h"

#include "core/finding_code.h"
#include "payload/xubc7/dct.h"
#include "payload/xubc7/endpoints.h"
#include "payload/xubc7/selectors.h"
#include "payload/xubc7/solid.h"

#include <fmt/core.h>

namespace texscope::xubc7 {
namespace {

/// The largest squared distance between a subset's endpoints, in the channels that a plane serves.
template <unsigned ModeNumber>
unsigned squaredSpanOf(const UnpackedBlock& block, unsigned plane) {
    constexpr bc7::Mode kMode = bc7::kModes[ModeNumber];
    const auto squareOf = [&](unsigned subset, unsigned channel) {
        const int difference = block.endpoints[subset][1][channel] - block.endpoints[subset][0][channel];
        return static_cast<unsigned>(difference * difference);
    };
    unsigned largest = 0;
    for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
        unsigned sum = 0;
        for (unsigned channel = 0; channel < kMode.storedChannels(); ++channel)
            sum += squareOf(subset, channel);
        largest = std::max(largest, sum);
    }
    if (kMode.selectorSets() == 1)
        return largest;
    const unsigned separate = squareOf(0, block.configuration.separateChannel());
    return plane == block.configuration.swapsSelectors() ? largest - separate : separate;
}

class BlockDecoder {
public:
    BlockDecoder(const Header& header, StripeReader& reader, const Neighbours& neighbours)
        : header_(header), reader_(reader), neighbours_(neighbours) {}

    BlockCoding decode(UnpackedBlock& block) {
        static constexpr std::array kByMode = {&BlockDecoder::readInFull<0>, &BlockDecoder::readInFull<1>,
                                               &BlockDecoder::readInFull<2>, &BlockDecoder::readInFull<3>,
                                               &BlockDecoder::readInFull<4>, &BlockDecoder::readInFull<5>,
                                               &BlockDecoder::readInFull<6>, &BlockDecoder::readInFull<7>};
        const Command command{reader_.byte(kCommands)};
        if (!command.isValid())
            reader_.reject(kCommands, FindingCode::InvalidCode, "0x{:02X} is no command", command.byte);

        Prediction prediction;
        if (command.isCodedInFull()) {
            block.configuration = readConfiguration(command);
            prediction = (this->*kByMode[block.configuration.mode()])(command, block);
        } else if (command.kind() == kSolid) {
            readSolidBlock(reader_, neighbours_, header_.hasAlpha, block);
        } else {
            block = neighbours_.named(kNeighbours[command.kind() - kCopyLeft], kCommands);
        }
        return {.command = command, .mode = static_cast<uint8_t>(block.configuration.mode()), .prediction = prediction};
    }

private:
    Configuration readConfiguration(Command command) {
        if (command.kind() != kNewConfiguration)
            return neighbours_.named(kNeighbours[command.kind() - kConfiguredAsNeighbour], kCommands).configuration;
        const Configuration read{reader_.byte(kConfigurations)};
        const bc7::Mode& mode = bc7::kModes[read.mode()];
        if (read.rotation() >> mode.rotationBits == 0 && read.swapsSelectors() >> mode.selectorSwapBits == 0)
            return read;
        reader_.reject(kConfigurations, FindingCode::ImpossibleBlock, "0x{:02X} has options that its mode lacks",
                       read.byte);
        return {};
    }

    template <unsigned ModeNumber>
    Prediction readInFull(Command command, UnpackedBlock& block) {
        constexpr bc7::Mode kMode = bc7::kModes[ModeNumber];
        using Endpoints = EndpointCoding<ModeNumber>;
        block.partition = kMode.subsets == 1 ? 0 : readPartition(kMode);
        bc7::Block fields{.mode = ModeNumber,
                          .partition = block.partition,
                          .rotation = static_cast<uint8_t>(block.configuration.rotation()),
                          .swapsSelectors = static_cast<uint8_t>(block.configuration.swapsSelectors())};

        if (command.endpointSource() == kLiteral)
            Endpoints::readLiteral(reader_, fields);
        else
            Endpoints::readPredicted(reader_, sourcePair(command.endpointSource()), header_.hasAlpha, fields);
        for (unsigned subset = 0; subset < kMode.subsets; ++subset)
            block.endpoints[subset] = {Endpoints::widened(fields, subset, 0), Endpoints::widened(fields, subset, 1)};

        const Prediction prediction = readPrediction();
        fields.selectors[0] = readPlane<ModeNumber, 0>(command, prediction, block);
        if constexpr (kMode.selectorSets() == 2)
            fields.selectors[1] = readPlane<ModeNumber, 1>(command, prediction, block);
        else
            block.weights[1] = block.weights[0];
        block.packed = bc7::pack(fields);
        return prediction;
    }

    uint8_t readPartition(const bc7::Mode& mode) {
        const unsigned stream = kPartitions + mode.subsets - 2;
        const uint8_t partition = reader_.byte(stream);
        if (partition >> mode.partitionBits == 0)
            return partition;
        reader_.reject(stream, FindingCode::ImpossibleBlock, "the block's mode has no partition {}", partition);
        return 0;
    }

    const EndpointPair& sourcePair(unsigned source) {
        if (source < kFromReference)
            return neighbours_.named(kNeighbours[source - kFromNeighbour], kCommands).endpoints[0];
        if (source == kFromReference) {
            const unsigned reference = reader_.byte(kEndpointReferences);
            if (reference >= kReferenceCount) {
                reader_.reject(kEndpointReferences, FindingCode::IndexOutOfRange,
                               "the reference is {}, and the last is 31", reference);
            }
            return neighbours_.named(kReferences[reference % kReferenceCount], kEndpointReferences).endpoints[0];
        }
        const UnpackedBlock& neighbour = neighbours_.named(kNeighbours[source - kFromSecondSubset], kCommands);
        if (neighbour.subsets() > 1)
            return neighbour.endpoints[1];
        reader_.reject(kCommands, FindingCode::ImpossiblePrediction,
                       "the block predicts from the second subset of a block of mode {}, which has only one",
                       neighbour.configuration.mode());
        return neighbour.endpoints[0];
    }

    Prediction readPrediction() {
        const Prediction prediction{reader_.byte(kPredictors)};
        if (prediction.isValid())
            return prediction;
        reader_.reject(kPredictors, FindingCode::InvalidCode, "{} is no weight predictor", prediction.byte);
        return {};
    }

    /// Gives the plane's selectors, and leaves their weights in `block`.
    template <unsigned ModeNumber, unsigned Plane>
    BlockValues readPlane(Command command, Prediction prediction, UnpackedBlock& block) {
        constexpr unsigned kBits = bc7::kModes[ModeNumber].selectorBits[Plane];
        using Selectors = SelectorCoding<kBits>;
        const BlockValues predicted = predictWeights(neighbours_, prediction, Plane);
        BlockValues selectors;
        if (command.usesDct()) {
            const Quantiser quantiser{.quality = header_.quality,
                                      .selectorBits = kBits,
                                      .squaredSpan = squaredSpanOf<ModeNumber>(block, Plane)};
            selectors = Selectors::nearest(readDctWeights(reader_, quantiser, prediction.predicts(), predicted));
        } else {
            selectors = Selectors::readExact(reader_, prediction.predicts(), predicted);
        }
        block.weights[Plane] = Selectors::weightsOf(selectors);
        return selectors;
    }

    const Header& header_;
    StripeReader& reader_;
    const Neighbours& neighbours_;
};

Failure located(const Failure& fault, std::string_view relation, unsigned stripe, uint32_t x, uint32_t y) {
    Failure failure = fault.within(fmt::format("stripe {}, {} block ({}, {})", stripe, relation, x, y));
    failure.spot.block = {x, y};
    return failure;
}

} // namespace

StripeOutcome decodeStripe(const Header& header, const Streams& streams, const Stripe& stripe, MutableBytes blocks,
                           StripeRecorder* recorder, const Progress& progress) {
    const uint32_t width = header.blocks.width;
    const RowRange rows = header.rowsOf(stripe.number);
    StripeReader reader(streams, stripe.starts, stripe.ends);
    Neighbours neighbours(width, reader);
    BlockDecoder decoder(header, reader, neighbours);
    if (recorder != nullptr)
        recorder->start(stripe.starts);

    const uint64_t first = uint64_t{rows.first} * width;
    uint64_t next = first;
    const auto outcome = [&](std::optional<Failure> fault) {
        return StripeOutcome{.run = {.first = first, .count = next - first, .isWhole = !fault},
                             .positions = reader.positions(),
                             .fault = std::move(fault)};
    };
    for (uint32_t y = rows.first; y < rows.end(); ++y) {
        if (progress.isCancelled())
            return outcome(cancelled());
        for (uint32_t x = 0; x < width; ++x, ++next) {
            UnpackedBlock& block = neighbours.moveTo(x);
            const BlockCoding coding = decoder.decode(block);
            if (const std::optional<Failure>& fault = reader.fault()) [[unlikely]]
                return outcome(located(*fault, "at", stripe.number, x, y));
            store(&blocks[next * kBlockBytes], block.packed);
            if (recorder != nullptr)
                recorder->record(next, coding, reader.positions());
        }
        neighbours.nextRow();
    }

    if (stripe.mustReadAll)
        reader.checkAllIsRead();
    if (const std::optional<Failure>& fault = reader.fault())
        return outcome(located(*fault, "after", stripe.number, width - 1, rows.end() - 1));
    return outcome(std::nullopt);
}

} // namespace texscope::xubc7
