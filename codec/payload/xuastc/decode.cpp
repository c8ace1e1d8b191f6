// Decodes a slice of XUASTC LDR to ASTC. In this folder, sections are those of docs/xuastc.md.
//
// XUASTC holds ASTC blocks with their fields apart. A block repeats the one before, is one colour, or has a layout,
// endpoints and weights. The first two of those can come from nearby blocks. Weights never do, and are either
// differences or a quantised DCT. Decoding has four stages:
//
//   1. slice.cpp finds the slice's streams, reads its header and inflates what Zstandard has packed.
//   2. A `Syntax` parses the blocks in order, as far as their endpoints. `Walk` keeps the rows that they refer to.
//   3. finish.cpp works out each block's weights, and packs it.
//   4. Runs are filled with the finished blocks that they repeat.
//
// Only the second stage must go in order. Threads take turns at it, a strip at a time, and each finishes its own strip
// while another parses the next.

#include "payload/xuastc/xuastc.h"

#include "core/parallel.h"
#include "payload/xuastc/finish.h"
#include "payload/xuastc/syntax.h"

#include <fmt/core.h>

#include <mutex>

namespace texscope {
namespace xuastc {
namespace {

constexpr uint32_t kClosingMark = 0xAF;
/// In the Zstandard profile.
constexpr uint64_t kLongestRun = 64;

/// A small surface has small strips, because memory that is touched for the first time is slow. A large one has large
/// strips, so that threads seldom wait for their turn.
uint32_t rowsPerStripOf(Extent blocks) {
    constexpr uint64_t kStrips = 32;
    constexpr uint64_t kFewestBlocks = 256;
    constexpr uint64_t kMostBlocks = 2048;
    const auto perStrip = static_cast<uint32_t>(std::clamp(blocks.area() / kStrips, kFewestBlocks, kMostBlocks));
    return std::min(divideRoundingUp(perStrip, blocks.width), blocks.height);
}

class Decoder {
public:
    Decoder(Slice& slice, Extent blocks, MutableBytes surface, Ledger* ledger)
        : slice_(slice), blocks_(blocks), surface_(surface), rowsPerStrip_(rowsPerStripOf(blocks)), ledger_(ledger),
          walk_(blocks, surface), dct_(kBlockSizes[slice.header.sizeIndex], slice.header.twiceQuality),
          syntax_((slice.profile == Profile::Zstandard ? zstandardSyntax : arithmeticSyntax)(slice, walk_, ledger)) {}

    /// Decodes up to the first fault. It fails only if it is cancelled, or runs out of memory.
    Status run(Progress& progress) {
        TRY(forEachStrip(blocks_.height, rowsPerStrip_, progress, [&](RowRange /*rows*/) { decodeNextStrip(); }));
        walk_.fillRuns();
        if (!fault_)
            fault_ = checkEnd();
        // Whatever else has gone wrong is likely to follow from this.
        if (slice_.damage) {
            const Spot spot = fault_ ? fault_->spot : Spot{};
            fault_ = slice_.damage;
            fault_->spot = spot;
            if (walk_.y() < blocks_.height)
                fault_->message += fmt::format("; decoding stops at block ({}, {})", walk_.x(), walk_.y());
        }
        return {};
    }

    [[nodiscard]] uint32_t decodedBlocks() const { return walk_.index(); }
    [[nodiscard]] const std::optional<Failure>& fault() const { return fault_; }

private:
    /// Strips must be parsed in order, so a thread takes the next one, whichever it was called for.
    void decodeNextStrip() {
        std::unique_lock turn(mutex_);
        if (isStopped_)
            return;
        // Stays set if memory runs out, which leaves the parser within a strip.
        isStopped_ = true;
        CodedStrip strip = takeStrip();
        walk_.beginStrip(strip);
        isStopped_ = !parseUpTo(std::min(walk_.y() + rowsPerStrip_, blocks_.height));
        turn.unlock();

        finishStrip(strip, dct_, surface_);
        const std::lock_guard lock(sparesMutex_);
        spares_.push_back(std::move(strip));
    }

    CodedStrip takeStrip() {
        const std::lock_guard lock(sparesMutex_);
        if (spares_.empty()) {
            const size_t blocks = size_t{rowsPerStrip_} * blocks_.width;
            return {.blocks = Buffer<CodedBlock>(blocks),
                    .coefficients = Buffer<Coefficient>(slice_.header.allowsDct ? blocks * astc::kMostWeights : 0)};
        }
        CodedStrip strip = std::move(spares_.back());
        spares_.pop_back();
        return strip;
    }

    bool parseUpTo(uint32_t endRow) {
        while (walk_.y() < endRow) {
            const std::optional<Command> command = syntax_->read();
            if (!command || slice_.main.overran() || slice_.fields.exhausted() != kMain) {
                fault_ = blockFault();
                return false;
            }
            if (ledger_ != nullptr)
                ledger_->charge(*command, walk_);
            walk_.advance(*command);
        }
        return true;
    }

