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
    const uint64_t size = FieldReader(head, 2, nullptr, std::endian::big).number("", 2);
    const auto agrees = [&](uint64_t offset, std::string_view text) {
        return text.starts_with(asText(clip(head, {offset, text.size()})));
    };
    return agrees(0, kBticSignature) && agrees(size == 0 ? 8 : size == 1 ? 12 : 4, "BTIC1");
}

class Reader {
public:
    explicit Reader(DocumentBuilder& builder) : builder_(builder), document_(builder.document()) {}

    void readFile() {
        uint64_t offset = 0;
        for (; offset < builder_.file().size() && hasBticTag(builder_.file().subspan(offset)) && !builder_.isRefused();
             ++frames_) {
            const auto wrapper = readLump(builder_.file(), offset);
            if (!wrapper) {
                builder_.refuse(wrapper.failure());
                break;
            }
            readFrame(*wrapper);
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
        std::optional<uint32_t> intraImage{};
    };

    void complain(std::string message, ByteRange range) {
        // The cut is the cause, and is reported on its own.
        if (range.fitsIn(builder_.file().size()))
            builder_.error(FindingCode::BticMarker, std::move(message), range);
    }

    void readFrame(const Lump& wrapper) {
        Field& group = builder_.addGroup(fmt::format("Frame {}", frames_));
        group.value = printable(wrapper.tag);
        group.range = {wrapper.range.offset, clip(builder_.file(), wrapper.range).size()};
        const bool isDeflated = wrapper.tag == "BTIC1Z";
        builder_.claim(fmt::format("frame {}", frames_), isDeflated ? RegionKind::Color : RegionKind::Header,
                       {wrapper.range.offset, isDeflated ? wrapper.range.length : wrapper.headerBytes});
        const InflatedPrefix inflated =
            isDeflated ? inflateEitherDeflate(wrapper.content, inflateBudget_) : InflatedPrefix{{}, 0, true};
        inflateBudget_ -= inflated.bytes.size();
        if (!inflated.isWhole && wrapper.range.fitsIn(builder_.file().size())) {
            document_.doubt =
                damaged(FindingCode::Supercompression,
                        fmt::format("frame {}: its deflated content breaks off or fails its checksum at byte {}",
                                    frames_, inflated.consumed),
                        wrapper.range);
            builder_.report(document_.doubt->asFinding());
        }
        if (wrapper.illegalEscape)
            complain("FF is followed by a byte that is no escape", {*wrapper.illegalEscape, 2});
        const Bytes stream = isDeflated ? inflated.bytes : wrapper.content;
        const auto inFile = [&](ByteRange range) { return isDeflated ? wrapper.range : wrapper.inStream(range); };
        for (uint64_t at = 0; at < stream.size() && !builder_.isRefused();) {
            auto lump = readLump(stream, at);
            if (!lump) {
                complain(lump.failure().message, inFile(lump.failure().range.value_or(ByteRange{})));
                break;
            }
            if (++lumps_ > kMostLumps)
                return builder_.refuse(unsupported(
                    FindingCode::Limit, fmt::format("the file has more than {} markers", kMostLumps), wrapper.range));
            at = lump->range.end();
            const bool overruns = at > stream.size() && wrapper.range.fitsIn(builder_.file().size());
            lump->range.length -= overruns ? at - stream.size() : 0;
            if (overruns || lump->illegalEscape)
                complain(
                    fmt::format("“{}” {}", printable(lump->tag),
                                overruns ? "is longer than its frame" : "has an FF before a byte that is no escape"),
                    inFile(lump->range));
            readInner(*lump, group, inFile, !isDeflated);
        }
        if (image_)
            complain("the frame ends inside an image, without TEND", wrapper.range);
        closeImage();
    }

    template <class InFile>
    void readInner(Lump& lump, Field& group, const InFile& inFile, bool hasOwnBytes) {
        const ByteRange place = inFile(lump.range);
        const auto present = [&](ByteRange range) {
            return ByteRange{range.offset, clip(builder_.file(), range).size()};
        };
        Field& field = group.children.emplace_back();
        field.name = lump.tag.empty() ? fmt::format("Marker {:02X}", lump.code) : printable(lump.tag);
        field.value = counted(lump.content.size(), "byte");
        FieldReader reader(lump.content, 0, &field, std::endian::big);
        const RegionKind kind =
            lump.code >= kFirstRequired && lump.code != kComment ? take(lump, reader, place) : RegionKind::Metadata;
        if (!reader.isWhole() && kind != RegionKind::Color)
            complain(fmt::format("{} is too short for its fields", field.name), place);
        field.range = present(place);
        for (Field& child : field.children)
            child.range = present(inFile(lump.inStream(child.range)));
        if (hasOwnBytes)
            builder_.claim(fmt::format("{} of frame {}", field.name, frames_), kind, place);
    }

    RegionKind take(Lump& lump, FieldReader& reader, ByteRange place) {
        const std::string& tag = lump.tag;
        if (tag == "TagLayer" || tag == "LEND") {
            layer_ = tag == "LEND" ? "" : readTagLayer(reader).name;
        } else if (tag == "CompLayer" || tag == "CLID") {
            openImage(readComponent(reader, tag == "CompLayer"), tag == "CompLayer", place);
        } else if (tag == "THDR") {
            image_ = {image_ && !image_->stored ? image_->component : LayerRecord{},
                      StoredImage{readImageHeader(reader)}, place};
        } else if (tag == "TEND") {
            closeImage();
        } else if (tag == "TDAT" || tag == "TDAZ" || tag == "TLDA" || tag == "TLDZ") {
            takeData(lump, place);
            return RegionKind::Color;
        } else if (place.fitsIn(builder_.file().size())) {
            builder_.refuse(unsupported(
                FindingCode::BticMarker,
                fmt::format("the marker “{}” must be understood, but is not known", printable(tag)), place));
        }
        return RegionKind::Index;
    }

    void openImage(LayerRecord component, bool isNew, ByteRange place) {
        closeImage();
        if (isNew)
            components_[component.id].name = layer_.empty() ? component.name : layer_ + ": " + component.name;
        else if (!components_.contains(component.id))
            complain(fmt::format("CLID names layer {}, which no earlier frame has", component.id), place);
        image_ = {std::move(component)};
    }

    void takeData(Lump& lump, ByteRange place) {
        if (!image_ || !image_->stored)
            return complain(lump.tag + " has no THDR before it", place);
        (lump.tag[1] == 'L' ? image_->stored->literals : image_->stored->commands) = {std::move(lump.content),
                                                                                      lump.tag[3] == 'Z'};
        const uint64_t start = image_->data.value_or(place).offset;
        image_->data = {start, place.end() - start};
    }

    void closeImage() {
        std::optional<OpenImage> image = std::exchange(image_, std::nullopt);
        // A layer need not have data.
        if (!image || !image->stored || !image->data)
            return;
        const auto index = static_cast<uint32_t>(images_.size());
        StoredImage& stored = images_.emplace_back(std::move(*image->stored));
        const uint32_t flags = image->component.flags;
        Component& component = components_[image->component.id];
        Slice slice{.image = index,
                    .width = 1,
                    .height = 1,
                    .frame = (flags & kPredictedFrame) != 0 ? FrameType::Predicted
                             : (flags & kIntraFrame) != 0   ? FrameType::Intra
                                                            : FrameType::Still,
                    .range = *image->data,
                    .entry = image->headerPlace};
        const Status sound = stored.header.check(image->headerPlace);
        const NamedFormat named = sound ? formatOf(stored.header) : NamedFormat{};
        document_.traits.push_back({component.name, false, named.layout});
        if (!sound)
            slice.fault = std::make_shared<const Failure>(sound.failure());
        else if (slice.frame != FrameType::Predicted)
            component.intraImage = index;
        else if (stored.header.holdsBlocks() && stored.header.isPacked())
            stored.reference = component.intraImage;
        for (uint32_t level = 0; level < (sound ? stored.header.levels() : 1); ++level) {
            const Extent extent = sound ? stored.header.extentAt(level) : Extent{1, 1};
            slice.level = level;
            slice.width = extent.width;
            slice.height = extent.height;
            slice.content = sound && named.format->channels == 4 ? SliceContent::ColorAndAlpha : SliceContent::Color;
            document_.surfaces.push_back(
                {index, level, extent.width, extent.height, builder_.addSlice(slice, image->headerPlace), {}});
        }
        if (sound && document_.nativeFormat == nullptr) {
            adoptFormat(document_, named);
            document_.codecLabel = labelOf(stored.header);
            document_.sizeFields = image->headerPlace;
        }
        builder_.ensure(limits::checkSurfaceCount(document_.surfaces.size(), image->headerPlace));
    }

    void describe() {
        document_.yFlipped = true;
        if (images_.empty()) {
            const Failure nothing = damaged(FindingCode::BticMarker, "the file holds no image", {});
            if (builder_.isCutShort())
                return builder_.refuseQuietly(nothing);
            return builder_.refuse(nothing);
        }
        document_.width = document_.surfaces[0].width;
        document_.height = document_.surfaces[0].height;
        document_.levels = static_cast<uint32_t>(document_.surfacesOf(0).size());
        document_.images = images_.size();
        document_.shape = frames_ > 1 && components_.size() == 1 ? Shape::Video : Shape::Flat;
        for (size_t i = 0; i < images_.size(); ++i)
            document_.traits[i].name = components_.size() == 1 ? "" : document_.traits[i].name;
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
    Reader(builder).readFile();
}

} // namespace

extern const Container kBticContainer{ContainerKind::Btic, kBticSignature, readBtic, hasBticTag};

} // namespace texscope
