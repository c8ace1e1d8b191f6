#include "quality/source.h"

#include "blocks/decoding/decode.h"
#include "core/text.h"
#include "document/payload.h"
#include "transcode/target.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr uint32_t kFaces = 6;

/// Where one image lies in a sheet of them, counted in images.
struct SheetCell {
    uint32_t column = 0;
    uint32_t row = 0;
    bool isUpsideDown = false;
};

/// The usual crosses, with the faces in the order +X, −X, +Y, −Y, +Z, −Z. The vertical one unfolds −Z below −Y.
constexpr std::array<SheetCell, kFaces> kHorizontalCross = {{{.column = 2, .row = 1},
                                                             {.column = 0, .row = 1},
                                                             {.column = 1, .row = 0},
                                                             {.column = 1, .row = 2},
                                                             {.column = 1, .row = 1},
                                                             {.column = 3, .row = 1}}};
constexpr std::array<SheetCell, kFaces> kVerticalCross = {{{.column = 2, .row = 1},
                                                           {.column = 0, .row = 1},
                                                           {.column = 1, .row = 0},
                                                           {.column = 1, .row = 2},
                                                           {.column = 1, .row = 1},
                                                           {.column = 1, .row = 3, .isUpsideDown = true}}};

/// A sheet is known only by its size. A grid is not taken for one, since a source of twice the size would look the
/// same.
std::optional<SheetCell> cellIn(Extent sheet, const Document& document, uint32_t image) {
    if (document.images < 2 || image >= document.images || document.shape == Shape::Flat)
        return std::nullopt;
    const auto measures = [&](uint64_t across, uint64_t down) {
        return sheet.width == across * document.width && sheet.height == down * document.height;
    };
    if (measures(document.images, 1))
        return SheetCell{.column = image};
    if (measures(1, document.images))
        return SheetCell{.row = image};
    const bool isOneCube = document.shape == Shape::Cubemap && document.images == kFaces;
    if (isOneCube && measures(4, 3))
        return kHorizontalCross[image];
    if (isOneCube && measures(3, 4))
        return kVerticalCross[image];
    return std::nullopt;
}

template <class Texel>
std::shared_ptr<const Grid<Texel>> cutOut(const Grid<Texel>& sheet, SheetCell cell, Extent extent) {
    Grid<Texel> image(extent);
    for (uint32_t y = 0; y < extent.height; ++y) {
        const auto row = sheet.row(cell.row * extent.height + y).subspan(size_t{cell.column} * extent.width);
        std::copy_n(row.begin(), extent.width, image.row(y).begin());
    }
    return std::make_shared<const Grid<Texel>>(cell.isUpsideDown ? image.mirrored(true, true) : std::move(image));
}

SourcePicture pictureOfImage(const Source& source, const Document& document, uint32_t image) {
    SourcePicture picture{.image = source.image, .light = source.light, .isPremultiplied = source.isPremultiplied};
    const std::optional<SheetCell> cell = cellIn(picture.extent(), document, image);
    if (!cell)
        return picture;
    picture.isCutFromSheet = true;
    if (picture.light)
        picture.light = cutOut(*picture.light, *cell, {document.width, document.height});
    else
        picture.image = cutOut(*picture.image, *cell, {document.width, document.height});
    return picture;
}

Result<SourcePicture> pictureOfTexture(const Document& other, const SurfaceEntry& surface, Progress& progress) {
    const uint32_t image = other.images == 1 ? 0 : surface.image;
    const SurfaceEntry* sameLevel = other.findSurface(image, surface.level);
    const bool fits = sameLevel != nullptr && sameLevel->extent() == surface.extent();
    TRY_ASSIGN(const auto decoded, decodeSurface(other, image, fits ? surface.level : 0, progress));
    if (decoded.checksumFault)
        return *decoded.checksumFault;

    const ImageTraits traits = other.traitsOf(image);
    SourcePicture picture{.xFlipped = other.xFlipped,
                          .yFlipped = other.yFlipped,
                          .isPremultiplied = traits.alphaMode == AlphaMode::Premultiplied};
    if (isHdr(decoded.symbols)) {
        TRY_ASSIGN(FloatImage light, decodeFloats(std::get<NativeSurface>(decoded.symbols), progress));
        picture.light = std::make_shared<const FloatImage>(std::move(light));
        return picture;
    }
    TRY_ASSIGN(Image texels, decodeTexels(decoded.symbols, progress));
    picture.image = std::make_shared<const Image>(restored(std::move(texels), traits.layout));
    return picture;
}

} // namespace

bool coversEachImage(const Source& source, const Document& document) {
    if (!source.ofEachImage.empty())
        return true;
    if (source.texture)
        return source.texture->images > 1;
    return cellIn(source.light ? source.light->extent() : source.image->extent(), document, 0).has_value();
}

std::shared_ptr<const Source> boundToImage(std::shared_ptr<const Source> source, const Document& document,
                                           uint32_t image) {
    if (document.images == 1 || coversEachImage(*source, document))
        return source;
    Source bound{.notes = source->notes};
    bound.ofEachImage.resize(size_t{image} + 1);
    bound.ofEachImage[image] = std::move(source);
    return std::make_shared<const Source>(std::move(bound));
}

Result<SourcePicture> pictureFor(const Source& source, const Document& document, const SurfaceEntry& surface,
                                 Progress& progress) {
    const bool isOfSeveralTextures = source.texture && source.texture->images > 1;
    if (document.depth > 1 && surface.level > 0 && !isOfSeveralTextures)
        return badRequest(FindingCode::NoSource,
                          "a smaller mip of a volume blends several slices, so no image is its source");

    if (!source.ofEachImage.empty()) {
        if (source.ofEachImage.size() > document.images)
            return badRequest(FindingCode::NoSource,
                              fmt::format("there are {} sources, but the texture has {}", source.ofEachImage.size(),
                                          counted(document.images, "image")));
        if (surface.image >= source.ofEachImage.size() || !source.ofEachImage[surface.image])
            return badRequest(FindingCode::NoSource,
                              fmt::format("there is no source for {}", document.imageName(surface.image)));
        return pictureFor(*source.ofEachImage[surface.image], document, surface, progress);
    }
    if (!source.texture)
        return pictureOfImage(source, document, surface.image);
    auto picture = pictureOfTexture(*source.texture, surface, progress);
    if (!picture)
        return picture.failure().within("the reference");
    return picture;
}

} // namespace texscope
