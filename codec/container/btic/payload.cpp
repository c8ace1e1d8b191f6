// Joins the images of a BTIC1 file to the decoder in payload/btic. All levels of an image are one stream, so an image
// is decoded whole and its levels are views of the result.

#include "container/btic/payload.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "core/deflate64.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/stored_blocks.h"
#include "payload/btic/image.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace texscope::btic {
namespace {

using SharedImage = std::shared_ptr<const DecodedImage>;

constexpr std::array<std::string_view, 3> kCommandNames = {"literal", "match", "run"};

InflatedPrefix plainContent(const DataLump& lump, const Header& header) {
    if (!lump.isDeflated)
        return {.bytes = lump.content, .isWhole = true};
    // The plain size is not stored, so the image's bounds it. No command spends more than this on a decoded byte.
    constexpr uint64_t kWorstGrowth = 12;
    constexpr uint64_t kSpareBytes = 256;
    const uint64_t mostBytes = kWorstGrowth * header.offsetOf(header.levels()) + kSpareBytes;
    return inflateEitherDeflate(lump.content, std::min(limits::kStreamBytes, mostBytes));
}

std::string nameOfPlane(const Header& header, unsigned plane) {
    if (header.planes() == 1)
        return "Blocks";
    return plane == 0 ? "First half" : "Second half";
}

Swizzle swizzleOf(const Header& header) {
    if (header.type == kY || header.type == kBc4)
        return {kRed, kRed, kRed, kOne};
    if (header.type == kYa || header.type == kBc5)
        return {kRed, kRed, kRed, kGreen};
    return kNoSwizzle;
}

ChannelCoding codingOf(const Header& header) {
    if (header.type != kUvay)
        return ChannelCoding::Plain;
    if (header.colorSpace == kYcbcr)
        return ChannelCoding::BticUvayYcbcr;
    return header.colorSpace == kRct ? ChannelCoding::BticUvayRct : ChannelCoding::BticUvay;
}

const BlockFormat& blockFormatOf(const Header& header) {
    switch (header.type) {
    case kBc1:
    case kBc1Fast:
    case kBc1Alpha:
        return kBc1RgbaFormat;
    case kBc2:
        return kBc2Format;
    case kBc4:
        return kBc4Format;
    case kBc5:
        return kBc5Format;
    case kBc6:
        return kBc6hFormat;
    case kBc7:
        return kBc7Format;
    default:
        ASSERT(header.type == kBc3 || header.type == kBc3Fast || header.type == kUvay);
        return kBc3Format;
    }
}

const BlockFormat& plainFormatOf(const Header& header) {
    std::string name;
    for (const char letter : std::string_view("RGBA").substr(0, header.channels()))
        name += fmt::format("{}{}", letter, 8 * header.sampleBytes());
    if (header.pixelType == kHalfVli)
        return plainFormatNamed(name + "_SFLOAT");
    return plainFormatNamed(name + (header.isSigned() ? "_SNORM" : "_UNORM"));
}

/// Shares a command's bits out among the blocks that it gave, as far as those are of the traced level.
void addToTrace(Trace& trace, const CodedCommand& coded, uint64_t unitsInPlane, uint64_t firstOfLevel) {
    const auto bitsEach = [&](uint64_t bytes) {
        return 8 * static_cast<float>(bytes) / static_cast<float>(coded.units);
    };
    for (uint64_t unit = coded.firstUnit; unit < coded.firstUnit + coded.units; ++unit) {
        const std::span<TracedBlock> blocks = trace.planes[unit / unitsInPlane].blocks.values();
        if (const uint64_t index = unit % unitsInPlane - firstOfLevel; index < blocks.size())
            blocks[index] = {
                .bits = {bitsEach(coded.literalBytes), bitsEach(coded.distanceBytes), bitsEach(coded.tagBytes)},
                .kind = static_cast<uint8_t>(coded.command)};
    }
}

class BticPayload final : public Payload {
public:
    explicit BticPayload(std::vector<StoredImage> images) : images_(std::move(images)) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& /*progress*/) const override {
        const Header& header = images_[surface.image].header;
        const SharedImage image = imageAt(surface.image);
        const BlockFormat& format = *formatOf(header).format;
        const uint64_t size = format.bytesFor(surface.width, surface.height);
        const BlockImage blocks{
            {&format, surface.width, surface.height, clip(image->bytes, {header.offsetOf(surface.level), size})},
            image};
        const auto& knownFault = document.slices[surface.slice].fault;
        const std::optional<Failure> fault = knownFault ? *knownFault : faultOf(document, surface.slice, *image);
        if (!fault)
            return DecodedSurface{.symbols = blocks};
        if (onDamage == OnDamage::Fail || blocks.bytes.empty())
            return *fault;
        ByteBuffer filled(blocks.bytes.begin(), blocks.bytes.end());
        filled.resize(size, 0);
        return DecodedSurface{.symbols = BlockImage::adopt(format, surface.width, surface.height, std::move(filled)),
                              .fault = fault,
                              .blocks = statesOfPrefix(blocks, blocks.bytes.size(), stateBefore(*fault))};
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        const Header& header = images_[surface.image].header;
        if (!header.isPacked())
            return Payload::trace(document, surface, progress);
        if (!header.holdsBlocks())
            return unsupported(FindingCode::NoTrace, "the image is stored by samples, and has no blocks");
        Trace trace{{}, {"Literals", "Distances", "Tags"}, "bits are counted before Deflate"};
        for (unsigned plane = 0; plane < header.planes(); ++plane)
            trace.planes.push_back({.name = nameOfPlane(header, plane),
                                    .blocks = {surface.extent().inCellsOf({4, 4}), {}},
                                    .kindTitle = "Command",
                                    .kindNames = {kCommandNames.begin(), kCommandNames.end()}});
        const uint64_t blockBytes = uint64_t{8} * header.planes();
        const uint64_t unitsInPlane = header.offsetOf(header.levels()) / blockBytes;
        const uint64_t firstOfLevel = header.offsetOf(surface.level) / blockBytes;
        std::ignore = decodeImage(
            surface.image, [&](const CodedCommand& coded) { addToTrace(trace, coded, unitsInPlane, firstOfLevel); });
        return trace;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        if (std::ranges::any_of(images_, [](const StoredImage& image) { return image.header.isPacked(); })) {
            for (const std::string_view name : kCommandNames)
                statistics.commands.push_back({name});
        }
        return [&, image = SharedImage()](uint32_t index) mutable -> Result<StreamEnd> {
            const Slice& slice = document.slices[index];
            if (slice.level == 0)
                image = decodeImage(slice.image.value_or(0), [&](const CodedCommand& coded) {
                    CommandCount& count = statistics.commands[static_cast<size_t>(coded.command)];
                    ++count.commands;
                    count.units += coded.units;
                    count.bits += 8 * (coded.literalBytes + coded.distanceBytes + coded.tagBytes);
                });
            if (const auto fault = image ? faultOf(document, index, *image) : outOfMemory())
                return *fault;
            return StreamEnd{};
        };
    }

private:
    /// An image's levels are one stream, so a fault anywhere in it is that of all.
    static std::optional<Failure> faultOf(const Document& document, uint32_t slice, const DecodedImage& image) {
        if (!image.fault)
            return std::nullopt;
        const auto& [code, what] = *image.fault;
        const Slice& place = document.slices[slice];
        return (code == FindingCode::Codec ? unsupported(code, what, place.range) : damaged(code, what, place.range))
            .within(fmt::format("image {}", place.image.value_or(0)));
    }

