#pragma once

#include "document/document.h"

namespace texscope {

/// The transferFunction and colorPrimaries of a descriptor, as the Khronos Data Format Specification 1.4 numbers them
/// in sections 5.8 and 5.7.
namespace khronos {
inline constexpr uint8_t kUnspecified = 0;
inline constexpr uint8_t kLinear = 1;
inline constexpr uint8_t kSrgb = 2;
inline constexpr uint8_t kLastTransfer = 19;
inline constexpr uint8_t kBt709 = 1;
inline constexpr uint8_t kLastPrimaries = 11;
} // namespace khronos

/// What a file says about how its stored values are to be read. The defaults are what a file says by saying nothing.
struct Marks {
    AlphaMode alphaMode = AlphaMode::Straight;
    std::optional<uint8_t> transfer{};
    std::optional<uint8_t> primaries{};
    bool xFlipped = false;
    bool yFlipped = false;
    bool zFlipped = false; ///< A volume's depth runs out of the screen.
    ChannelLayout layout{};

    bool operator==(const Marks&) const = default;
    [[nodiscard]] bool isSrgb() const { return transfer == khronos::kSrgb; }
    /// As in KTX2's KTXorientation: where x, y and a volume's z point, such as "rd".
    [[nodiscard]] std::string orientation(bool isVolume) const;
};

[[nodiscard]] Marks marksOf(const Document& document, uint32_t image = 0);

/// Stable names for programs, such as "srgb" and "display-p3". They are empty for what is unspecified.
[[nodiscard]] std::string transferId(std::optional<uint8_t> transfer);
[[nodiscard]] std::string primariesId(std::optional<uint8_t> primaries);

/// Such as "premultiplied alpha, transfer srgb, primaries bt709, orientation rd". What is unspecified is left out.
[[nodiscard]] std::string describeMarks(const Document& document);

/// The swizzle with a constant in place of each channel that the format lacks, so that equal effects compare equal.
[[nodiscard]] Swizzle effectOf(Swizzle swizzle, const BlockFormat& format);

/// For a container that has a swizzle but no alpha modes: an alpha that means nothing becomes a swizzle to 1.
[[nodiscard]] Marks withOpacityInSwizzle(Marks marks);

/// A sentence for each of `wanted` that a reader would miss in a file that records only `held`. `output` names that
/// file, as in "the DDS file".
[[nodiscard]] std::vector<std::string> describeLostMarks(const Marks& wanted, const Marks& held,
                                                         const BlockFormat& format, std::string_view output);

} // namespace texscope
