#pragma once

#include "document/symbolic_surface.h"
#include "quality/psnr.h"
#include "quality/source.h"

namespace texscope {

inline constexpr ChannelMap kEveryChannel = {kRed, kGreen, kBlue, kAlpha};

/// Whether a source's colour was multiplied by its alpha to match a texture that is marked so, and on which values.
enum class Premultiplying : uint8_t { None, StoredValues, LinearLight };

/// What targets are scored against: a source if there is one, and otherwise the file's own decode.
struct Reference {
    std::shared_ptr<const Image> image; ///< Lined up with the stored texels.
    bool hasAlpha = false;
    /// How the texture's channels are read: as its container says, or as its content shows.
    ChannelLayout layout{};
    bool isNormalMap = false;

    /// The user's choice, if they made one.
    std::optional<Use> chosenUse{};
    /// What the picture itself suggests.
    Use inferredUse = Use::Color;
    /// What the chosen use needs, or else the inferred one.
    Needs needs{};
    /// Whether transparency in a target is an error, because the reference has none.
    bool forbidsHoles = false;

    /// The file's own decode. It is set only if `image` comes from a source.
    std::shared_ptr<const Image> ownDecode{};
    /// Whether `image` has its channels where the texture stores them, so that `layout` applies to it too.
    bool isAsStored = true;
    bool isScaled = false;
    bool isCutFromSheet = false;
    Premultiplying premultiplying = Premultiplying::None;
    std::optional<Score> encoderScore{}; ///< Of `ownDecode`.

    /// Set for HDR: the values that `image` and `ownDecode` are tone maps of.
    std::shared_ptr<const FloatImage> light{};
    std::shared_ptr<const FloatImage> ownLight{};

    /// PSNR, in log space for HDR. `carried` has the texture's channel in each of the blocks', and `channels` the
    /// channel of `image` that each is scored against.
    Result<Score> score(const BlockView& blocks, const ChannelMap& carried, const ChannelMap& channels,
                        Progress& progress) const;
    Result<Score> scoreAgainstOwnDecode(const BlockView& blocks, const ChannelMap& channels, Progress& progress) const;

    [[nodiscard]] Use use() const { return needs.use; }
    [[nodiscard]] bool isSource() const { return ownDecode != nullptr; }
    /// For each channel of the texture, the channel of `image` that it is scored against.
    [[nodiscard]] ChannelMap counted() const;
    /// The same for each channel of a format. `counted` is as above.
    [[nodiscard]] ChannelMap channelsCompared(const ChannelMap& carried, const ChannelMap& counted) const;
    /// `channels` are those of a target, and name channels of `image`.
    [[nodiscard]] Pairing pairing(const ChannelMap& channels) const;
};

/// `symbols` are any level of `image`. Without a `use`, that is inferred from the picture. `deblocking` is
/// the transcoder's option.
Result<Reference> referenceFromDecode(const Document& document, const SymbolicSurface& symbols, Progress& progress,
                                      uint32_t image = 0, std::optional<Use> use = {},
                                      std::optional<bool> deblocking = {});

/// Replaces the own decode by a source, which is premultiplied and mirrored like the texture, and scaled down for a
/// smaller mip. Any other difference in size is a failure.
Result<Reference> withSource(Reference own, const Document& document, const SurfaceEntry& surface, const Source& source,
                             Progress& progress);

} // namespace texscope
