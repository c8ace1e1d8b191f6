#pragma once

#include "container/document.h"
#include "container/symbolic_surface.h"
#include "quality/psnr.h"

namespace texscope {

inline constexpr ChannelMap kEveryChannel = {kRed, kGreen, kBlue, kAlpha};

/// What the user gives to hold a texture against: an image, or another texture.
struct Source {
    std::shared_ptr<const Image> image{};
    std::shared_ptr<const Document> texture{};
    /// What the file has that was not applied, such as a colour profile.
    std::vector<std::string> notes{};
    std::shared_ptr<const FloatImage> light{}; ///< In place of `image`, for HDR.
};

/// What targets are held against.
struct Reference {
    std::shared_ptr<const Image> image; ///< Lined up with the stored texels.
    bool hasAlpha = false;
    /// How the texture's channels are read: as its container says, or as its content shows.
    ChannelLayout layout{};
    bool isNormalMap = false;

    /// Set if `image` is a source's.
    std::shared_ptr<const Image> ownDecode{};
    /// Whether `image` has its channels where the texture stores them, so that `layout` applies to it too.
    bool isAsStored = true;
    bool isScaled = false;
    std::optional<Score> encoderScore{}; ///< Of `ownDecode`.

    /// Set for HDR: the values that `image` and `ownDecode` are tone maps of.
    std::shared_ptr<const FloatImage> light{};
    std::shared_ptr<const FloatImage> ownLight{};

    /// PSNR, in log space for HDR.
    Result<Score> score(const BlockView& blocks, const ChannelMap& channels, Progress& progress) const;
    Result<Score> scoreAgainstOwnDecode(const BlockView& blocks, const ChannelMap& channels, Progress& progress) const;

    [[nodiscard]] bool isSource() const { return ownDecode != nullptr; }
    /// For each channel of the texture, the channel of `image` that it is held against.
    [[nodiscard]] ChannelMap counted() const;
    /// `channels` are those of a target, and name channels of `image`.
    [[nodiscard]] Pairing pairing(const ChannelMap& channels) const;
};

Result<Reference> referenceFromDecode(const Document& document, const SymbolicSurface& symbols, Progress& progress,
                                      uint32_t image = 0);

/// Replaces the own decode by a source, which is mirrored like the texture, and scaled down for a smaller mip. Any
/// other difference in size is a failure.
Result<Reference> withSource(Reference own, const Document& document, const Surface& surface, const Source& source,
                             Progress& progress);

} // namespace texscope
