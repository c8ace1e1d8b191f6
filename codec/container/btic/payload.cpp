#include "container/btic/payload.h"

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
        return {lump.content, 0, true};
    // No command spends more than this on a decoded byte.
    constexpr uint64_t kWorstGrowth = 12;
    return inflateEitherDeflate(lump.content,
                                std::min(limits::kStreamBytes, kWorstGrowth * header.offsetOf(header.levels()) + 256));
}

void spread(Trace& trace, const Step& step, uint64_t unitsInPlane, uint64_t firstOfLevel) {
    const auto bitsEach = [&](uint64_t bytes) {
        return 8 * static_cast<float>(bytes) / static_cast<float>(step.units);
    };
    for (uint64_t unit = step.firstUnit; unit < step.firstUnit + step.units; ++unit) {
        const std::span<TracedBlock> blocks = trace.planes[unit / unitsInPlane].blocks.values();
        if (const uint64_t index = unit % unitsInPlane - firstOfLevel; index < blocks.size())
            blocks[index] = {
                .bits = {bitsEach(step.literalBytes), bitsEach(step.distanceBytes), bitsEach(step.tagBytes)},
                .kind = static_cast<uint8_t>(step.command)};
    }
}

class BticPayload final : public Payload {
public:
    explicit BticPayload(std::vector<StoredImage> images) : images_(std::move(images)) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, Effort effort,
                                  Progress& /*progress*/) const override {
        const Header& header = images_[surface.image].header;
        const SharedImage image = cached(surface.image);
        const BlockFormat& format = *formatOf(header).format;
        const uint64_t size = format.bytesFor(surface.width, surface.height);
        const BlockImage blocks{
            {&format, surface.width, surface.height, clip(image->bytes, {header.offsetOf(surface.level), size})},
            image};
        const auto& cut = document.slices[surface.slice].fault;
        const std::optional<Failure> fault = cut ? *cut : faultOf(document, surface.slice, *image);
        if (!fault)
            return DecodedSurface{blocks, {}};
        if (effort == Effort::Strict || blocks.bytes.empty())
            return *fault;
        ByteBuffer filled(blocks.bytes.begin(), blocks.bytes.end());
        filled.resize(size, 0);
        return DecodedSurface{BlockImage::adopt(format, surface.width, surface.height, std::move(filled)),
                              {},
                              fault,
                              statesOfPrefix(blocks, blocks.bytes.size(), stateBefore(*fault))};
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        const Header& header = images_[surface.image].header;
        if (!header.isPacked())
            return Payload::trace(document, surface, progress);
        if (!header.holdsBlocks())
            return unsupported(FindingCode::NoTrace, "the image is stored by samples, and has no blocks");
        Trace trace{{}, {"Literals", "Distances", "Tags"}, "bits are counted before Deflate"};
        for (unsigned plane = 0; plane < header.planes(); ++plane)
            trace.planes.push_back({.name = header.planes() == 1 ? "Blocks"
                                            : plane == 0         ? "First half"
                                                                 : "Second half",
                                    .blocks = {surface.extent().inCellsOf({4, 4}), {}},
                                    .kindTitle = "Command",
                                    .kindNames = {kCommandNames.begin(), kCommandNames.end()}});
        const uint64_t blockBytes = uint64_t{8} * header.planes();
        std::ignore = decodeImage(surface.image, [&, unitsInPlane = header.offsetOf(header.levels()) / blockBytes,
                                                  first = header.offsetOf(surface.level) / blockBytes](
                                                     const Step& step) { spread(trace, step, unitsInPlane, first); });
        return trace;
    }

    SliceMeter meter(const Document& document, Statistics& statistics) const override {
        if (std::ranges::any_of(images_, [](const StoredImage& image) { return image.header.isPacked(); })) {
            for (const std::string_view name : kCommandNames)
                statistics.commands.push_back({name});
        }
        return [&, image = SharedImage()](uint32_t index) mutable -> Result<StreamEnd> {
            const Slice& slice = document.slices[index];
            if (slice.level == 0)
                image = decodeImage(slice.image.value_or(0), [&](const Step& step) {
                    CommandCount& count = statistics.commands[static_cast<size_t>(step.command)];
                    ++count.commands;
                    count.units += step.units;
                    count.bits += 8 * (step.literalBytes + step.distanceBytes + step.tagBytes);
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

    SharedImage decodeImage(uint32_t index, const StepVisitor& visit) const {
        const StoredImage& stored = images_[index];
        const InflatedPrefix commands = plainContent(stored.commands, stored.header);
        const InflatedPrefix literals = plainContent(stored.literals, stored.header);
        const SharedImage reference =
            stored.reference ? cached(*stored.reference) : std::make_shared<const DecodedImage>();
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
    SharedImage cached(uint32_t index) const {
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
    constexpr Swizzle kGrey = {kRed, kRed, kRed, kOne};
    constexpr Swizzle kGreyAndAlpha = {kRed, kRed, kRed, kGreen};
    NamedFormat named;
    named.layout.swizzle = header.type == kY || header.type == kBc4    ? kGrey
                           : header.type == kYa || header.type == kBc5 ? kGreyAndAlpha
                                                                       : kNoSwizzle;
    if (header.type == kUvay)
        named.layout.coding = header.colorSpace == kYcbcr ? ChannelCoding::BticUvayYcbcr
                              : header.colorSpace == kRct ? ChannelCoding::BticUvayRct
                                                          : ChannelCoding::BticUvay;
    if (header.holdsBlocks()) {
        constexpr std::array<uint8_t, 11> kDxgiNumbers = {71, 74, 77, 80, 83, 95, 98, 71, 77, 71, 77};
        named.format = formatNumbered(&FormatCodes::dxgi, kDxgiNumbers[header.type - kBc1]).format;
        return named;
    }
    std::string name;
    for (const char letter : std::string_view("RGBA").substr(0, header.channels()))
        name += fmt::format("{}{}", letter, 8 * header.sampleBytes());
    named.format = &plainFormatNamed(name + (header.pixelType == kHalfVli ? "_SFLOAT"
                                             : header.isSigned()          ? "_SNORM"
                                                                          : "_UNORM"));
    return named;
}

void attachPayload(DocumentBuilder& builder, std::vector<StoredImage> images) {
    builder.document().payload = std::make_shared<BticPayload>(std::move(images));
}

} // namespace texscope::btic
