// Decodes a slice of UASTC HDR 6×6 to ASTC blocks. docs/uastc-hdr-6x6.md describes the format.
//
// A slice is one stream of bits: a signature, a width and a height, commands that give the blocks row by row, and an
// end marker. Nothing is entropy coded. A block saves bits by taking its endpoints, or all but its weights, from a
// block nearby. Decoding has two stages, which work on a batch of blocks at a time:
//
//   1. parser.cpp follows the commands. It finds each block's mode and endpoints, and where its weights are.
//   2. packer.cpp makes the ASTC blocks of those.
//
// Only the first is serial. Threads take turns at the parser, and each packs the batch that it parsed while the next
// thread parses.

#include "payload/hdr6x6/hdr6x6.h"

#include "blocks/astc/legality.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "core/thread_pool.h"
#include "payload/hdr6x6/packer.h"
#include "payload/hdr6x6/parser.h"

#include <fmt/core.h>

#include <mutex>

namespace texscope::hdr6x6 {
namespace {

/// A thread alone keeps its batch within the first cache. Threads that share take turns less often.
constexpr size_t kBlocksPerBatch = 256;
constexpr size_t kBlocksPerSharedBatch = 4096;
/// The two stages take about as long as each other, so a third thread would only wait.
constexpr unsigned kMostWorkers = 1;
/// A shorter stream takes a few milliseconds, of which waiting for a worker could cost more than it saves.
constexpr uint64_t kLeastBytesToShare = uint64_t{512} << 10;

enum HeaderField : uint8_t { kSignature, kWidth, kHeight, kHeaderFields };

ByteRange placeOf(const BlockStream& stream, HeaderField field) {
    return {stream.range.offset + field * sizeof(uint16_t), sizeof(uint16_t)};
}

/// `bytes` must hold the field.
uint16_t valueOf(Bytes bytes, HeaderField field) {
    return load<uint16_t>(&bytes[field * sizeof(uint16_t)]);
}

bool isVersion(uint16_t signature) {
    return Version{signature} == Version::V16 || Version{signature} == Version::V20;
}

/// No stream is shorter than a solid block and one run.
uint64_t fewestBytesFor(uint64_t blocks) {
    uint32_t bits = kSolidCommandBits + 3 * kSolidChannelBits + kEndMarkerBits;
    if (blocks > 1) {
        const auto lengthBits = static_cast<uint32_t>(std::bit_width((blocks - 2) | 1));
        bits += kRunCommandBits + divideRoundingUp(lengthBits, kRunDigitBits) * (kRunDigitBits + 1);
    }
    return kHeaderBytes + divideRoundingUp(bits, 8);
}

Result<Version> checkHeader(const BlockStream& stream) {
    ASSERT(stream.block == kBlockSize);
    const Bytes bytes = clip(stream.file, stream.range);
    const ByteRange end = ByteRange{stream.range.offset, bytes.size()}.following(0);
    if (bytes.size() < kHeaderBytes)
        return damaged(FindingCode::StreamEndsEarly,
                       fmt::format("the data runs out in the stream's header, after {}", counted(bytes.size(), "byte")),
                       end);

    const uint16_t signature = valueOf(bytes, kSignature);
    if (!isVersion(signature))
        return damaged(
            FindingCode::StreamHeader,
            fmt::format("the stream's signature is 0x{:04X}, but UASTC HDR 6×6 has 0xABCD or 0xABCE", signature),
            placeOf(stream, kSignature));

    const Extent texels = {valueOf(bytes, kWidth), valueOf(bytes, kHeight)};
    const ByteRange size = placeOf(stream, kSignature).following(2 * sizeof(uint16_t));
    if (texels != stream.texels)
        return damaged(FindingCode::StreamHeader,
                       fmt::format("the stream's header gives {}×{} texels, but the container gives {}×{}",
                                   texels.width, texels.height, stream.texels.width, stream.texels.height),
                       size);
    if (texels.area() == 0)
        return damaged(FindingCode::StreamHeader, "the stream's header gives a size without texels", size);
    TRY(limits::checkSize(texels.width, texels.height, size));

    const uint64_t blocks = stream.blocks().area();
    if (bytes.size() < fewestBytesFor(blocks))
        return damaged(FindingCode::StreamEndsEarly,
                       fmt::format("the data runs out after {} bytes, but a stream of {} has at least {}", bytes.size(),
                                   counted(blocks, "block"), fewestBytesFor(blocks)),
                       end);
    return Version{signature};
}

std::string meaningOfSignature(uint16_t signature) {
    if (!isVersion(signature))
        return "unknown";
    return Version{signature} == Version::V16 ? "version 1.6" : "version 2.0";
}

StreamOutline outline(const BlockStream& stream) {
    constexpr std::array<std::string_view, kHeaderFields> kNames = {"Signature", "Width", "Height"};
    const Bytes bytes = clip(stream.file, stream.range);
    StreamOutline result{.hasAlpha = false};
    for (const HeaderField field : {kSignature, kWidth, kHeight}) {
        if (bytes.size() < (field + 1) * sizeof(uint16_t))
            break;
        const uint16_t value = valueOf(bytes, field);
        result.fields.push_back({.name = std::string(kNames[field]),
                                 .range = placeOf(stream, field),
                                 .number = value,
                                 .meaning = field == kSignature ? meaningOfSignature(value) : ""});
    }
    if (bytes.size() > kHeaderBytes)
        result.streams.push_back(
            {.name = "Commands", .range = placeOf(stream, kHeight).following(bytes.size() - kHeaderBytes)});
    if (const Result<Version> version = checkHeader(stream); !version)
        result.fault = version.failure();
    return result;
}

/// Parses and packs until the parser stops. Fails if cancelled or out of memory.
Status decodeBatches(Bytes bytes, Version version, Parser& parser, MutableBytes out, const Progress& progress) {
    const StreamBits bits(bytes);
    const bool isShared = bytes.size() >= kLeastBytesToShare && threadCount() > 1;
    std::mutex turn;
    bool isFinished = false;
    bool isOutOfMemory = false;
    const auto takeBatches = [&]() noexcept {
        std::unique_lock lock(turn, std::defer_lock);
        try {
            Buffer<ParsedBlock> room(isShared ? kBlocksPerSharedBatch : kBlocksPerBatch);
            while (!progress.isCancelled()) {
                lock.lock();
                if (isFinished || isOutOfMemory)
                    return;
                const size_t first = parser.parsedBlocks();
                const std::span<const ParsedBlock> batch = parser.parse(room);
                isFinished = batch.empty();
                lock.unlock();
                packBatch(bits, version, batch, out.subspan(first * astc::kBlockBytes));
            }
        } catch (const std::bad_alloc&) {
            if (!lock.owns_lock())
                lock.lock();
            isOutOfMemory = true;
        }
    };
    shareWork(isShared ? kMostWorkers : 0, std::ref(takeBatches));
    if (isOutOfMemory)
        return outOfMemory();
    return isFinished ? Status() : cancelled();
}

/// Gives the number of bytes after the end marker.
Result<uint64_t> decodeInto(DecodedBlocks& result, const BlockStream& stream, Recorder* recorder,
                            const Progress& progress) {
    TRY_ASSIGN(const Version version, checkHeader(stream));
    result.bytes.resize(stream.blocks().area() * astc::kBlockBytes);
    Parser parser(stream, recorder);
    TRY(decodeBatches(clip(stream.file, stream.range), version, parser, result.bytes, progress));
    Result<uint64_t> end = parser.finish();
    if (parser.parsedBlocks() > 0)
        result.decoded.push_back({.first = 0, .count = parser.parsedBlocks(), .isWhole = static_cast<bool>(end)});
    return end;
}

DecodedBlocks decode(const BlockStream& stream, StreamRecords records, Progress& progress) {
    std::optional<Recorder> recorder;
    if (records.statistics != nullptr || records.trace != nullptr)
        recorder.emplace(stream, records);
    DecodedBlocks result;
    if (const Result<uint64_t> end = decodeInto(result, stream, recorder ? &*recorder : nullptr, progress))
        result.unreadBytes = *end;
    else
        result.fault = end.failure();
    if (recorder)
        recorder->finish(!result.fault);
    return result;
}

} // namespace
} // namespace texscope::hdr6x6

namespace texscope {

const BlockStreamCodec kUastcHdr6x6Codec = {.outline = hdr6x6::outline, .decode = hdr6x6::decode};

} // namespace texscope
