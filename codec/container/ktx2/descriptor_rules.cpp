// What the format descriptor may say (sections 3.10.1 to 3.10.3). With a vkFormat nearly every field has one right
// value, which vk_format_layout.cpp works out from the name of the format.

#include "container/ktx2/layout.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::ktx2 {
namespace {

std::string sampleField(size_t index, std::string_view field) {
    return fmt::format("sample {}'s {}", index, field);
}

constexpr uint32_t maskOf(std::initializer_list<unsigned> channels) {
    uint32_t mask = 0;
    for (const unsigned channel : channels)
        mask |= 1U << channel;
    return mask;
}

/// The channel numbers that a run of colour models define (Khronos Data Format Specification 1.4, sections 5.5
/// and 5.6).
struct ModelChannels {
    uint64_t firstModel;
    uint64_t lastModel;
    uint32_t channels;
};

/// The first row that has a model counts.
constexpr auto kModelChannels = std::to_array<ModelChannels>({
    {.firstModel = kModelRgb,
     .lastModel = 4,
     .channels = maskOf({0, 1, 2, kStencilSample, kDepthSample, kAlphaSample})},       // To Lab
    {.firstModel = 5, .lastModel = 5, .channels = maskOf({0, 1, 2, 3, kAlphaSample})}, // CMYK
    {.firstModel = 6, .lastModel = 6, .channels = maskOf({0, 1, 2, 3})},               // XYZW
    {.firstModel = 7, .lastModel = 13, .channels = maskOf({0, 1, 2, kAlphaSample})},   // HSV to ICtCp
    {.firstModel = 14, .lastModel = 15, .channels = maskOf({0, 1, 2})},                // CIE XYZ and xyY
    {.firstModel = kModelBc1, .lastModel = kModelBc1, .channels = maskOf({0, 1})},
    {.firstModel = kModelBc2, .lastModel = kModelBc3, .channels = maskOf({0, kAlphaSample})},
    {.firstModel = kModelBc5, .lastModel = kModelBc5, .channels = maskOf({0, 1})},
    {.firstModel = kModelEtc2, .lastModel = kModelEtc2, .channels = maskOf({0, 1, 2, kAlphaSample})},
    {.firstModel = kModelEtc1s,
     .lastModel = kModelEtc1s,
     .channels = maskOf({kEtc1sRgb, kEtc1sRrr, kEtc1sGgg, kEtc1sAaa})},
    {.firstModel = kModelUastc,
     .lastModel = kModelUastc,
     .channels = maskOf({kUastcRgb, kUastcRgba, kUastcRrr, kUastcRrrg, kUastcRg})},
    {.firstModel = kModelBc1, .lastModel = kModelBc7, .channels = maskOf({0})},
    {.firstModel = kModelEtc1, .lastModel = kModelUastcHdr6x6, .channels = maskOf({0})},
});

/// A model that is not known may have any channel.
bool hasChannel(uint64_t model, uint32_t channel) {
    for (const ModelChannels& row : kModelChannels) {
        if (model >= row.firstModel && model <= row.lastModel)
            return bitsOf(row.channels, channel, 1) != 0;
    }
    return true;
}

uint16_t idOfWrongModel(const VkFormat& format) {
    if (format.isCompressed())
        return 6016;
    return format.model == kModelYuv ? 6017 : 6015;
}

/// Section 3.10.2.
void checkColorSpace(const Rules& rules, const Layout& layout, const Descriptor& descriptor) {
    const Located transfer = descriptor.transfer;
    rules.require(transfer <= khronos::kLastTransfer, 6012, "transferFunction", transfer, "from 0 to 19");
    rules.require(descriptor.primaries <= khronos::kLastPrimaries, 6019, "colorPrimaries", descriptor.primaries,
                  "from 0 to 11");
    if (layout.format != nullptr && layout.format->isSrgb)
        rules.requireEqual(6013, "transferFunction", transfer, khronos::kSrgb, "(sRGB) for " + layout.format->name);
    if (layout.format != nullptr && layout.format->hasSrgbTwin && transfer == khronos::kSrgb)
        rules.error(6014, transfer.range,
                    fmt::format("transferFunction is sRGB, but must not be for {}, which has an SRGB twin",
                                layout.format->name));
}

void checkModel(const Rules& rules, const Layout& layout, const Descriptor& descriptor) {
    constexpr uint64_t kAstc4x4Float = 1000066000;
    const auto require = [&](uint16_t id, uint64_t model, std::string_view subject) {
        if (descriptor.model != model)
            rules.error(id, descriptor.model.range,
                        fmt::format("colorModel is {}, but must be {} for {}", modelName(descriptor.model),
                                    modelName(model), subject));
    };
    if (descriptor.model == kModelUastcHdr4x4)
        rules.requireEqual(6031, "vkFormat", layout.header.vkFormat, kAstc4x4Float,
                           "(ASTC_4x4_SFLOAT_BLOCK) for UASTC HDR 4×4");
    if (const VkFormat* format = layout.format;
        format != nullptr && (!format->isCompressed() || descriptor.model != kModelUastcHdr4x4))
        require(idOfWrongModel(*format), format->model, format->name);
    if (layout.header.scheme == kBasisLz && layout.hasEarlyImageRecords())
        rules.warning(
            6018, layout.header.scheme.range,
            fmt::format("supercompressionScheme is BasisLZ with the colour model {}, as only early releases of "
                        "Basis Universal wrote it",
                        modelName(descriptor.model)));
    else if (layout.header.scheme == kBasisLz)
        require(6018, kModelEtc1s, "BasisLZ");
    for (size_t i = 0; i < descriptor.samples.size(); ++i) {
        const Located channel = descriptor.samples[i].channel;
        if (!hasChannel(descriptor.model, channel.u32()))
            rules.error(6101, channel.range,
                        fmt::format("{} is {}, but the colour model {} has no such channel",
                                    sampleField(i, "channelType"), channel.value, modelName(descriptor.model)));
    }
}

/// Section 3.10.3.1. `expected` has a byte for each plane.
void checkPlanes(const Rules& rules, const Layout& layout, const Descriptor& descriptor, uint64_t expected) {
    const Located planes = descriptor.planeBytes;
    const auto listed = [](uint64_t bytes) {
        std::string text = std::to_string(bytes & 0xFF);
        while ((bytes >>= 8) != 0)
            text += fmt::format(", {}", bytes & 0xFF);
        return text;
    };
    if (layout.header.scheme != kNoScheme && descriptor.bytesOfFirstPlane() == 0)
        rules.note(
            6030, planes.range,
            fmt::format("bytesPlane is 0, as supercompressed files had it before KTX 2.0.4; newer writers store {}",
                        listed(expected)));
    else if (planes != expected)
        rules.error(6021, planes.range,
                    fmt::format("bytesPlane is {}, but must be {}", listed(planes), listed(expected)));
}

void checkOnePlane(const Rules& rules, const Descriptor& descriptor) {
    if (descriptor.planeBytes >> 8 != 0)
        rules.error(6024, descriptor.planeBytes.range,
                    "bytesPlane gives a size to more than one plane, but KTX2 allows only one");
}

void checkSampleCount(const Rules& rules, const Descriptor& descriptor, uint16_t id, size_t least, size_t most,
                      std::string_view subject) {
    const size_t count = descriptor.samples.size();
    if (count >= least && count <= most)
        return;
    std::string needed = std::to_string(least);
    if (most != least)
        needed += most == SIZE_MAX ? " or more" : fmt::format(" or {}", most);
    rules.error(id, descriptor.range,
                fmt::format("the descriptor has {} samples, but {} needs {}", count, subject, needed));
}

/// Alpha is linear under any transfer function, and nothing else may say so.
void checkLinearQualifier(const Rules& rules, const Descriptor& descriptor, size_t index) {
    const StoredSample& sample = descriptor.samples[index];
    const bool isCurved = descriptor.transfer > khronos::kLinear;
    const bool expected = isCurved && sample.channel == kAlphaSample;
    if (descriptor.transfer <= khronos::kLastTransfer && ((sample.qualifiers & kLinearSample) != 0) != expected)
        rules.error(isCurved ? 6109 : 6108, sample.qualifiers.range,
                    fmt::format("{} is {}, but must be {} for this channel when the transfer function is {}",
                                sampleField(index, "linear qualifier"), expected ? "clear" : "set",
                                expected ? "set" : "clear", transferName(descriptor.transfer)));
}

void checkSampleOfFormat(const Rules& rules, const VkFormat& format, const Descriptor& descriptor, size_t index) {
    const StoredSample& stored = descriptor.samples[index];
    Sample expected = format.samples[index];
    // UASTC HDR has ASTC's vkFormat, but no negative values.
    if (descriptor.model == kModelUastcHdr4x4) {
        expected.qualifiers = kFloatSample;
        expected.lower = 0;
    }
    const std::string why = "for " + format.name;
    const auto require = [&](std::string_view field, Located value, uint64_t wanted) {
        rules.requireEqual(6028, sampleField(index, field), value, wanted, why);
    };
    require("bitOffset", stored.firstBit, expected.firstBit);
    require("bitLength", stored.lastBit, expected.bits - 1);
    require("channelType", stored.channel, expected.channel);
    require("qualifiers", stored.qualifiers, expected.qualifiers | (stored.qualifiers & kLinearSample));
    // In 4:2:2 the samples lie halfway down, and the writer chooses where across.
    require("samplePosition", stored.position, format.model == kModelYuv ? kHalfwayDown | (stored.position & 0xFF) : 0);
    require("sampleLower", stored.lower, expected.lower);
    require("sampleUpper", stored.upper, expected.upper);
    checkLinearQualifier(rules, descriptor, index);
}

/// What a loader needs in order to read plain texels from the descriptor alone.
void checkPlainSamples(const Rules& rules, const VkFormat& format, const Descriptor& descriptor) {
    checkOnePlane(rules, descriptor);
    if (format.model == kModelYuv || format.isDepthOrStencil() || format.hasSharedExponent())
        return;
    const auto& samples = descriptor.samples;
    for (size_t i = 1; i < samples.size(); ++i) {
        if (((samples[i].qualifiers ^ samples[0].qualifiers) & (kSignedSample | kFloatSample)) != 0)
            rules.error(6203, samples[i].qualifiers.range,
                        fmt::format("sample {} is not signed and float as sample 0 is, but all must agree", i));
        if (samples[i].position != samples[0].position)
            rules.error(6204, samples[i].position.range,
                        fmt::format("sample {} lies elsewhere than sample 0, but multisampling is not allowed", i));
        if (std::ranges::any_of(std::span(samples).first(i),
                                [&](const StoredSample& s) { return s.channel == samples[i].channel; }))
            rules.error(6205, samples[i].channel.range,
                        fmt::format("sample {} repeats channel {}, but each channel must be one run of bits", i,
                                    samples[i].channel.value));
    }
}

void checkAgainstFormat(const Rules& rules, const Layout& layout, const Descriptor& descriptor) {
    const VkFormat& format = *layout.format;
    checkSampleCount(rules, descriptor, 6025, format.samples.size(), format.samples.size(), format.name);
    for (size_t i = 0; i < std::min(descriptor.samples.size(), format.samples.size()); ++i)
        checkSampleOfFormat(rules, format, descriptor, i);
    checkPlanes(rules, layout, descriptor, format.blockBytes);
    if (!format.isCompressed())
        checkPlainSamples(rules, format, descriptor);
}

/// ETC1S has a sample of 64 bits for each slice, and UASTC one of 128.
void checkUniversal(const Rules& rules, const Layout& layout, const Descriptor& descriptor, CodecKind kind) {
    const bool isEtc1s = kind == CodecKind::Etc1s;
    const std::string_view codec = isEtc1s ? "ETC1S" : "UASTC";
    const std::string why = fmt::format("for {}", codec);
    const size_t most = isEtc1s ? 2 : 1;
    checkSampleCount(rules, descriptor, 6026, 1, most, codec);
    const Located size = descriptor.blockSize;
    if (size != kBlockOf4x4)
        rules.error(6020, size.range,
                    fmt::format("the texel block is {}, but must be 4×4×1×1 {}", describeBlockSize(size), why));
    const uint32_t sampleBits = isEtc1s ? 64 : 128;
    const bool hasTwoPlanes = isEtc1s && descriptor.samples.size() == 2;
    checkPlanes(rules, layout, descriptor, hasTwoPlanes ? kTwoEtc1sPlanes : sampleBits / 8);
    for (size_t i = 0; i < std::min(descriptor.samples.size(), most); ++i) {
        const StoredSample& sample = descriptor.samples[i];
        rules.requireEqual(isEtc1s ? 6103 : 6102, sampleField(i, "bitOffset"), sample.firstBit, sampleBits * i, why);
        rules.requireEqual(isEtc1s ? 6105 : 6104, sampleField(i, "bitLength"), sample.lastBit, sampleBits - 1, why);
        rules.requireEqual(6106, sampleField(i, "sampleLower"), sample.lower, 0, why);
        rules.requireEqual(6107, sampleField(i, "sampleUpper"), sample.upper, UINT32_MAX, why);
    }
}

void checkWithoutFormat(const Rules& rules, const Layout& layout, const Descriptor& descriptor) {
    checkSampleCount(rules, descriptor, 6027, 1, SIZE_MAX, "a file without a vkFormat");
    if (layout.header.scheme != kNoScheme)
        return;
    rules.require(descriptor.bytesOfFirstPlane() != 0, 6023, "bytesPlane0", {0, descriptor.planeBytes.range},
                  "the bytes of a block");
    checkOnePlane(rules, descriptor);
}

} // namespace

void checkDescriptor(DocumentBuilder& builder, const Layout& layout) {
    if (!layout.descriptor)
        return;
    const Rules rules(builder, FindingCode::Ktx2Descriptor);
    const Descriptor& descriptor = *layout.descriptor;
    rules.requireEqual(6011, "versionNumber", descriptor.version, kDescriptorVersion, "(Data Format 1.3 or 1.4)");
    checkColorSpace(rules, layout, descriptor);
    checkModel(rules, layout, descriptor);
    if (layout.header.scheme > kZlib || layout.hasEarlyImageRecords())
        return;
    if (layout.header.scheme == kBasisLz)
        checkUniversal(rules, layout, descriptor, CodecKind::Etc1s);
    else if (layout.format != nullptr)
        checkAgainstFormat(rules, layout, descriptor);
    else if (layout.header.vkFormat == 0 && descriptor.model == kModelUastc)
        checkUniversal(rules, layout, descriptor, CodecKind::Uastc);
    else if (layout.header.vkFormat == 0)
        checkWithoutFormat(rules, layout, descriptor);
}

} // namespace texscope::ktx2
