// Where the sections and the levels lie: each right after the one before, apart from alignment.

#include "container/ktx2/layout.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace texscope::ktx2 {
namespace {

uint64_t aligned(uint64_t offset, uint64_t multiple) {
    return ByteRange{offset, (multiple - offset % multiple) % multiple}.end();
}

uint64_t indexEnd(const Layout& layout) {
    return kHeaderBytes + layout.levels.size() * kLevelEntryBytes;
}

void checkPadding(const Rules& rules, const Layout& layout, uint64_t from, uint64_t to, std::string_view before) {
    const Bytes padding = clip(layout.file, {from, to > from ? to - from : 0});
    if (const auto other = std::ranges::find_if(padding, [](uint8_t byte) { return byte != 0; });
        other != padding.end())
        rules.error(7011, {from, padding.size()},
                    fmt::format("the padding before {} holds the byte 0x{:02X}, but must be zeros", before, *other));
}

/// Section 3.8.
void checkGlobalDataPresence(const Rules& rules, const Header& header) {
    const Located length = header.globalData.length;
    if (header.hasOwnCodec())
        rules.require(length != 0, 3026, "sgdByteLength", length,
                      fmt::format("more than 0 with {}", schemeName(header.scheme)));
    else if (header.scheme <= kZlib)
        rules.requireEqual(3027, "sgdByteLength", length, 0, "with this supercompression scheme");
}

/// Section 3.13.2.
uint64_t levelAlignment(const Layout& layout) {
    if (layout.header.scheme != kNoScheme)
        return 1;
    const uint64_t stated = layout.descriptor ? layout.descriptor->bytesOfFirstPlane() : 0;
    return std::lcm(layout.format != nullptr ? layout.format->blockBytes : std::max<uint64_t>(stated, 1), 4);
}

/// PVRTC1's specification pads a level to 2×2 blocks, which `ktx validate` does not expect. Both are accepted.
bool isPaddedPvrtc1(const Layout& layout, uint32_t index) {
    if (layout.format == nullptr || layout.format->model != kModelPvrtc1)
        return false;
    const auto blocks = [&](Located size, size_t axis) {
        return std::max<uint64_t>(divideRoundingUp(sizeAtLevel(size, index), layout.format->blockSize[axis]), 2);
    };
    const uint64_t imageBytes =
        blocks(layout.header.width, 0) * blocks(layout.header.height, 1) * layout.format->blockBytes;
    return layout.levels[index].data.length == imageBytes * layout.header.imagesAt(index);
}

/// Sections 3.9.7.2 and 3.9.7.3.
void checkLevelSizes(const Rules& rules, const Layout& layout, uint32_t index) {
    const Header& header = layout.header;
    const Level& level = layout.levels[index];
    const std::string inflatedName = fmt::format("level {}'s uncompressedByteLength", index);
    if (header.hasOwnCodec()) {
        rules.requireEqual(header.scheme == kBasisLz ? 4007 : 4011, inflatedName, level.inflatedBytes, 0,
                           fmt::format("with {}", schemeName(header.scheme)));
        return;
    }
    if (header.scheme > kZlib)
        return;
    const uint64_t layersAndFaces = std::max<uint64_t>(header.layers, 1) * std::max<uint64_t>(header.faces, 1);
    if (header.vkFormat == 0 &&
        !(rules.require(level.inflatedBytes != 0, 4009, inflatedName, level.inflatedBytes, "more than 0") &&
          rules.require(level.inflatedBytes % layersAndFaces == 0, 4010, inflatedName, level.inflatedBytes,
                        fmt::format("a multiple of its {} layers and faces", layersAndFaces))))
        return;
    const std::optional<uint64_t> needed =
        isPaddedPvrtc1(layout, index) ? level.data.length.value : layout.plainBytes(index);
    // Writers disagree on a last layer of blocks that the depth does not fill.
    if (!needed || (layout.format != nullptr && header.depth % layout.format->blockSize[2] != 0))
        return;
    if (header.scheme == kNoScheme)
        rules.requireEqual(4005, fmt::format("level {}'s byteLength", index), level.data.length, *needed,
                           "for its size and format");
    rules.requireEqual(header.scheme == kNoScheme ? 4006 : 4008, inflatedName, level.inflatedBytes, *needed,
                       "for its size and format");
}

/// Sections 3.9.7 and 3.13.
void checkLevelOrder(const Rules& rules, const Level& larger, const Level& level, uint32_t index) {
    rules.require(level.inflatedBytes <= larger.inflatedBytes, 4001,
                  fmt::format("level {}'s uncompressedByteLength", index), level.inflatedBytes,
                  fmt::format("at most the {} of the level before, since the index starts with the largest",
                              larger.inflatedBytes.value));
    rules.require(
        level.data.offset <= larger.data.offset, 4002, fmt::format("level {}'s byteOffset", index), level.data.offset,
        fmt::format("below the {} of the level before, since the smallest is stored first", larger.data.offset.value));
}

} // namespace

