#include "container/dds/palette.h"

#include "blocks/uncompressed/uncompressed.h"
#include "document/payload.h"

#include <algorithm>

namespace texscope::dds {
namespace {

using Palette = std::array<Rgba, 256>;

class PalettePayload final : public Payload {
public:
    PalettePayload(std::shared_ptr<const Payload> indices, const Palette& palette)
        : indices_(std::move(indices)), palette_(palette) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& progress) const override {
        auto decoded = indices_->decode(document, surface, onDamage, progress);
        if (decoded)
            decoded->symbols = colorsOf(std::get<NativeSurface>(decoded->symbols));
        return decoded;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        return indices_->makeSliceAnalyzer(document, statistics);
    }

private:
    /// A texel's second byte, if it has one, is its alpha.
    [[nodiscard]] BlockImage colorsOf(const BlockImage& indices) const {
        const size_t texelBytes = indices.format->blockBytes;
        auto image = std::make_shared<Image>(indices.width, indices.height);
        const std::span<Rgba> colors = image->values();
        for (size_t i = 0; i < colors.size(); ++i) {
            colors[i] = palette_[indices.bytes[i * texelBytes]];
            if (texelBytes == 2)
                colors[i][kAlpha] = indices.bytes[i * texelBytes + 1];
        }
        return asBlocks(std::shared_ptr<const Image>(std::move(image)));
    }

    std::shared_ptr<const Payload> indices_;
    Palette palette_;
};

} // namespace

void applyPalette(DocumentBuilder& builder, uint64_t offset) {
    auto palette = load<Palette>(&builder.file()[offset]);
    // DirectDraw kept flags where alpha now is, so a palette that would hide every texel is taken as opaque.
    if (std::ranges::all_of(palette, [](const Rgba& color) { return color[kAlpha] == 0; })) {
        for (Rgba& color : palette)
            color[kAlpha] = 255;
    }
    Document& document = builder.document();
    document.codec = document.nativeFormat->blockBytes == 2 ? "A8P8" : "P8";
    document.codecLabel = document.codec + ", with a palette";
    document.nativeFormat = &kRgba32Format;
    document.payload = std::make_shared<PalettePayload>(document.payload, palette);
}

} // namespace texscope::dds
