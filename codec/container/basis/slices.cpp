// The slice descriptors (section 4.2). Only they say how large the texture is and how many levels it has, and each
// image may differ in both. With alpha, ETC1S has two slices for each surface, of which the colour comes first.

#include "container/basis/slices.h"

#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/block_streams.h"
#include "payload/uastc/surface.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace texscope::basis {
namespace {

Slice toSlice(const SliceDescriptor& described, const Header& header, Shape shape) {
    Slice slice{.image = described.image,
                .level = described.level,
                .width = described.width,
                .height = described.height,
                .range = described.data,
                .entry = described.range,
                .checksum = static_cast<uint16_t>(described.crc.value),
                .checksumOffset = described.crc.range.offset};
    if ((described.flags & kAlphaSlice) != 0)
        slice.content = header.format == kEtc1s ? SliceContent::Alpha : SliceContent::ColorAndAlpha;
    // Only ETC1S predicts from the frame before.
    const bool standsAlone = (described.flags & kIFrame) != 0 || header.format != kEtc1s;
    if (shape == Shape::Video)
        slice.frame = standsAlone ? FrameType::Intra : FrameType::Predicted;

    if (described.image >= header.imageCount)
        slice.fault = std::make_shared<const Failure>(
            damaged(FindingCode::SliceDescriptor,
                    fmt::format("the header counts only {}", counted(header.imageCount, "image")), described.range));
    return slice;
}

/// A slice states its size twice. Where the two disagree, UASTC's length decides; otherwise the texels stand.
void reconcileSize(DocumentBuilder& builder, Slice& slice, const SliceDescriptor& described, uint64_t format) {
    const bool hasKnownBlocks = format <= kUastc || builder.document().nativeFormat != nullptr;
    if (!hasKnownBlocks ||
        (described.blocksAcross == slice.blocksAcross() && described.blocksDown == slice.blocksDown()))
        return;
    const bool blocksFit =
        format == kUastc &&
        uint64_t{described.blocksAcross} * described.blocksDown * uastc::kBlockBytes == described.data.length;
    builder.report(FindingCode::SliceDescriptor,
                   fmt::format("slice {}: {}×{} texels are {}×{} blocks, but it declares {}×{}; it is read by its {}",
                               builder.document().slices.size(), slice.width, slice.height, slice.blocksAcross(),
                               slice.blocksDown(), described.blocksAcross, described.blocksDown,
                               blocksFit ? "blocks, which fit its length" : "texels"),
                   described.range);
    if (blocksFit && described.blocksAcross != slice.blocksAcross())
        slice.width = described.blocksAcross * 4;
    if (blocksFit && described.blocksDown != slice.blocksDown())
        slice.height = described.blocksDown * 4;
}

/// An alpha slice belongs to the colour slice just before it; any other slice is a surface.
void addToSurfaces(DocumentBuilder& builder, uint32_t index, ByteRange descriptor,
                   std::set<std::pair<uint32_t, uint32_t>>& seen) {
    Document& document = builder.document();
    const Slice& slice = document.slices[index];
    const uint32_t image = slice.image.value_or(0);
    const auto reportOrder = [&](std::string_view what) {
        builder.report(FindingCode::SliceOrder, fmt::format("{} {}", document.sliceName(index), what), descriptor);
    };
    if (slice.content != SliceContent::Alpha) {
        if (seen.emplace(image, slice.level).second)
            document.surfaces.push_back(
                {.image = image, .level = slice.level, .width = slice.width, .height = slice.height, .slice = index});
        else
            reportOrder("repeats an earlier slice's image and level");
        return;
    }
    SurfaceEntry* last = document.surfaces.empty() ? nullptr : &document.surfaces.back();
    if (last != nullptr && last->slice + 1 == index && last->image == image && last->level == slice.level &&
        last->width == slice.width && last->height == slice.height)
        last->alphaSlice = index;
    else
        reportOrder("does not follow a colour slice of the same image, level and size");
}

/// Without this, a damaged alpha descriptor would silently make its surface opaque.
void requireAlphaSlices(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    for (const SurfaceEntry& surface : document.surfaces) {
        Slice& slice = document.slices[surface.slice];
        if (surface.alphaSlice || slice.fault)
            continue;
        slice.fault = std::make_shared<const Failure>(damaged(FindingCode::SliceOrder,
                                                              "the header promises alpha, but no alpha slice follows",
                                                              header.descriptorOf(surface.slice))
                                                          .within(document.sliceName(surface.slice)));
        builder.report(slice.fault->asFinding());
    }
}

Field tableOfDescriptors(Bytes file, const Header& header) {
    const auto summarize = [format = header.format.value](FieldReader& reader, size_t /*index*/) {
        const SliceDescriptor slice = readSliceDescriptor(reader, format);
        return fmt::format("image {}, level {}, {}×{}{}", slice.image, slice.level, slice.width, slice.height,
                           (slice.flags & kAlphaSlice) != 0 ? ", alpha" : "");
    };
    Field table =
        recordTable("Slices", "Slice", file, header.sliceTable, header.sliceCount, kSliceDescriptorBytes, summarize);
    table.listsSlices = true;
    return table;
}

void takeSizeFromFirstImage(Document& document, const Header& header) {
    const auto levels = static_cast<uint32_t>(std::ranges::count(document.surfaces, 0U, &SurfaceEntry::image));
    document.levels = std::max(levels, 1U);
    if (document.surfaces.empty())
        return;
    FieldReader firstDescriptor(document.bytes(), header.sliceTable, nullptr);
    document.sizeFields = readSliceDescriptor(firstDescriptor, header.format).sizeFields;
    document.width = std::max(document.surfaces[0].width, 1U);
    document.height = std::max(document.surfaces[0].height, 1U);
}

} // namespace

void readSlices(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    const bool hasWholeTable = builder.require("the slice descriptors", RegionKind::Index,
                                               {header.sliceTable, header.sliceCount * kSliceDescriptorBytes});
    const size_t sliceCount = builder.addGroup(tableOfDescriptors(builder.file(), header)).recordCount;
    const bool hasAlphaSlices = header.format == kEtc1s && (header.flags & kHasAlpha) != 0;
    if (!builder.ensure(limits::checkSurfaceCount(sliceCount / (hasAlphaSlices ? 2 : 1), header.sliceCount.range)))
        return;

    FieldReader reader(builder.file(), header.sliceTable, nullptr);
    std::set<std::pair<uint32_t, uint32_t>> imagesAndLevelsSeen;
    for (size_t i = 0; i < sliceCount; ++i) {
        const SliceDescriptor described = readSliceDescriptor(reader, header.format);
        Slice slice = toSlice(described, header, document.shape);
        if (document.nativeFormat != nullptr)
            slice.block = document.nativeFormat->groupExtent();
        reconcileSize(builder, slice, described, header.format);
        const uint32_t index = builder.addSlice(std::move(slice), described.range);
        // A slice that has streams is claimed stream by stream, with its payload.
        if (blockStreamCodecOf(document.universal.codec) == nullptr)
            builder.claimSlice(index);
        addToSurfaces(builder, index, described.range, imagesAndLevelsSeen);
    }
    if (hasAlphaSlices && hasWholeTable)
        requireAlphaSlices(builder, header);
    takeSizeFromFirstImage(document, header);
}

} // namespace texscope::basis
