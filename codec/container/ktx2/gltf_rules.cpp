// What KHR_texture_basisu demands on top of KTX2, in its section "KTX v2 Images with Basis Universal Supercompression".

#include "container/ktx2/layout.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

void checkShape(const Rules& rules, const Header& header) {
    rules.require(header.scheme <= kZstandard, 3101, "supercompressionScheme", header.scheme,
                  "0, 1 (BasisLZ) or 2 (Zstandard) in glTF");
    rules.requireEqual(3102, "pixelDepth", header.depth, 0, "in glTF");
    rules.requireEqual(3102, "layerCount", header.layers, 0, "in glTF");
    rules.requireEqual(3102, "faceCount", header.faces, 1, "in glTF");
    rules.require(header.width % 4 == 0, 3103, "pixelWidth", header.width, "a multiple of 4 in glTF");
    rules.require(header.height % 4 == 0, 3103, "pixelHeight", header.height, "a multiple of 4 in glTF");
    rules.require(header.levels == 1 || header.levels == header.fullChain(), 3104, "levelCount", header.levels,
                  fmt::format("1 or all {} in glTF", header.fullChain()));
}

void checkChannels(const Rules& rules, const Descriptor& descriptor) {
    const auto& samples = descriptor.samples;
    if (samples.empty())
        return;
    const Located first = samples[0].channel;
    if (descriptor.model == kModelUastc) {
        rules.require(first == kUastcRgb || first == kUastcRgba || first == kUastcRrr || first == kUastcRg, 6303,
                      "channelType", first, "0 (RGB), 3 (RGBA), 4 (RRR) or 6 (RG) in glTF");
    } else if (rules.require(first == kEtc1sRgb || first == kEtc1sRrr, 6303, "sample 0's channelType", first,
                             "0 (RGB) or 3 (RRR) in glTF") &&
               samples.size() > 1) {
        const bool isColor = first == kEtc1sRgb;
        rules.requireEqual(6303, "sample 1's channelType", samples[1].channel, isColor ? kEtc1sAaa : kEtc1sGgg,
                           isColor ? "(AAA) after RGB in glTF" : "(GGG) after RRR in glTF");
    }
}

void checkCodec(const Rules& rules, const Header& header, const Descriptor& descriptor) {
    if (descriptor.model == kModelEtc1s || descriptor.model == kModelUastc)
        checkChannels(rules, descriptor);
    else
        rules.error(6301, descriptor.model.range,
                    fmt::format("colorModel is {}, but must be ETC1S or UASTC in glTF", modelName(descriptor.model)));
    if (descriptor.model == kModelUastc)
        rules.require(header.scheme == kNoScheme || header.scheme == kZstandard, 6302, "supercompressionScheme",
                      header.scheme, "0 or 2 (Zstandard) for UASTC in glTF");
    const bool isColor = descriptor.primaries == khronos::kBt709 && descriptor.transfer == khronos::kSrgb;
    const bool isData = descriptor.primaries == khronos::kUnspecified && descriptor.transfer == khronos::kLinear;
    if (!isColor && !isData)
        rules.error(6304, {descriptor.primaries.range.offset, 2},
                    fmt::format("colorPrimaries is {} with a transfer function that is {}, but glTF allows only 1 "
                                "(BT.709) with sRGB, or 0 with linear",
                                descriptor.primaries.value, transferName(descriptor.transfer)));
}

void checkDefaultValue(const Rules& rules, const KeyValue& entry, uint16_t id, std::string_view key,
                       std::string_view only) {
    if (asText(entry.key) == key && asText(entry.value).substr(0, only.size()) != only)
        rules.error(id, entry.range,
                    fmt::format("{} is “{}”, but must be {} or absent in glTF", key,
                                describeValue(entry.value, kMostKeyBytesQuoted), only));
}

} // namespace

void checkGltf(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Gltf);
    checkShape(rules, layout.header);
    if (layout.descriptor)
        checkCodec(rules, layout.header, *layout.descriptor);
    for (const KeyValue& entry : layout.keyValues) {
        checkDefaultValue(rules, entry, 7201, "KTXswizzle", "rgba");
        checkDefaultValue(rules, entry, 7202, "KTXorientation", "rd");
    }
}

} // namespace texscope::ktx2
