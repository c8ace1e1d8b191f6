// Decodes an XUBC7 slice to BC7 blocks. docs/xubc7.md specifies the format.
//
// XUBC7 takes each BC7 block apart, predicts every part from earlier blocks, and sorts what remains by kind into
// streams, which Zstandard packs one by one. A surface is cut into up to 16 horizontal stripes that share nothing.
//
//   1. layout.cpp finds the streams and the header, and checks the sizes that they claim.
//   2. streams.cpp inflates the streams, and reads where each stripe starts in them.
//   3. stripe.cpp decodes the blocks of a stripe. The stripes run in parallel.
//
// A fault in one stage does not stop the next, which works with what is left. So every stripe is decoded as far as its
// own data allows, and the first fault is the one that is reported.

#include "payload/xubc7/xubc7.h"

#include "core/finding_code.h"
#include "payload/xubc7/stripe.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace xubc7 {
namespace {

/// A plain slice has at most 255×255 blocks, so one that is cut short can be given room for all of them.
DecodedBlocks copyPlainBlocks(Bytes file, const Layout& layout, Extent extent, StreamRecords records) {
    const Bytes stored = clip(file, layout.plainBlocks);
    DecodedBlocks blocks{.fault = layout.fault};
    if (stored.size() < kBlockBytes)
        return blocks;
    blocks.bytes.resize(extent.area() * kBlockBytes);
    std::ranges::copy(stored, blocks.bytes.begin());

    for (uint32_t block = 0; block < stored.size() / kBlockBytes; ++block) {
        if (stored[block * kBlockBytes] == 0) {
            const uint32_t x = block % extent.width;
            const uint32_t y = block / extent.width;
            Failure failure =
                damaged(FindingCode::ImpossibleBlock, fmt::format("block ({}, {}) has BC7's reserved mode", x, y),
                        {layout.plainBlocks.offset + block * kBlockBytes, kBlockBytes});
            failure.spot.block = {x, y};
            keepFirst(blocks.fault, failure);
        } else if (!blocks.decoded.empty() && blocks.decoded.back().first + blocks.decoded.back().count == block) {
            ++blocks.decoded.back().count;
        } else {
            blocks.decoded.push_back({.first = block, .count = 1, .isWhole = true});
        }
    }
    if (records.statistics != nullptr || records.trace != nullptr)
        recordPlainBlocks(records.statistics, startTrace(records.trace, layout, extent), blocks);
    return blocks;
}

/// Whether the stored commands could be enough for every block. At its best, Zstandard makes 128 KiB of four bytes.
bool canDescribe(const StoredStream& commands, Extent blocks) {
    constexpr uint64_t kBestRatio = 32768;
    return commands.data.length * (commands.isCompressed ? kBestRatio : 1) >= blocks.area();
}

/// What the stripes of a slice share while they are decoded.
struct StripeWork {
    const Header& header;
    const Streams& streams;
    MutableBytes blocks;
    std::span<StripeRecorder> recorders; ///< By stripe, or none.
    Progress& progress;

