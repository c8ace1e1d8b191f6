// BTIC1 ("BGBTech Image Codec 1", preliminary specification 2). A file is a row of frames. Each frame is one marker,
// the wrapper, whose payload is a row of further markers. markers.cpp says how one is stored, and a marker with its
// continuations is called a lump.
//
//   BTIC1 or BTIC1Z     the wrapper of a frame. With Z its payload is deflated
//     TagLayer          begins a layer, as in a paint program
//       CompLayer       begins an image, which is one component of the layer: its colour or its normals, for example
//         THDR          the image's size, type, levels and filter
//         TLDA or TLDZ  its literals, if the filter keeps those apart. With Z they are deflated
//         TDAT or TDAZ  its data, for all levels
//         TEND          ends the image
//       LEND            ends the layer
//
// A P-frame has no layers, and begins each image with a CLID that names a component of an earlier frame. The order of
// the lumps is all the structure that there is, so the reader keeps the open layer and image as its state. docs/btic.md
// says where the author's files differ from the specification.

#include "container/btic/btic.h"
#include "container/btic/markers.h"
#include "container/btic/payload.h"
#include "container/btic/records.h"
#include "container/container.h"
#include "core/deflate64.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

#include <map>

namespace texscope {
namespace {

using namespace btic;

/// Each takes memory for its fields, and a deflated wrapper can hold very many.
constexpr uint64_t kMostLumps = 1 << 18;

/// MPEG audio begins with the same two bytes, so the tag decides, as far as the bytes go.
bool hasBticTag(Bytes head) {
    const auto agrees = [&](uint64_t offset, std::string_view text) {
        return text.starts_with(asText(clip(head, {offset, text.size()})));
    };
    // A size of 0 or 1 says that the real one follows, in 4 or 8 bytes.
    FieldReader reader(head, kBticSignature.size(), nullptr, std::endian::big);
    if (const uint64_t size = reader.number("", 2); size < 2)
        reader.number("", size == 0 ? 4 : 8);
    return agrees(0, kBticSignature) && agrees(reader.offset(), "BTIC1");
}

FrameType frameTypeOf(uint32_t flags) {
    if ((flags & kPredictedFrame) != 0)
        return FrameType::Predicted;
    return (flags & kIntraFrame) != 0 ? FrameType::Intra : FrameType::Still;
}

bool isDeflated(const Lump& wrapper) {
    return wrapper.tag == "BTIC1Z";
}

/// Where a range of a frame's content lies in the file. Deflated bytes have no place of their own.
ByteRange inFile(const Lump& wrapper, ByteRange range) {
    return isDeflated(wrapper) ? wrapper.range : wrapper.inStream(range);
}

class BticReader {
public:
    explicit BticReader(DocumentBuilder& builder) : builder_(builder), document_(builder.document()) {}

    void readFile() {
        const Bytes file = builder_.file();
        uint64_t offset = 0;
        while (offset < file.size() && hasBticTag(file.subspan(offset)) && !builder_.isRefused()) {
            const auto wrapper = readLump(file, offset);
            if (!wrapper) {
                builder_.refuse(wrapper.failure());
                break;
            }
            readFrame(*wrapper);
            ++frames_;
            offset = wrapper->range.end();
            builder_.declareEnd(offset);
        }
        describe();
    }

private:
    /// From the first lump of an image to its end.
    struct OpenImage {
        LayerRecord component;
        std::optional<StoredImage> stored{};
        ByteRange headerPlace{};
        std::optional<ByteRange> data{};
    };

    struct Component {
        std::string name;
        std::optional<uint32_t> intraImage{}; ///< Its last image that stands alone.
    };

    void reportMarker(std::string message, ByteRange range) {
        // The cut is the cause, and is reported on its own.
        if (isInFile(range))
            builder_.report(FindingCode::BticMarker, std::move(message), range);
    }

    [[nodiscard]] bool isInFile(ByteRange range) const { return range.fitsIn(builder_.file().size()); }

    [[nodiscard]] ByteRange clippedToFile(ByteRange range) const {
        return {range.offset, clip(builder_.file(), range).size()};
    }

    ByteBuffer inflateFrame(const Lump& wrapper) {
        InflatedPrefix inflated = inflateEitherDeflate(wrapper.content, inflateBudget_);
        inflateBudget_ -= inflated.bytes.size();
        if (!inflated.isWhole && isInFile(wrapper.range)) {
            const Failure broken =
                damaged(FindingCode::Supercompression,
                        fmt::format("frame {}: its deflated content breaks off or fails its checksum at byte {}",
                                    frames_, inflated.consumed),
                        wrapper.range);
            document_.wholeFileFault = broken;
            builder_.report(broken.asFinding());
        }
        return std::move(inflated.bytes);
    }

