#pragma once

#include "quality/reference.h"

/// What the readers of source images share.
namespace texscope::images {

using Notes = std::vector<std::string>;

/// The file breaks its format. `why` may quote it.
[[nodiscard]] Failure unreadable(std::string_view why);
/// `part` is what the file ends in, such as "its palette".
[[nodiscard]] Failure cutShort(std::string_view part);
/// The file may be intact, but is of a kind that is not read.
[[nodiscard]] Failure notRead(std::string_view why);

/// To be passed before any memory is taken for texels.
Status checkSize(int64_t width, int64_t height);

[[nodiscard]] Source sourceOf(Image image, Notes notes = {});
[[nodiscard]] Source sourceOf(FloatImage light, Notes notes = {});

inline constexpr std::string_view kProfileNote = "its colour profile is not applied";
inline constexpr std::string_view kRotationNote = "its rotation is not applied";
inline constexpr std::string_view kInkNote = "its CMYK is converted to RGB without a colour profile";
inline constexpr std::string_view kExtraChannelNote = "its first extra channel is taken as alpha";

/// For integer samples of that many bits.
void noteRounding(unsigned bits, Notes& notes);
/// Unless the ICC profile is empty or is sRGB.
void noteProfile(Bytes profile, Notes& notes);
/// `exif` begins with its byte order mark.
void noteExifRotation(Bytes exif, Notes& notes);
/// For a source whose alpha is associated.
void markPremultiplied(Source& source);

/// Takes texels as floats, and keeps them as light or rounds them to bytes. Every texel must be set.
class Canvas {
public:
    Canvas(Extent extent, bool holdsLight)
        : image_(holdsLight ? Extent{} : extent), light_(holdsLight ? extent : Extent{}), holdsLight_(holdsLight) {}

    void set(uint32_t x, uint32_t y, const FloatTexel& texel) {
        if (holdsLight_)
            light_.row(y)[x] = texel;
        else
            image_.row(y)[x] = {toByte(texel[kRed]), toByte(texel[kGreen]), toByte(texel[kBlue]),
                                toByte(texel[kAlpha])};
    }

    [[nodiscard]] Source finish(Notes notes) && {
        return holdsLight_ ? sourceOf(std::move(light_), std::move(notes))
                           : sourceOf(std::move(image_), std::move(notes));
    }

private:
    Image image_;
    FloatImage light_;
    bool holdsLight_;
};

} // namespace texscope::images
