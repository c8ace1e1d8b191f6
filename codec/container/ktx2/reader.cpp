// KTX 2.0, Khronos's container. Sections, here and in the other files of this folder, are those of the KTX File Format
// Specification, version 2.0. All numbers are little-endian, and the parts come in this order (section 2):
//
//   header, 80 bytes    the Vulkan format, the size, the supercompression scheme, and where the metadata lies
//   level index         section 3.9.7: for each level its offset, its length, and its length once it is inflated
//   format descriptor   section 3.10: what the bits of a block mean. Only this names ETC1S and UASTC (descriptor.cpp)
//   key/value data      section 3.11: the orientation, the swizzle, the writer and more (metadata.cpp)
//   global data         section 3.12: what a scheme's levels share, such as BasisLZ's codebooks (basis_lz.cpp)
//   levels              section 3.13: from the smallest up. Each holds its images by layer, face and depth
//
// The reader first takes all of that into a `Layout`, just as it is stored. Then it checks the rules (rules.h), and
// last it decides what the levels hold (content.cpp). A file says most things twice, so one wrong field rarely stops
// that.

#include "container/container.h"
#include "container/ktx2/content.h"
#include "container/ktx2/ktx2.h"
#include "container/ktx2/metadata.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace ktx2;

/// The level index ends where the descriptor starts. If a descriptor does stand there, that outweighs `levelCount`.
void correctLevelCount(DocumentBuilder& builder, Header& header) {
    const uint64_t room = header.descriptor.offset - kHeaderBytes;
    const uint64_t implied = room / kLevelEntryBytes;
    const bool isPossible = room % kLevelEntryBytes == 0 && implied != 0 && implied <= header.fullChain();
    if (!isPossible || implied == std::max<uint64_t>(header.levels, 1))
        return;
    // A descriptor begins with its own length.
    const uint64_t firstWord = FieldReader(builder.file(), header.descriptor.offset, nullptr).number("", 4);
    if (header.descriptor.length == 0 || firstWord != header.descriptor.length)
        return;
    Rules(builder, FindingCode::Ktx2Header)
        .error(header.levels > header.fullChain() ? 3016 : 3021, header.levels.range,
               fmt::format("levelCount is {}, but the level index has room for {}, so that many are read",
                           header.levels.value, implied));
    header.levels.value = implied;
}

void describe(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = header.imagesAt(0);
    document.sizeFields = header.sizeFields();
    // Section 4.1.
    if (header.depth != 0)
        document.shape = Shape::Volume;
    else if (header.faces == kFacesOfCubemap)
        document.shape = Shape::Cubemap;
    else if (header.layers != 0)
        document.shape = Shape::Array;
    // The rules of the header report these.
    const auto require = [&](bool holds, std::string_view name, Located field) {
        if (!holds)
            builder.refuseWithoutFinding(damaged(FindingCode::Ktx2Header,
                                                 fmt::format("{} is {}, which describes no texture", name, field.value),
                                                 field.range));
    };
    require(header.width != 0, "pixelWidth", header.width);
    require(header.faces == 1 || header.faces == kFacesOfCubemap, "faceCount", header.faces);
    require(header.levels <= kMostLevels, "levelCount", header.levels);
    builder.ensure(limits::checkSize(document.width, document.height, header.sizeFields()));
    const ByteRange countFields{header.depth.range.offset, header.levels.range.end() - header.depth.range.offset};
    builder.ensure(limits::checkSurfaceCount(header.imagesInAllLevels(), countFields));
}

/// Returns whether the file holds all of it.
bool readLevelIndex(DocumentBuilder& builder, Layout& layout) {
    const Header& header = layout.header;
    const uint64_t count = std::clamp<uint64_t>(header.levels, 1, kMostLevels);
    const Field& table = builder.addGroup(
        recordTable("Level index", "Level", builder.file(), kHeaderBytes, count, kLevelEntryBytes,
                    [width = header.width.value, height = header.height.value](FieldReader& reader, size_t index) {
                        const auto level = static_cast<uint32_t>(index);
                        return fmt::format("{}×{}, {}", sizeAtLevel(width, level), sizeAtLevel(height, level),
                                           counted(readLevel(reader).data.length, "byte"));
                    }));
    layout.levels.resize(table.recordCount);
    FieldReader reader(builder.file(), kHeaderBytes, nullptr);
    std::ranges::generate(layout.levels, [&] { return readLevel(reader); });
    return builder.require("the level index", RegionKind::Index, {kHeaderBytes, count * kLevelEntryBytes});
}

