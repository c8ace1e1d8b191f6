#pragma once

#include "document/format_codes/vk_format.h"
#include "document/reading/document_builder.h"
#include "document/writing/marks.h"

namespace texscope::ktx2 {

inline constexpr uint64_t kBasicBlockBytes = 24; ///< Without its samples.
inline constexpr uint64_t kSampleBytes = 16;
inline constexpr uint32_t kDescriptorVersion = 2; ///< Data Format 1.3 and 1.4.
inline constexpr uint64_t kBlockOf4x4 = 0x0303;   ///< As a `Descriptor::blockSize`.
/// ETC1S has a plane of eight bytes for each slice. These are its `Descriptor::planeBytes` with alpha.
inline constexpr uint32_t kTwoEtc1sPlanes = 0x0808;
/// The samplePosition of 4:2:2, whose samples lie halfway down.
inline constexpr uint32_t kHalfwayDown = 0x8000;

enum DescriptorFlag : uint8_t { kPremultipliedFlag = 1 };
enum Etc1sChannel : uint8_t { kEtc1sRgb = 0, kEtc1sRrr = 3, kEtc1sGgg = 4, kEtc1sAaa = 15 };
enum UastcChannel : uint8_t { kUastcRgb = 0, kUastcRgba = 3, kUastcRrr = 4, kUastcRrrg = 5, kUastcRg = 6 };

struct StoredSample {
    Located firstBit;
    Located lastBit; ///< Counted from the first: `bitLength`.
    Located channel;
    Located qualifiers;
    Located position;
    Located lower;
    Located upper;
};

/// The basic block of the data format descriptor.
struct Descriptor {
    Located version;
    Located model;
    Located primaries;
    Located transfer;
    Located flags;
    Located blockSize;  ///< A byte for each axis, each one less than the size.
    Located planeBytes; ///< A byte for each plane.
    std::vector<StoredSample> samples;
    ByteRange range;

    [[nodiscard]] uint64_t bytesOfFirstPlane() const { return bitsOf(planeBytes, 0, 8); }
    /// Whether UASTC's fourth channel is used.
    [[nodiscard]] bool hasUastcAlpha() const;
};

/// Empty if the file has no readable basic block; a finding then says why.
std::optional<Descriptor> readDescriptor(DocumentBuilder& builder, ByteRange range);

/// The `Descriptor::blockSize` of a flat block.
[[nodiscard]] constexpr uint64_t blockSizeOf(Extent block) {
    return (block.width - 1) | (block.height - 1) << 8;
}

/// Such as "4×4×1×1".
[[nodiscard]] std::string describeBlockSize(uint64_t blockSize);

/// Such as "UASTC (166)".
[[nodiscard]] std::string modelName(uint64_t model);
[[nodiscard]] std::string_view transferName(uint64_t transfer);

} // namespace texscope::ktx2
