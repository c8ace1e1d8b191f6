#include "fitting/block_encoders.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "fitting/block_texels.h"
#include "fitting/endpoint_model.h"

namespace texscope {
namespace {

using namespace fitting;
using Part = uint64_t (*)(const BlockTexels&, const Metric&, bool isDraft);

template <const EndpointModel& Model>
uint64_t color(const BlockTexels& tile, const Metric& metric, bool isDraft) {
    const BlockFit fit = fitBlock(Model, metric, tile, isDraft ? 0 : 4);
    return Model.pack(fit.code, fit.steps);
}

template <const EndpointModel& Model, unsigned Channel>
uint64_t channel(const BlockTexels& tile, const Metric& metric, bool isDraft) {
    return color<Model>(greyOf(tile, Channel), metric, isDraft);
}

template <Part... Parts>
void inParts(const BlockTexels& tile, const Metric& metric, bool isDraft, uint8_t* out) {
    store(out, std::array{Parts(tile, metric, isDraft)...});
}

struct BlockEncoder {
    const BlockFormat* format;
    void (*encode)(const BlockTexels&, const Metric&, bool isDraft, uint8_t* out);
};

constexpr auto kEncoders = std::to_array<BlockEncoder>({
    {&kBc1Format, inParts<color<kBc1Model>>},
    {&kBc3Format, inParts<channel<kBc4Model, kAlpha>, color<kBc1Model>>},
    {&kBc4Format, inParts<channel<kBc4Model, kRed>>},
    {&kBc5Format, inParts<channel<kBc4Model, kRed>, channel<kBc4Model, kGreen>>},
    {&kBc7Format, [](const BlockTexels& tile, const Metric& metric, bool isDraft,
                     uint8_t* out) { store(out, encodeBc7(tile, metric, isDraft)); }},
    {&kEtc1Format, inParts<encodeEtc1>},
    {&kEtc2RgbFormat, inParts<encodeEtc2>},
    {&kEtc2RgbaFormat, inParts<channel<kEacModel, kAlpha>, encodeEtc2>},
    {&kEacR11Format, inParts<channel<kEacModel, kRed>>},
    {&kEacRg11Format, inParts<channel<kEacModel, kRed>, channel<kEacModel, kGreen>>},
});

const BlockEncoder* encoderOf(const BlockFormat& format) {
    const auto* found = std::ranges::find(kEncoders, &format, &BlockEncoder::format);
    return found != kEncoders.end() ? found : nullptr;
}

} // namespace

bool canEncodeBlocks(const BlockFormat& format) {
    for (size_t size = 0; size < astc::kFlatSizes; ++size) {
        if (&format == &astc::formatOf(size, astc::Profile::Ldr))
            return true;
    }
    return encoderOf(format) != nullptr;
}

Result<BlockImage> encodeBlocks(const Image& image, const BlockFormat& format, const BlockOptions& options,
                                Progress& progress) {
    return guardMemory([&]() -> Result<BlockImage> {
        const Metric metric(options.error);
        const BlockEncoder* encoder = encoderOf(format);
        const uint32_t across = format.blocksAcross(image.width());
        ByteBuffer bytes(format.bytesFor(image.width(), image.height()));
        const Status status = forEachStrip(
            format.blocksDown(image.height()), divideRoundingUp(512, across), progress, [&](RowRange rows) {
                uint8_t* out = &bytes[size_t{rows.first} * across * format.blockBytes];
                if (encoder == nullptr)
                    return astc::encodeRows(image, format, rows,
                                            {options.error == ErrorKind::Perceptual, options.isDraft}, out);
                for (uint32_t i = 0; i < rows.count * across; ++i, out += format.blockBytes)
                    encoder->encode(blockTexelsAt(image, i % across, rows.first + i / across), metric, options.isDraft,
                                    out);
            });
        if (!status)
            return status.failure();
        return BlockImage::adopt(format, image.width(), image.height(), std::move(bytes));
    });
}

} // namespace texscope
