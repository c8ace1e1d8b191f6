#include "document/writing/marks.h"

#include "document/reading/key_values.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr std::array<std::string_view, khronos::kLastTransfer + 1> kTransferIds = {
    "",        "linear",  "srgb",    "itu",       "ntsc",
    "s-log",   "s-log2",  "bt1886",  "hlg-oetf",  "hlg-eotf",
    "pq-eotf", "pq-oetf", "dci-p3",  "pal-oetf",  "pal625-eotf",
    "st240",   "acescc",  "acescct", "adobe-rgb", "hlg-unnormalized-oetf"};
constexpr std::array<std::string_view, khronos::kLastPrimaries + 1> kPrimariesIds = {
    "",     "bt709",  "bt601-ebu", "bt601-smpte", "bt2020",     "cie-xyz",
    "aces", "acescc", "ntsc1953",  "pal525",      "display-p3", "adobe-rgb"};

std::string idIn(std::span<const std::string_view> ids, std::optional<uint8_t> number) {
    const uint8_t index = number.value_or(khronos::kUnspecified);
    return index < ids.size() ? std::string(ids[index]) : fmt::format("unknown-{}", index);
}

/// KTX2 writes the third axis as a third letter, and KTX as "R=o".
bool depthRunsOutwards(const Document& document) {
    const std::string_view orientation = findValue(document, "KTXorientation").value_or("");
    return document.shape == Shape::Volume && orientation.ends_with('o');
}

std::string_view describe(AlphaMode mode) {
    switch (mode) {
    case AlphaMode::Premultiplied:
        return "that the colour is premultiplied by alpha";
    case AlphaMode::Opaque:
        return "that the texture is opaque whatever its alpha holds";
    case AlphaMode::Custom:
        return "that alpha holds other data than opacity";
    case AlphaMode::Straight:
        break;
    }
    return "that alpha is straight";
}

} // namespace

std::string Marks::orientation(bool isVolume) const {
    std::string letters = {xFlipped ? 'l' : 'r', yFlipped ? 'u' : 'd'};
    if (isVolume)
        letters += zFlipped ? 'o' : 'i';
    return letters;
}

Marks marksOf(const Document& document, uint32_t image) {
    const ImageTraits traits = document.traitsOf(image);
    Marks marks{.alphaMode = traits.alphaMode,
                .transfer = document.khronosTransfer,
                .primaries = document.khronosPrimaries,
                .xFlipped = document.xFlipped,
                .yFlipped = document.yFlipped,
                .zFlipped = depthRunsOutwards(document),
                .layout = traits.layout};
    if (traits.isSrgb)
        marks.transfer = khronos::kSrgb;
    else if (document.statesTransfer && !marks.transfer)
        marks.transfer = khronos::kLinear;
    return marks;
}

std::string transferId(std::optional<uint8_t> transfer) {
    return idIn(kTransferIds, transfer);
}

std::string primariesId(std::optional<uint8_t> primaries) {
    return idIn(kPrimariesIds, primaries);
}

std::string describeMarks(const Document& document) {
    constexpr std::array<std::string_view, 4> kAlphaModes = {"", "premultiplied alpha, ", "unused alpha, ",
                                                             "other data in alpha, "};
    const Marks marks = marksOf(document);
    std::string text(kAlphaModes[static_cast<size_t>(marks.alphaMode)]);
    if (marks.transfer > khronos::kUnspecified)
        text += fmt::format("transfer {}, ", transferId(marks.transfer));
    if (marks.primaries > khronos::kUnspecified)
        text += fmt::format("primaries {}, ", primariesId(marks.primaries));
    text += "orientation " + marks.orientation(document.shape == Shape::Volume);
    return marks.layout.isPlain() ? text : text + ", " + marks.layout.describe();
}

Swizzle effectOf(Swizzle swizzle, const BlockFormat& format) {
    for (uint8_t& source : swizzle) {
        if (source >= format.channels && source <= kAlpha)
            source = source == kAlpha ? kOne : kZero;
    }
    return swizzle;
}

Marks withOpacityInSwizzle(Marks marks) {
    if (marks.alphaMode == AlphaMode::Opaque && !marks.layout.mixesChannels())
        marks.layout.swizzle[kAlpha] = kOne;
    return marks;
}

std::vector<std::string> describeLostMarks(const Marks& wanted, const Marks& held, const BlockFormat& format,
                                           std::string_view output) {
    std::vector<std::string> sentences;
    const auto addLoss = [&](std::string_view what) {
        sentences.push_back(fmt::format("{} does not record {}", output, what));
    };
    const Swizzle heldSwizzle = effectOf(withOpacityInSwizzle(held).layout.swizzle, format);
    const bool staysOpaque = wanted.alphaMode == AlphaMode::Opaque && heldSwizzle[kAlpha] == kOne;
    if (wanted.alphaMode != AlphaMode::Straight && wanted.alphaMode != held.alphaMode && !staysOpaque)
        addLoss(describe(wanted.alphaMode));
    // A reader that is told nothing takes the values for linear, and the primaries for those of BT.709.
    if (wanted.transfer > khronos::kLinear && wanted.transfer != held.transfer)
        addLoss(fmt::format("the transfer function {}", transferId(wanted.transfer)));
    if (wanted.primaries > khronos::kBt709 && wanted.primaries != held.primaries)
        addLoss(fmt::format("the primaries {}", primariesId(wanted.primaries)));
    if (wanted.orientation(true) != held.orientation(true))
        addLoss(fmt::format("the orientation {}, so the picture will be shown mirrored",
                            wanted.orientation(wanted.zFlipped)));

    Swizzle wantedSwizzle = effectOf(wanted.layout.swizzle, format);
    if (wanted.alphaMode == AlphaMode::Opaque)
        wantedSwizzle[kAlpha] = heldSwizzle[kAlpha];
    const bool losesCoding = wanted.layout.coding != held.layout.coding;
    if (wantedSwizzle != heldSwizzle || (losesCoding && wanted.layout.mixesChannels()))
        addLoss(fmt::format("{}, so a reader will get the channels as they are stored", wanted.layout.describe()));
    else if (losesCoding)
        addLoss("that the texture holds only a normal's X and Y, from which Z must be rebuilt");
    return sentences;
}

} // namespace texscope
