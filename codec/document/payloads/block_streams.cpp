// A slice of XUASTC, XUBC7 or UASTC HDR 6×6 is a small file of its own, with a header and one or more streams. Its
// codec gives an outline of those without decoding a block, and here the outlines become fields, regions and findings.
//
// A slice repeats its size and marks. The decoder holds it to the container's size. Of the marks, Basis Universal takes
// ASTC's profile from the slice, but tells a loader of sRGB and alpha what the container says.

#include "document/payloads/block_streams.h"

#include "blocks/astc/library.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/payloads/block_stream_payload.h"
#include "payload/hdr6x6/hdr6x6.h"
#include "payload/xuastc/xuastc.h"
#include "payload/xubc7/xubc7.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// A file may have a million slices of twenty streams each. Later slices than these are each one region, and are only
/// outlined when someone looks at their fields.
constexpr uint32_t kMostSlicesOutlined = 1024;

bool canBeOutlined(Bytes file, const Slice& slice) {
    return (!slice.fault || lacksOnlyBytes(*slice.fault)) && !clip(file, slice.range).empty();
}

ByteRange partInFile(Bytes file, ByteRange range) {
    return {std::min<uint64_t>(range.offset, file.size()), clip(file, range).size()};
}

Field fieldOf(Bytes file, const StreamField& field) {
    return {.name = field.name,
            .value = field.number ? std::to_string(*field.number) : std::string(),
            .meaning = field.meaning,
            .range = partInFile(file, field.range),
            .number = field.number};
}

/// Its value is its stored length, as a field that pointed to it would have.
Field fieldOfStream(Bytes file, const StreamField& stream) {
    std::string meaning = "bytes";
    if (stream.number)
        meaning += fmt::format(", which inflate to {}", *stream.number);
    if (!stream.meaning.empty())
        meaning += "; " + stream.meaning;
    return fieldOf(file, {stream.name, stream.range, stream.range.length, meaning});
}

struct ListedSlice {
    uint32_t index;
    uint32_t image;
    uint32_t level;
    BlockStream stream;
};

Field recordOf(const BlockStreamCodec& codec, const ListedSlice& slice) {
    const BlockStream& stream = slice.stream;
    const StreamOutline outline = codec.outline(stream);
    Field record{.name = fmt::format("Slice {}", slice.index),
                 .meaning =
                     fmt::format("image {}, level {}, {}", slice.image, slice.level,
                                 outline.fault ? outline.fault->message : counted(outline.streams.size(), "stream")),
                 .range = partInFile(stream.file, stream.range)};
    for (const StreamField& field : outline.fields)
        record.children.push_back(fieldOf(stream.file, field));
    for (const StreamField& part : outline.streams)
        record.children.push_back(fieldOfStream(stream.file, part));
    return record;
}

/// The records are in file order, in which `fieldPathAt` searches them.
void listSlices(DocumentBuilder& builder, const BlockStreamCodec& codec) {
    const std::vector<Slice>& slices = builder.document().slices;
    auto listed = std::make_shared<std::vector<ListedSlice>>();
    uint64_t end = 0;
    for (uint32_t index = 0; index < slices.size(); ++index) {
        const Slice& slice = slices[index];
        if (!canBeOutlined(builder.file(), slice))
            continue;
        listed->push_back({index, slice.image.value_or(0), slice.level, blockStreamOf(builder.file(), slice)});
        end = std::max(end, partInFile(builder.file(), slice.range).end());
    }
    if (listed->empty())
        return;
    std::ranges::stable_sort(*listed, {}, [](const ListedSlice& slice) { return slice.stream.range.offset; });
    const uint64_t start = listed->front().stream.range.offset;
    builder.addGroup({.name = "Slice contents",
                      .value = std::to_string(listed->size()),
                      .range = {start, end - start},
                      .recordCount = listed->size(),
                      .readRecord = [&codec, listed](size_t row) { return recordOf(codec, (*listed)[row]); }});
}

/// Each stream is a region. What lies between them is the slice's header, and the sizes or markers that frame them.
void claimStreams(DocumentBuilder& builder, uint32_t index, const StreamOutline& outline) {
    const Slice& slice = builder.document().slices[index];
    const std::string name = builder.document().sliceName(index);
    uint64_t at = slice.range.offset;
    const auto claimUpTo = [&](uint64_t end, std::string_view part, RegionKind kind) {
        builder.claim(fmt::format("{}: {}", name, part), kind, {at, end - at}, slice.level, index);
        at = end;
    };
    for (const StreamField& stream : outline.streams) {
        ASSERT(stream.range.offset >= at && stream.range.end() <= slice.range.end());
        claimUpTo(stream.range.offset, at == slice.range.offset ? "header" : "framing", RegionKind::Header);
        claimUpTo(stream.range.end(), stream.name, RegionKind::Color);
    }
    claimUpTo(slice.range.end(), "end", RegionKind::Header);
}

void checkMarks(DocumentBuilder& builder, uint32_t index, const StreamOutline& outline) {
    const Document& document = builder.document();
    const auto report = [&](std::string_view what) {
        Finding finding =
            lowered(makeFinding(FindingCode::StreamHeader, fmt::format("{}: {}", document.sliceName(index), what),
                                document.slices[index].range));
        finding.spot.slice = index;
        builder.report(std::move(finding));
    };
    if (outline.isSrgb.value_or(document.isSrgb) != document.isSrgb)
        report(document.isSrgb ? "its header says that it is linear, but the file is marked as sRGB"
                               : "its header says that it is sRGB, but the file is not marked so");
    // An opaque image may stand beside others with alpha.
    if (outline.hasAlpha.value_or(false) && !document.universal.hasAlpha)
        report("its header says that it has alpha, but the file is marked as opaque");
}

} // namespace

const BlockStreamCodec* blockStreamCodecOf(UniversalCodec codec) {
    switch (codec) {
    case UniversalCodec::Xuastc:
        return &kXuastcCodec;
    case UniversalCodec::Xubc7:
        return &kXubc7Codec;
    case UniversalCodec::UastcHdr6x6:
        return &kUastcHdr6x6Codec;
    default:
        return nullptr;
    }
}

void attachBlockStreams(DocumentBuilder& builder) {
    Document& document = builder.document();
    const BlockStreamCodec* codec = blockStreamCodecOf(document.universal.codec);
    ASSERT(codec != nullptr && document.nativeFormat != nullptr);
    listSlices(builder, *codec);

    // The first slice that says so decides the profile, because an export and a chain of mips need one format.
    std::optional<bool> isSrgb;
    for (uint32_t index = 0; index < document.slices.size(); ++index) {
        const Slice& slice = document.slices[index];
        const bool isOutlined = index < kMostSlicesOutlined && !slice.fault && !builder.isRefused();
        const StreamOutline outline =
            isOutlined ? codec->outline(blockStreamOf(builder.file(), slice)) : StreamOutline();
        // The fault of an outline is left to the decoder, which meets it again and may get blocks all the same.
        if (!isOutlined || outline.fault) {
            builder.claimSlice(index);
            continue;
        }
        claimStreams(builder, index, outline);
        checkMarks(builder, index, outline);
        if (!isSrgb)
            isSrgb = outline.isSrgb;
    }
    if (document.universal.codec == UniversalCodec::Xuastc && isSrgb.value_or(document.isSrgb))
        document.nativeFormat = &astc::formatOf(astc::sizeOf(*document.nativeFormat).value_or(0), astc::Profile::Srgb);
    document.payload = makeBlockStreamPayload(*codec);
}

} // namespace texscope