    /// Past the end of a stream, a fault of the walk is only a consequence, and the early end is named instead.
    [[nodiscard]] Failure blockFault() const {
        const uint32_t x = walk_.x();
        const uint32_t y = walk_.y();
        const BlockFault& fault = walk_.fault();
        const Stream exhausted = slice_.fields.exhausted();
        if (slice_.main.overran() || (exhausted == kMain && syntax_->suspect == kMain))
            return streamFault(mainPlace(x, y), fault.code, fault.what);

        const Stream stream = exhausted != kMain ? exhausted : syntax_->suspect;
        const std::string_view name = kStreamFormats[stream].name;
        const ByteRange range = slice_.streams[stream].range;
        Failure failure = exhausted != kMain
                              ? damaged(FindingCode::StreamEndsEarly,
                                        fmt::format("the {} run out at block ({}, {})", name, x, y), range)
                              : damaged(fault.code,
                                        fmt::format("block ({}, {}), at byte {} of the inflated {}, {}", x, y,
                                                    slice_.fields.position(stream) / 8 - 1, name, fault.what),
                                        range);
        failure.spot.block = {x, y};
        return failure;
    }

    [[nodiscard]] StreamPlace mainPlace(uint32_t x, uint32_t y) const {
        const MainStream& main = slice_.main;
        return {x, y, main.position(), main.bytesSince(main.position()), main.overran()};
    }

    /// These two are the only signs of damage that has led to nothing impossible.
    std::optional<Failure> checkEnd() {
        StreamPlace place = mainPlace(blocks_.width - 1, blocks_.height - 1);
        const uint32_t mark = slice_.main.read(8);
        place.pastTheEnd = slice_.main.overran();
        if (mark != kClosingMark || place.pastTheEnd)
            return streamFault(place, FindingCode::InvalidCode, "the closing mark does not follow the last block");
        if (const uint64_t left = slice_.fields.unreadBytes(kBlockBytes); left != 0) {
            return damaged(FindingCode::StreamOverruns,
                           fmt::format("the block bytes go on for {} more after the last block", left),
                           slice_.streams[kBlockBytes].range);
        }
        return std::nullopt;
    }

    Slice& slice_;
    Extent blocks_;
    MutableBytes surface_;
    uint32_t rowsPerStrip_;
    Ledger* ledger_;

    std::mutex mutex_; ///< Held by the thread whose turn it is to parse.
    Walk walk_;
    const InverseDct dct_;
    std::unique_ptr<Syntax> syntax_;
    bool isStopped_ = false;
    std::optional<Failure> fault_;

    std::mutex sparesMutex_;
    std::vector<CodedStrip> spares_;
};

/// Only the Zstandard profile has a least size. The range coder can hold a row in a small part of one bit.
Status checkEnoughBytes(const Slice& slice, Extent blocks) {
    const uint64_t commands = slice.fields.size(kBlockBytes);
    if (slice.profile != Profile::Zstandard || commands * kLongestRun >= blocks.area())
        return {};
    return slice.damage.value_or(damaged(
        FindingCode::StreamEndsEarly, fmt::format("{} block bytes cannot describe {} blocks", commands, blocks.area()),
        slice.streams[kBlockBytes].range));
}

uint64_t unreadBytesOf(const Slice& slice) {
    uint64_t unread = slice.trailingBytes + slice.main.unreadBytes();
    for (unsigned stream = kBlockBytes; stream < kStreamCount; ++stream)
        unread += slice.fields.unreadBytes(static_cast<Stream>(stream));
    return unread;
}

Result<DecodedBlocks> decodeSlice(const BlockStream& stream, StreamRecords records, Progress& progress) {
    const Extent blocks = stream.blocks();
    TRY_ASSIGN(Slice slice, openSlice(stream));
    TRY(inflateStreams(stream, slice, progress));
    TRY(checkEnoughBytes(slice, blocks));

    std::optional<Ledger> ledger;
    if (records.statistics != nullptr || records.trace != nullptr)
        ledger.emplace(stream, slice, records);
    DecodedBlocks result{.bytes = ByteBuffer(blocks.area() * sizeof(Bits128))};
    Decoder decoder(slice, blocks, result.bytes, ledger ? &*ledger : nullptr);
    TRY(decoder.run(progress));
    if (ledger)
        ledger->close();

    result.fault = decoder.fault();
    if (decoder.decodedBlocks() > 0)
        result.decoded = {{.first = 0, .count = decoder.decodedBlocks(), .isWhole = !result.fault}};
    if (!result.fault)
        result.unreadBytes = unreadBytesOf(slice);
    return result;
}

DecodedBlocks decode(const BlockStream& stream, StreamRecords records, Progress& progress) {
    Result<DecodedBlocks> result = decodeSlice(stream, records, progress);
    return result ? std::move(*result) : DecodedBlocks{.fault = result.failure()};
}

StreamOutline outline(const BlockStream& stream) {
    StreamOutline result;
    const Result<Slice> slice = openSlice(stream, &result);
    if (slice) {
        result.hasAlpha = slice->header.hasAlpha;
        result.isSrgb = slice->header.isSrgb;
    } else {
        result.fault = slice.failure();
    }
    return result;
}

} // namespace
} // namespace xuastc

const BlockStreamCodec kXuastcCodec = {.outline = xuastc::outline, .decode = xuastc::decode};

} // namespace texscope
