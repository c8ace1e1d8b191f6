#pragma once

#include "core/bytes.h"

#include <array>
#include <map>
#include <string>

namespace texscope {

/// What a block holds: colorModel, in sections 5.5 and 5.6 of the Khronos Data Format Specification 1.4. Those after
/// UASTC are the numbers that Basis Universal writes.
enum ColorModel : uint8_t {
    kModelRgb = 1,
    kModelYuv = 2,
    kModelBc1 = 128,
    kModelBc2,
    kModelBc3,
    kModelBc4,
    kModelBc5,
    kModelBc6h,
    kModelBc7,
    kModelEtc1 = 160,
    kModelEtc2,
    kModelAstc,
    kModelEtc1s,
    kModelPvrtc1,
    kModelPvrtc2,
    kModelUastc,
    kModelUastcHdr4x4,
    kModelUastcHdr6x6,
    kModelXuastc,
    kModelXubc7,
};

enum SampleChannel : uint8_t { kStencilSample = 13, kDepthSample, kAlphaSample };
enum SampleQualifier : uint8_t { kLinearSample = 1, kExponentSample = 2, kSignedSample = 4, kFloatSample = 8 };

/// A run of a block's bits, as a format descriptor states it (Khronos Data Format Specification 1.4, section 5.12).
struct Sample {
    uint32_t firstBit = 0;
    uint32_t bits = 0;
    uint32_t channel = 0;
    uint32_t qualifiers = 0; ///< Without `kLinearSample`, which depends on the transfer function.
    uint32_t lower = 0;      ///< The stored value that means 0, or −1 if it is signed.
    uint32_t upper = 0;      ///< The stored value that means 1.
};

/// What follows from a Vulkan format's name.
struct VkFormat {
    std::string name;          ///< Without "VK_FORMAT_".
    bool isProhibited = false; ///< In KTX2. Nothing but the name is then set.
    ColorModel model = kModelRgb;
    std::array<uint32_t, 3> blockSize = {1, 1, 1};
    uint32_t blockBytes = 0;
    uint32_t typeSize = 1; ///< The bytes of the words that byte order applies to (KTX 2.0, section 3.3).
    bool isSrgb = false;
    bool hasSrgbTwin = false; ///< Whether Vulkan also has this format with SRGB in place of UNORM.
    std::vector<Sample> samples{};

    [[nodiscard]] bool isCompressed() const { return model >= kModelBc1; }
    [[nodiscard]] bool isDepthOrStencil() const;
    [[nodiscard]] bool hasSharedExponent() const;
};

[[nodiscard]] const std::map<uint64_t, VkFormat>& allVkFormats();

/// Null for 0 and for numbers that are not known.
[[nodiscard]] const VkFormat* findVkFormat(uint64_t number);

/// The name, or "VkFormat" and the number.
[[nodiscard]] std::string vkFormatName(uint64_t number);

/// Fills in a format from its name alone.
[[nodiscard]] VkFormat describeVkFormat(std::string name);

} // namespace texscope
