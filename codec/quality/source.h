#pragma once

#include "core/finding_code.h"
#include "document/document.h"

namespace texscope {

/// What the user gives to score a texture against: an image, another texture, or one of those for each image.
struct Source {
    std::shared_ptr<const Image> image{};
    std::shared_ptr<const Document> texture{};
    /// What the file has that was not applied, such as a colour profile.
    std::vector<std::string> notes{};
    std::shared_ptr<const FloatImage> light{}; ///< In place of `image`, for HDR.
    bool isPremultiplied = false;              ///< Whether the colour of `image` is multiplied by its alpha.
    /// In place of all those: the source of each face, layer or frame. Null, or absent, for one that has none.
    std::vector<std::shared_ptr<const Source>> ofEachImage{};
};

/// Whether the source has a picture of its own for each of the document's images: a set of files, a texture with
/// several images, or one image that has them side by side or in a cross.
[[nodiscard]] bool coversEachImage(const Source& source, const Document& document);

/// The source for one image alone, so that it is not scored against the other faces, layers or frames. One that covers
/// each image stays as it is.
[[nodiscard]] std::shared_ptr<const Source> boundToImage(std::shared_ptr<const Source> source, const Document& document,
                                                         uint32_t image);

/// The picture that a source has for one surface, before it is lined up. It has either `image` or `light`.
struct SourcePicture {
    std::shared_ptr<const Image> image{};
    std::shared_ptr<const FloatImage> light{};
    bool xFlipped = false;
    bool yFlipped = false;
    bool isPremultiplied = false;
    bool isCutFromSheet = false;

    [[nodiscard]] Extent extent() const { return light ? light->extent() : image->extent(); }
};

/// Another texture gives the same image, or its only one, at the level of the same size if it has that.
Result<SourcePicture> pictureFor(const Source& source, const Document& document, const SurfaceEntry& surface,
                                 Progress& progress);

} // namespace texscope
