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

/// The fit ends as soon as a round gains nothing, so this only bounds the worst case.
constexpr unsigned kMostFitRounds = 4;
/// Encoding is slow enough for a few hundred blocks to be worth handing to a thread.
constexpr uint32_t kBlocksPerStrip = 512;

/// All of these formats but BC7 have blocks of one or two 64-bit words, which are encoded independently.
using WordEncoder = uint64_t (*)(const BlockTexels&, const Metric&, bool isDraft);

template <const EndpointModel& Model>
uint64_t colorWord(const BlockTexels& texels, const Metric& metric, bool isDraft) {
    const BlockFit fit = fitBlock(Model, metric, texels, isDraft ? 0 : kMostFitRounds);
    return Model.pack(fit.endpoint, fit.selectors);
}

template <const EndpointModel& Model, unsigned Channel>
uint64_t channelWord(const BlockTexels& texels, const Metric& metric, bool isDraft) {
    return colorWord<Model>(greyOf(texels, Channel), metric, isDraft);
}

template <WordEncoder... Words>
void storeWords(const BlockTexels& texels, const Metric& metric, bool isDraft, uint8_t* out) {
    store(out, std::array{Words(texels, metric, isDraft)...});
}

void storeBc7(const BlockTexels& texels, const Metric& metric, bool isDraft, uint8_t* out) {
    store(out, encodeBc7(texels, metric, isDraft));
}

struct BlockEncoder {
    const BlockFormat* format;
    void (*encode)(const BlockTexels&, const Metric&, bool isDraft, uint8_t* out);
};

constexpr auto kEncoders = std::to_array<BlockEncoder>({
    {.format = &kBc1Format, .encode = storeWords<colorWord<kBc1Model>>},
    {.format = &kBc3Format, .encode = storeWords<channelWord<kBc4Model, kAlpha>, colorWord<kBc1Model>>},
    {.format = &kBc4Format, .encode = storeWords<channelWord<kBc4Model, kRed>>},
    {.format = &kBc5Format, .encode = storeWords<channelWord<kBc4Model, kRed>, channelWord<kBc4Model, kGreen>>},
    {.format = &kBc7Format, .encode = storeBc7},
    {.format = &kEtc1Format, .encode = storeWords<encodeEtc1>},
    {.format = &kEtc2RgbFormat, .encode = storeWords<encodeEtc2>},
    {.format = &kEtc2RgbaFormat, .encode = storeWords<channelWord<kEacModel, kAlpha>, encodeEtc2>},
    {.format = &kEacR11Format, .encode = storeWords<channelWord<kEacModel, kRed>>},
    {.format = &kEacRg11Format, .encode = storeWords<channelWord<kEacModel, kRed>, channelWord<kEacModel, kGreen>>},
});

/// Null for ASTC, which libastcenc encodes.
const BlockEncoder* encoderOf(const BlockFormat& format) {
    for (const BlockEncoder& encoder : kEncoders) {
        if (encoder.format == &format)
            return &encoder;
    }
    return nullptr;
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
    ASSERT(canEncodeBlocks(format));
    return guardMemory([&]() -> Result<BlockImage> {
        const Metric metric(options.error);
        const BlockEncoder* encoder = encoderOf(format);
        const uint32_t across = format.blocksAcross(image.width());
        ByteBuffer bytes(format.bytesFor(image.width(), image.height()));
        const auto encodeStrip = [&](RowRange rows) {
            uint8_t* out = &bytes[size_t{rows.first} * across * format.blockBytes];
            if (encoder == nullptr) {
                const bool isPerceptual = options.error == ErrorKind::Perceptual;
                astc::encodeRows(image, format, rows, {.isPerceptual = isPerceptual, .isDraft = options.isDraft}, out);
                return;
            }
            for (uint32_t y = rows.first; y < rows.end(); ++y) {
                for (uint32_t x = 0; x < across; ++x, out += format.blockBytes)
                    encoder->encode(blockTexelsAt(image, x, y), metric, options.isDraft, out);
            }
        };
        const uint32_t rowsPerStrip = divideRoundingUp(kBlocksPerStrip, across);
        TRY(forEachStrip(format.blocksDown(image.height()), rowsPerStrip, progress, encodeStrip));
        return BlockImage::adopt(format, image.width(), image.height(), std::move(bytes));
    });
}

} // namespace texscope