/// Sections 3.9.1 to 3.9.6.
void checkSections(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2Index);
    const Section& descriptor = layout.header.descriptor;
    const Section& keyValues = layout.header.keyValues;
    const Section& global = layout.header.globalData;
    const bool hasDescriptor = descriptor.offset != 0 && descriptor.length != 0;
    if (!hasDescriptor)
        rules.error(3020, {descriptor.offset.range.offset, 8},
                    fmt::format("dfdByteOffset is {} and dfdByteLength is {}, but every file needs a format descriptor",
                                descriptor.offset.value, descriptor.length.value));
    else
        rules.requireEqual(3021, "dfdByteOffset", descriptor.offset, indexEnd(layout), "(the end of the level index)");
    if (hasDescriptor && keyValues.offset >= descriptor.offset)
        rules.requireEqual(3028, "dfdByteLength", descriptor.length, keyValues.offset - descriptor.offset,
                           "(up to the key/value data)");

    uint64_t end = indexEnd(layout) + descriptor.length;
    if (keyValues.length == 0) {
        rules.requireEqual(3023, "kvdByteOffset", keyValues.offset, 0, "without key/value data");
    } else {
        rules.requireEqual(3022, "kvdByteOffset", keyValues.offset, aligned(end, 4),
                           "(the end of the format descriptor)");
        end = aligned(end, 4) + keyValues.length;
    }
    if (global.length == 0)
        rules.requireEqual(3025, "sgdByteOffset", global.offset, 0, "without global data");
    else if (rules.requireEqual(3024, "sgdByteOffset", global.offset, aligned(end, 8),
                                "(the next multiple of 8 after the metadata)"))
        checkPadding(rules, layout, end, global.offset, "the global data");
    checkGlobalDataPresence(rules, layout.header);
}

/// Sections 3.9.7 and 3.13. The levels are visited as they are stored, from the smallest up.
void checkLevels(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2Level);
    const uint64_t alignment = levelAlignment(layout);
    uint64_t end = indexEnd(layout);
    for (const Section& section : {layout.header.descriptor, layout.header.keyValues, layout.header.globalData}) {
        if (section.length != 0)
            end = section.range().end();
    }
    for (auto index = static_cast<uint32_t>(layout.levels.size()); index-- > 0;) {
        const Level& level = layout.levels[index];
        const std::string name = fmt::format("level {}'s byteOffset", index);
        if (rules.require(level.data.offset % alignment == 0, 4003, name, level.data.offset,
                          fmt::format("a multiple of {}", alignment)) &&
            rules.requireEqual(4004, name, level.data.offset, aligned(end, alignment),
                               "(right after what is stored before it)"))
            checkPadding(rules, layout, end, level.data.offset, fmt::format("level {}", index));
        checkLevelSizes(rules, layout, index);
        if (index > 0)
            checkLevelOrder(rules, layout.levels[index - 1], level, index);
        // Where the size is known, one wrong entry does not make all later ones look wrong.
        const auto known = layout.header.scheme == kNoScheme && !isPaddedPvrtc1(layout, index)
                               ? layout.plainBytes(index)
                               : std::nullopt;
        const bool isKnown = known && (layout.format == nullptr || layout.format->blockSize[2] == 1);
        end = isKnown ? ByteRange{aligned(end, alignment), *known}.end() : level.data.range().end();
    }
}

} // namespace texscope::ktx2
