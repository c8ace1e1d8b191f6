#pragma once

#include "document/format_codes/vk_format.h"
#include "document/reading/document_builder.h"

namespace texscope::ktx2 {

enum Transfer : uint8_t { kUnspecifiedTransfer, kLinearTransfer, kSrgbTransfer, kLastTransfer = 19 };
enum DescriptorFlag : uint8_t { kPremultipliedFlag = 1 };
enum Etc1sChannel : uint8_t { kEtc1sRgb = 0, kEtc1sRrr = 3, kEtc1sGgg = 4, kEtc1sAaa = 15 };
enum UastcChannel : uint8_t { kUastcRgba = 3, kUastcRrrg = 5 };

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

    /// Whether UASTC's fourth channel is used.
    [[nodiscard]] bool hasUastcAlpha() const;
};

/// Empty if the file has no readable basic block; a finding then says why.
std::optional<Descriptor> readDescriptor(DocumentBuilder& builder, ByteRange range);

/// Such as "UASTC (166)".
[[nodiscard]] std::string modelName(uint64_t model);
[[nodiscard]] std::string_view transferName(uint64_t transfer);

} // namespace texscope::ktx2
