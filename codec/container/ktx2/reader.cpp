#include "container/container.h"
#include "container/ktx2/ktx2.h"
#include "core/finding_code.h"

#include "container/ktx2/content.h"
#include "container/ktx2/metadata.h"
#include "container/ktx2/rules.h"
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
    if (room % kLevelEntryBytes != 0 || implied == 0 || implied > header.fullChain() ||
        implied == std::max<uint64_t>(header.levels, 1) || header.descriptor.length == 0 ||
        FieldReader(builder.file(), header.descriptor.offset, nullptr).number("", 4) != header.descriptor.length)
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
    document.shape = header.depth != 0    ? Shape::Volume
                     : header.faces == 6  ? Shape::Cubemap
                     : header.layers != 0 ? Shape::Array
                                          : Shape::Flat;
    // The rules of the header report these.
    const auto require = [&](bool holds, std::string_view name, Located field) {
        if (!holds)
            builder.refuseQuietly(damaged(FindingCode::Ktx2Header,
                                          fmt::format("{} is {}, which describes no texture", name, field.value),
                                          field.range));
    };
    require(header.width != 0, "pixelWidth", header.width);
    require(header.faces == 1 || header.faces == 6, "faceCount", header.faces);
    require(header.levels <= kMostLevels, "levelCount", header.levels);
    builder.ensure(limits::checkSize(document.width, document.height, header.sizeFields()));
    builder.ensure(limits::checkSurfaceCount(header.imagesInAllLevels(), {header.depth.range.offset, 16}));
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
    if (animation != document.keyValues.end() && animation->value.size() == 12) {
        const auto [ticks, ticksPerSecond] = load<std::array<uint32_t, 2>>(animation->value.data());
        document.frameSeconds = ticksPerSecond == 0 ? 0 : static_cast<double>(ticks) / ticksPerSecond;
    }
    document.statesTransfer = layout.descriptor.has_value();
    document.isSrgb = layout.descriptor && layout.descriptor->transfer == kSrgbTransfer;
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
    if (const Bytes lineEnds = header.identifier.last(4); asText(lineEnds) != kKtxLineEnds)
        builder.report({Severity::Error,
                        FindingCode::Ktx2Header,
                        fmt::format("the identifier ends in {}, but must end in 0D 0A 1A 0A", hexDump(lineEnds)),
                        {8, 4},
                        2001});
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

extern const Container kKtx2Container{ContainerKind::Ktx2, kKtx2Signature, readKtx2, nullptr, &kKtx2Writer};

} // namespace texscope
