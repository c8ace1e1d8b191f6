#include "document/format_codes/stand_ins.h"

#include "core/assertion.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"

#include <algorithm>

namespace texscope {
namespace {

using Fields = std::vector<Component>;

/// With its offset inside a byte, a field must fit the word of 64 bits through which it is copied.
constexpr uint32_t kWidestField = 32;
constexpr uint32_t kMostTexelBytes = 16;
/// With room to load a whole word at the last field.
using TexelBytes = std::array<uint8_t, kMostTexelBytes + sizeof(uint64_t)>;

const VkFormat* vulkanFormatOf(const BlockFormat& format) {
    const FormatCodes* codes = codesOf(format);
    return codes != nullptr ? findVkFormat(codes->vulkan.linear) : nullptr;
}

const Component* fieldOfChannel(const Fields& fields, uint8_t channel) {
    const auto found = std::ranges::find(fields, channel, &Component::channel);
    return found != fields.end() ? &*found : nullptr;
}

bool hasRoomFor(const Fields& original, const Fields& candidate, Swizzle places) {
    return std::ranges::all_of(original, [&](const Component& field) {
        const Component* twin = fieldOfChannel(candidate, places[field.channel]);
        return twin != nullptr && twin->bits == field.bits && twin->kind == field.kind && twin->unit == field.unit;
    });
}

/// The bits with which a field holds the value 1.
uint64_t bitsOfOne(const Component& field) {
    if (field.kind != Component::Kind::Float)
        return static_cast<uint64_t>(field.unit);
    return field.bits == 16 ? halfOfFloat(1) : std::bit_cast<uint32_t>(1.0F);
}

uint64_t readField(const TexelBytes& texel, const Component& field) {
    const auto word = load<uint64_t>(&texel[field.firstBit / 8]);
    const uint64_t mask = (uint64_t{1} << field.bits) - 1;
    return (word >> (field.firstBit % 8)) & mask;
}

void writeField(TexelBytes& texel, const Component& field, uint64_t value) {
    uint8_t* word = &texel[field.firstBit / 8];
    store(word, load<uint64_t>(word) | (value << (field.firstBit % 8)));
}

} // namespace

std::vector<Component> fieldsOf(const BlockFormat& format) {
    if (format.isCompressed() || format.blockWidth != 1 || format.blockBytes > kMostTexelBytes)
        return {};
    Fields fields(format.components, format.components + format.componentCount);
    // The targets have decoders of their own in place of a list. All their fields are unsigned and normalised.
    if (const VkFormat* described = vulkanFormatOf(format); fields.empty() && described != nullptr) {
        for (const Sample& sample : described->samples) {
            const auto channel = static_cast<uint8_t>(sample.channel == kAlphaSample ? kAlpha : sample.channel);
            fields.push_back(
                {sample.firstBit, sample.bits, channel, Component::Kind::Unsigned, static_cast<double>(sample.upper)});
        }
    }
    for (Component& field : fields) {
        if (field.kind == Component::Kind::SharedExponent || field.bits > kWidestField)
            return {};
        if (field.kind == Component::Kind::Float)
            field.unit = 1;
    }
    return fields;
}

std::vector<StandIn> standInsFor(const BlockFormat& format) {
    // Newer APIs have no luminance with alpha, and keep such a pair in red and green.
    constexpr Swizzle kAlphaInGreen = {kRed, kZero, kZero, kGreen};
    const Fields original = fieldsOf(format);
    const bool isRedAndAlpha = original.size() == 2 && fieldOfChannel(original, kRed) != nullptr &&
                               fieldOfChannel(original, kAlpha) != nullptr;
    std::vector<StandIn> standIns;
    for (const FormatCodes& row : allFormatCodes()) {
        const VkFormat* described = findVkFormat(row.vulkan.linear);
        if (original.empty() || described == nullptr || described->isDepthOrStencil())
            continue;
        const Fields candidate = fieldsOf(*row.format);
        // Signed and integer fields are shown on scales on which 0 and 1 do not look like missing channels.
        const bool mayAddFields = row.format->values == Values::Unsigned || row.format->values == Values::Unbounded;
        if (candidate.size() > original.size() && !mayAddFields)
            continue;
        if (hasRoomFor(original, candidate, kNoSwizzle))
            standIns.push_back({row.format});
        else if (isRedAndAlpha && hasRoomFor(original, candidate, kAlphaInGreen))
            standIns.push_back({row.format, kAlphaInGreen});
    }
    return standIns;
}

BlockImage repacked(const BlockView& texels, const StandIn& standIn) {
    const Fields original = fieldsOf(*texels.format);
    const Fields wanted = fieldsOf(*standIn.format);
    struct Move {
        Component from;
        Component to;
    };
    std::vector<Move> moves;
    for (const Component& field : original) {
        const Component* place = fieldOfChannel(wanted, standIn.places[field.channel]);
        ASSERT(place != nullptr);
        moves.push_back({.from = field, .to = *place});
    }
    TexelBytes blank{};
    if (const Component* alpha = fieldOfChannel(wanted, kAlpha);
        alpha != nullptr && fieldOfChannel(original, kAlpha) == nullptr)
        writeField(blank, *alpha, bitsOfOne(*alpha));

    const size_t oldSize = texels.format->blockBytes;
    const size_t newSize = standIn.format->blockBytes;
    ByteBuffer bytes(standIn.format->bytesFor(texels.width, texels.height));
    for (size_t i = 0; i < bytes.size() / newSize; ++i) {
        TexelBytes before{};
        std::memcpy(before.data(), &texels.bytes[i * oldSize], oldSize);
        TexelBytes after = blank;
        for (const Move& move : moves)
            writeField(after, move.to, readField(before, move.from));
        std::memcpy(&bytes[i * newSize], after.data(), newSize);
    }
    return BlockImage::adopt(*standIn.format, texels.width, texels.height, std::move(bytes));
}

} // namespace texscope