    [[nodiscard]] StripeOutcome decode(const Stripe& stripe) const {
        return decodeStripe(header, streams, stripe, blocks, recorders.empty() ? nullptr : &recorders[stripe.number],
                            progress);
    }
};

Result<std::vector<StripeOutcome>> decodeInParallel(const StripeWork& work) {
    const std::vector<Positions>& starts = work.streams.starts;
    std::vector<StripeOutcome> outcomes(starts.size());
    TRY(forEachStrip(work.header.stripes, 1, work.progress, [&](RowRange one) {
        const Positions ends = one.end() < starts.size() ? starts[one.end()] : work.streams.ends();
        outcomes[one.first] = work.decode({.number = one.first, .starts = starts[one.first], .ends = ends});
    }));
    return outcomes;
}

/// Without the stripe table, which is the first thing that a cut takes, each stripe starts where the one before it
/// stopped. Only the end of the last can confirm those places.
Result<std::vector<StripeOutcome>> decodeInTurn(const StripeWork& work) {
    std::vector<StripeOutcome> outcomes;
    Stripe stripe{.ends = work.streams.ends()};
    for (; stripe.number < work.header.stripes; ++stripe.number) {
        stripe.mustReadAll = stripe.number + 1 == work.header.stripes;
        outcomes.push_back(work.decode(stripe));
        if (outcomes.back().fault)
            break;
        stripe.starts = outcomes.back().positions;
    }
    if (work.progress.isCancelled())
        return cancelled();
    for (StripeOutcome& outcome : outcomes)
        outcome.run.isWhole = outcomes.back().run.isWhole;
    return outcomes;
}

Result<DecodedBlocks> decodeStreams(Bytes file, const Layout& layout, const Header& header, StreamRecords records,
                                    Progress& progress) {
    DecodedBlocks blocks{.fault = layout.fault};
    if (const StoredStream commands = layout.stream(kCommands); !canDescribe(commands, header.blocks)) {
        keepFirst(blocks.fault,
                  damaged(FindingCode::StreamEndsEarly,
                          fmt::format("{} is too short for {} blocks", describeStream(kCommands), header.blocks.area()),
                          commands.data));
        return blocks;
    }
    TRY_ASSIGN(const Streams streams, openStreams(file, layout, header, progress));
    if (!blocks.fault)
        blocks.fault = streams.fault;

    blocks.bytes.resize(header.blocks.area() * kBlockBytes);
    std::vector<StripeRecorder> recorders;
    if (records.statistics != nullptr || records.trace != nullptr)
        recorders.assign(header.stripes, StripeRecorder(streams, startTrace(records.trace, layout, header.blocks)));
    const StripeWork work{
        .header = header, .streams = streams, .blocks = blocks.bytes, .recorders = recorders, .progress = progress};
    TRY_ASSIGN(const auto outcomes, streams.starts.empty() ? decodeInTurn(work) : decodeInParallel(work));

    for (const StripeOutcome& outcome : outcomes) {
        if (outcome.run.count != 0)
            blocks.decoded.push_back(outcome.run);
        if (!blocks.fault)
            blocks.fault = outcome.fault;
    }
    if (records.statistics != nullptr) {
        for (const StripeRecorder& recorder : recorders)
            recorder.addTo(*records.statistics);
    }
    return blocks;
}

/// A fault in a stream as a whole shows in the picture at the first block that it costs.
void pointAtFirstLostBlock(Failure& fault, std::span<const BlockRun> decoded, Extent extent) {
    uint64_t lost = 0;
    for (const BlockRun& run : decoded)
        lost += run.first == lost ? run.count : 0;
    if (!fault.spot.block && lost < extent.area())
        fault.spot.block = {static_cast<uint32_t>(lost % extent.width), static_cast<uint32_t>(lost / extent.width)};
}

DecodedBlocks decodeSlice(const BlockStream& slice, StreamRecords records, Progress& progress) {
    const Layout layout = readLayout(slice);
    if (!layout.header)
        return {.fault = layout.fault};
    const Header& header = *layout.header;
    if (records.statistics != nullptr)
        countStreams(*records.statistics, layout, clip(slice.file, slice.range).size());

    Result<DecodedBlocks> blocks = layout.isPlain ? copyPlainBlocks(slice.file, layout, header.blocks, records)
                                                  : decodeStreams(slice.file, layout, header, records, progress);
    if (!blocks)
        return {.fault = blocks.failure()};
    if (std::optional<Failure>& fault = blocks->fault; fault && !blocks->bytes.empty())
        pointAtFirstLostBlock(*fault, blocks->decoded, header.blocks);
    return std::move(*blocks);
}

} // namespace
} // namespace xubc7

const BlockStreamCodec kXubc7Codec{.outline = xubc7::outlineOf, .decode = xubc7::decodeSlice};

} // namespace texscope