    void readFrame(const Lump& wrapper) {
        Field& group = builder_.addGroup(fmt::format("Frame {}", frames_));
        group.value = printable(wrapper.tag);
        group.range = clippedToFile(wrapper.range);
        const std::string name = fmt::format("frame {}", frames_);
        ByteBuffer inflated;
        if (isDeflated(wrapper)) {
            builder_.claim(name, RegionKind::Color, wrapper.range);
            inflated = inflateFrame(wrapper);
        } else {
            builder_.claim(name, RegionKind::Header, {wrapper.range.offset, wrapper.headerBytes});
        }
        if (wrapper.illegalEscape)
            reportMarker("FF is followed by a byte that is no escape", {*wrapper.illegalEscape, 2});
        const Bytes stream = isDeflated(wrapper) ? inflated : wrapper.content;
        for (uint64_t at = 0; at < stream.size() && !builder_.isRefused();) {
            auto lump = readLump(stream, at);
            if (!lump) {
                reportMarker(lump.failure().message, inFile(wrapper, lump.failure().range.value_or(ByteRange{})));
                break;
            }
            if (++lumps_ > kMostLumps)
                return builder_.refuse(unsupported(
                    FindingCode::Limit, fmt::format("the file has more than {} markers", kMostLumps), wrapper.range));
            at = lump->range.end();
            const bool overruns = at > stream.size() && isInFile(wrapper.range);
            if (overruns)
                lump->range.length -= at - stream.size();
            if (overruns || lump->illegalEscape)
                reportMarker(
                    fmt::format("“{}” {}", printable(lump->tag),
                                overruns ? "is longer than its frame" : "has an FF before a byte that is no escape"),
                    inFile(wrapper, lump->range));
            readInnerLump(*lump, wrapper, group.children.emplace_back());
        }
        if (image_)
            reportMarker("the frame ends inside an image, without TEND", wrapper.range);
        closeImage();
    }

    void readInnerLump(Lump& lump, const Lump& wrapper, Field& field) {
        const ByteRange place = inFile(wrapper, lump.range);
        field.name = lump.tag.empty() ? fmt::format("Marker {:02X}", lump.code) : printable(lump.tag);
        field.value = counted(lump.content.size(), "byte");
        FieldReader reader(lump.content, 0, &field, std::endian::big);
        const bool isRequired = lump.code >= kFirstRequired && lump.code != kComment;
        const RegionKind kind = isRequired ? readRequiredLump(lump, reader, place) : RegionKind::Metadata;
        if (!reader.isWhole() && kind != RegionKind::Color)
            reportMarker(fmt::format("{} is too short for its fields", field.name), place);
        // The fields were read from bytes that had been unescaped twice.
        field.range = clippedToFile(place);
        for (Field& child : field.children)
            child.range = clippedToFile(inFile(wrapper, lump.inStream(child.range)));
        if (!isDeflated(wrapper))
            builder_.claim(fmt::format("{} of frame {}", field.name, frames_), kind, place);
    }

    /// Returns what kind of bytes the lump holds.
    RegionKind readRequiredLump(Lump& lump, FieldReader& reader, ByteRange place) {
        const std::string& tag = lump.tag;
        if (tag == "TagLayer") {
            layer_ = readTagLayer(reader).name;
        } else if (tag == "LEND") {
            layer_.clear();
        } else if (tag == "CompLayer") {
            openImageOfNewComponent(readCompLayer(reader));
        } else if (tag == "CLID") {
            openImageOfKnownComponent(readClid(reader), place);
        } else if (tag == "THDR") {
            const bool followsComponent = image_ && !image_->stored;
            image_ = OpenImage{.component = followsComponent ? image_->component : LayerRecord{},
                               .stored = StoredImage{readImageHeader(reader)},
                               .headerPlace = place};
        } else if (tag == "TEND") {
            closeImage();
        } else if (tag == "TDAT" || tag == "TDAZ" || tag == "TLDA" || tag == "TLDZ") {
            readDataLump(lump, place);
            return RegionKind::Color;
        } else if (isInFile(place)) {
            builder_.refuse(unsupported(
                FindingCode::BticMarker,
                fmt::format("the marker “{}” must be understood, but is not known", printable(tag)), place));
        }
        return RegionKind::Index;
    }