/// The largest level comes last. Its end counts as the file's only if it starts where the level before it ends.
void declareEnd(DocumentBuilder& builder, const Layout& layout) {
    // Levels are aligned to lcm(bytes of a block, 4), so a gap of this size is no padding in any format.
    constexpr uint64_t kMostPadding = 96;
    const Header& header = layout.header;
    const uint64_t before = layout.levels.size() > 1
                                ? layout.levels[1].data.range().end()
                                : std::max({header.descriptor.range().end(), header.keyValues.range().end(),
                                            header.globalData.range().end()});
    const Section& last = layout.levels[0].data;
    const auto needed = header.scheme == kNoScheme ? layout.plainBytes(0) : std::nullopt;
    const bool isPlausible = last.offset >= before && last.offset - before < kMostPadding;
    const bool endsWithFile = needed && ByteRange{last.offset, *needed}.end() == layout.file.size();
    builder.declareEnd(isPlausible && !endsWithFile ? last.range().end() : layout.file.size());
}

void applyMetadata(Document& document, const Layout& layout) {
    const std::string_view orientation = findValue(document, "KTXorientation").value_or("");
    document.yFlipped = orientation.size() >= 2 && orientation[1] == 'u';
    document.xFlipped = orientation.starts_with('l');
    document.layout.swizzle = parseSwizzle(findValue(document, "KTXswizzle").value_or("")).value_or(kNoSwizzle);
    const auto animation =
        std::ranges::find(document.keyValues, "KTXanimData", [](const KeyValue& e) { return asText(e.key); });
    if (animation != document.keyValues.end() && animation->value.size() == sizeof(AnimationData)) {
        const auto data = load<AnimationData>(animation->value.data());
        if (data.ticksPerSecond != 0)
            document.frameSeconds = static_cast<double>(data.ticksPerFrame) / data.ticksPerSecond;
    }
    document.statesTransfer = layout.descriptor.has_value();
    document.isSrgb = layout.descriptor && layout.descriptor->transfer == khronos::kSrgb;
    if (layout.descriptor) {
        document.khronosTransfer = static_cast<uint8_t>(layout.descriptor->transfer.value);
        document.khronosPrimaries = static_cast<uint8_t>(layout.descriptor->primaries.value);
        if ((layout.descriptor->flags & kPremultipliedFlag) != 0)
            document.alphaMode = AlphaMode::Premultiplied;
    }
    if (document.shape == Shape::Array && findValue(document, "KTXanimData"))
        document.shape = Shape::Video;
}

void readKtx2(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"));
    Layout layout{builder.file(), readHeader(reader)};
    Header& header = layout.header;
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    checkIdentifier(builder, header);
    correctLevelCount(builder, header);
    describe(builder, header);
    if (const VkFormat* format = findVkFormat(header.vkFormat); format != nullptr && !format->isProhibited)
        layout.format = format;
    const bool hasIndex = readLevelIndex(builder, layout);
    layout.descriptor = readDescriptor(builder, header.descriptor.range());
    readKeyValues(builder, header.keyValues.range());
    layout.keyValues = builder.document().keyValues;
    applyMetadata(builder.document(), layout);

    checkHeader(builder, layout);
    if (hasIndex) {
        declareEnd(builder, layout);
        checkSections(builder, layout);
        checkLevels(builder, layout);
    }
    checkDescriptor(builder, layout);
    checkMetadata(builder, layout);
    if (builder.options().checksGltf)
        checkGltf(builder, layout);
    readContent(builder, layout);
}

} // namespace

extern const Container kKtx2Container{
    .kind = ContainerKind::Ktx2, .signature = kKtx2Signature, .read = readKtx2, .writer = &kKtx2Writer};

} // namespace texscope