    SharedImage decodeImage(uint32_t index, const CommandVisitor& visit) const {
        const StoredImage& stored = images_[index];
        const InflatedPrefix commands = plainContent(stored.commands, stored.header);
        const InflatedPrefix literals = plainContent(stored.literals, stored.header);
        const SharedImage reference =
            stored.reference ? imageAt(*stored.reference) : std::make_shared<const DecodedImage>();
        if (reference->fault)
            return std::make_shared<const DecodedImage>(DecodedImage{
                {}, StreamFault{FindingCode::ImpossiblePrediction, "the I-frame that it builds on is damaged"}});
        DecodedImage image = stored.header.holdsBlocks()
                                 ? decodeBlocks(stored.header, commands.bytes, literals.bytes, reference->bytes, visit)
                                 : decodeSamples(stored.header, commands.bytes, visit);
        if (const InflatedPrefix& broken = literals.isWhole ? commands : literals; !broken.isWhole)
            image.fault = {FindingCode::Supercompression,
                           fmt::format("its deflated {} break off or fail their checksum at byte {}",
                                       literals.isWhole ? "data" : "literals", broken.consumed)};
        return std::make_shared<const DecodedImage>(std::move(image));
    }

    /// Keeps the last image that stands alone, which serves its other levels and its P-frames.
    SharedImage imageAt(uint32_t index) const {
        if (images_[index].reference)
            return decodeImage(index, {});
        const std::lock_guard lock(mutex_);
        if (!last_ || lastIndex_ != index)
            last_ = decodeImage(index, {});
        lastIndex_ = index;
        return last_;
    }

    std::vector<StoredImage> images_;
    mutable std::mutex mutex_;
    mutable SharedImage last_;
    mutable uint32_t lastIndex_ = 0;
};

} // namespace

NamedFormat formatOf(const Header& header) {
    return {.format = header.holdsBlocks() ? &blockFormatOf(header) : &plainFormatOf(header),
            .layout = {.swizzle = swizzleOf(header), .coding = codingOf(header)}};
}

void attachPayload(DocumentBuilder& builder, std::vector<StoredImage> images) {
    builder.document().payload = std::make_shared<BticPayload>(std::move(images));
}

} // namespace texscope::btic