    void openImageOfNewComponent(LayerRecord component) {
        closeImage();
        components_[component.id].name = layer_.empty() ? component.name : layer_ + ": " + component.name;
        image_ = OpenImage{.component = std::move(component)};
    }

    void openImageOfKnownComponent(LayerRecord component, ByteRange place) {
        closeImage();
        if (!components_.contains(component.id))
            reportMarker(fmt::format("CLID names layer {}, which no earlier frame has", component.id), place);
        image_ = OpenImage{.component = std::move(component)};
    }

    void readDataLump(Lump& lump, ByteRange place) {
        if (!image_ || !image_->stored)
            return reportMarker(lump.tag + " has no THDR before it", place);
        DataLump& data = lump.tag.starts_with("TL") ? image_->stored->literals : image_->stored->commands;
        data = {.content = std::move(lump.content), .isDeflated = lump.tag.ends_with('Z')};
        const uint64_t start = image_->data.value_or(place).offset;
        image_->data = {start, place.end() - start};
    }

    void closeImage() {
        std::optional<OpenImage> image = std::exchange(image_, std::nullopt);
        // A layer need not have data ("Layer IDs").
        if (!image || !image->stored || !image->data)
            return;
        const auto index = static_cast<uint32_t>(images_.size());
        StoredImage& stored = images_.emplace_back(std::move(*image->stored));
        Component& component = components_[image->component.id];
        Slice slice{.image = index,
                    .width = 1,
                    .height = 1,
                    .frame = frameTypeOf(image->component.flags),
                    .range = *image->data,
                    .entry = image->headerPlace};
        document_.traits.push_back({.name = component.name});
        if (const Status valid = stored.header.check(image->headerPlace); !valid) {
            // The image keeps its number, as one texel whose slice says what is wrong.
            slice.fault = std::make_shared<const Failure>(valid.failure());
            builder_.addSurface(slice, image->headerPlace);
        } else {
            if (slice.frame != FrameType::Predicted)
                component.intraImage = index;
            else if (stored.header.holdsBlocks() && stored.header.isPacked())
                stored.reference = component.intraImage;
            addLevels(stored.header, slice);
        }
        builder_.ensure(limits::checkSurfaceCount(document_.surfaces.size(), image->headerPlace));
    }

    /// `slice` has what all the levels share. The first image that can be decoded gives the document its format.
    void addLevels(const Header& header, Slice slice) {
        const NamedFormat named = formatOf(header);
        document_.traits.back().layout = named.layout;
        slice.content = named.format->channels == 4 ? SliceContent::ColorAndAlpha : SliceContent::Color;
        for (uint32_t level = 0; level < header.levels(); ++level) {
            const Extent extent = header.extentAt(level);
            slice.level = level;
            slice.width = extent.width;
            slice.height = extent.height;
            builder_.addSurface(slice, slice.entry);
        }
        if (document_.nativeFormat == nullptr) {
            adoptFormat(document_, named);
            document_.codecLabel = labelOf(header);
            document_.sizeFields = slice.entry;
        }
    }

    void describe() {
        document_.yFlipped = true; // The origin is at the lower left ("General").
        if (images_.empty()) {
            const Failure nothing = damaged(FindingCode::BticMarker, "the file holds no image", {});
            if (builder_.isCutShort())
                return builder_.refuseWithoutFinding(nothing);
            return builder_.refuse(nothing);
        }
        document_.width = document_.surfaces[0].width;
        document_.height = document_.surfaces[0].height;
        document_.levels = static_cast<uint32_t>(document_.surfacesOf(0).size());
        document_.images = images_.size();
        document_.shape = frames_ > 1 && components_.size() == 1 ? Shape::Video : Shape::Flat;
        // With one component, the images are named by their number.
        if (components_.size() == 1) {
            for (ImageTraits& traits : document_.traits)
                traits.name.clear();
        }
        attachPayload(builder_, std::move(images_));
    }

    DocumentBuilder& builder_;
    Document& document_;
    uint32_t frames_ = 0;
    uint64_t lumps_ = 0;
    uint64_t inflateBudget_ = limits::kStreamBytes;
    std::string layer_;
    std::map<uint32_t, Component> components_;
    std::optional<OpenImage> image_;
    std::vector<StoredImage> images_;
};

void readBtic(DocumentBuilder& builder) {
    BticReader(builder).readFile();
}

} // namespace

extern const Container kBticContainer{
    .kind = ContainerKind::Btic, .signature = kBticSignature, .read = readBtic, .confirms = hasBticTag};

} // namespace texscope
