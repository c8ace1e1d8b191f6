// The metadata of version 3 (PVR File Format Specification, "Metadata Format"): entries of a FourCC that names their
// owner, a key, a size and that many bytes. Only Imagination's own have a known meaning.

#include "container/pvr/metadata.h"

#include "container/pvr/pvr.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::pvr {
namespace {

/// Further entries are still read and checked.
constexpr size_t kMostListed = 1024;

enum Key : uint8_t { kAtlas, kNormalMap, kFaceOrder, kOrientation, kBorder, kPadding, kChannelTypes, kGlobal, kRange };

constexpr auto kKeys = std::to_array<Named>({{kAtlas, "texture atlas"},
                                             {kNormalMap, "normal map"},
                                             {kFaceOrder, "cubemap order"},
                                             {kOrientation, "orientation"},
                                             {kBorder, "border"},
                                             {kPadding, "padding"},
                                             {kChannelTypes, "type of each channel"},
                                             {kGlobal, "supercompression's global data"},
                                             {kRange, "largest value"}});

/// Takes in the entries that Imagination defines. Each of its functions returns what an entry says, in words.
class EntryReader {
public:
    EntryReader(DocumentBuilder& builder, std::endian order, size_t channelCount)
        : builder_(builder), order_(order), channelCount_(channelCount) {}

    [[nodiscard]] const Metadata& metadata() const { return metadata_; }

    std::string read(uint64_t key, ByteRange data) {
        constexpr uint64_t kRectangleBytes = 16;
        switch (key) {
        case kAtlas:
            return counted(data.length / kRectangleBytes, "rectangle");
        case kNormalMap:
            return hasSize(key, data, 8) ? describeNormalMap(data) : "";
        case kFaceOrder:
            return hasSize(key, data, 6) ? readFaceOrder(data) : "";
        case kOrientation:
            return hasSize(key, data, 3) ? readOrientation(data) : "";
        case kBorder:
            return hasSize(key, data, 12) ? describeBorder(data) : "";
        case kChannelTypes:
            return hasSize(key, data, 4) ? readChannelTypes(data) : "";
        case kRange:
            return hasSize(key, data, 4) ? fmt::format("{}", floatAt(data.offset)) : "";
        default:
            return {};
        }
    }

private:
    bool hasSize(uint64_t key, ByteRange data, uint64_t size) {
        if (data.length != size)
            builder_.report(FindingCode::PvrOddity,
                            fmt::format("the metadata “{}” has {}, but must have {}, and is ignored",
                                        nameIn(kKeys, key), counted(data.length, "byte"), size),
                            data);
        return data.length == size;
    }

    [[nodiscard]] uint32_t wordAt(uint64_t offset) const {
        return FieldReader(builder_.file(), offset, nullptr, order_).number("", 4).u32();
    }

    [[nodiscard]] float floatAt(uint64_t offset) const { return std::bit_cast<float>(wordAt(offset)); }

    [[nodiscard]] std::string describeNormalMap(ByteRange data) const {
        const std::string_view letters = asText(clip(builder_.file(), {data.offset + 4, 4}));
        return fmt::format("scale {}, channels “{}”", floatAt(data.offset),
                           printable(letters.substr(0, letters.find('\0'))));
    }

    [[nodiscard]] std::string describeBorder(ByteRange data) const {
        return fmt::format("{}, {} and {} texels in X, Y and Z", wordAt(data.offset), wordAt(data.offset + 4),
                           wordAt(data.offset + 8));
    }

    /// A capital stands for the positive end of an axis.
    std::string readFaceOrder(ByteRange data) {
        constexpr std::string_view kUsual = "XxYyZz";
        const std::string_view letters = asText(clip(builder_.file(), data));
        if (std::is_permutation(letters.begin(), letters.end(), kUsual.begin(), kUsual.end())) {
            for (size_t face = 0; face < letters.size(); ++face)
                metadata_.faceOrder[face] = static_cast<uint32_t>(kUsual.find(letters[face]));
        } else if (builder_.document().shape == Shape::Cubemap) {
            builder_.report(FindingCode::PvrOddity,
                            fmt::format("the cubemap order “{}” does not name each face once, so {} is assumed",
                                        printable(letters), kUsual),
                            data);
        }
        return printable(letters);
    }

    std::string readOrientation(ByteRange data) {
        const Bytes isReversed = clip(builder_.file(), data);
        Document& document = builder_.document();
        document.xFlipped = isReversed[0] != 0;
        document.yFlipped = isReversed[1] != 0;
        return fmt::format("X runs {}, Y {} and Z {}", document.xFlipped ? "left" : "right",
                           document.yFlipped ? "up" : "down", isReversed[2] != 0 ? "out" : "in");
    }

    std::string readChannelTypes(ByteRange data) {
        const Bytes types = clip(builder_.file(), data).first(channelCount_);
        if (std::ranges::any_of(types, [&](uint8_t type) { return type != types[0]; }))
            metadata_.mixedChannelTypes = data;
        return "as in channelType, a byte for each";
    }

    DocumentBuilder& builder_;
    std::endian order_;
    size_t channelCount_;
    Metadata metadata_;
};

} // namespace

Metadata readMetadata(DocumentBuilder& builder, ByteRange section, std::endian order, size_t channelCount) {
    if (section.length == 0)
        return {};
    Field& group = builder.addGroup("Metadata");
    group.range = section;
    const Bytes upToEnd = builder.file().first(section.end());
    EntryReader entries(builder, order, channelCount);
    for (uint64_t index = 0, offset = section.offset; offset < section.end(); ++index) {
        Field* entry = index < kMostListed ? &group.children.emplace_back() : nullptr;
        FieldReader reader(upToEnd, offset, entry, order);
        const std::string_view owner = asText(reader.bytes("fourCC", 4, "its owner"));
        // A big-endian writer may take the FourCC for a number.
        const bool isImaginations = owner == kVersion3Signature || owner == kVersion3SwappedSignature;
        const Located key = reader.number("key", 4);
        const std::string_view meaning = isImaginations ? nameIn(kKeys, key) : "a tool's own";
        reader.explain(meaning);
        const Located size = reader.number("dataSize", 4, "bytes");
        reader.bytes("data", size);
        if (entry != nullptr) {
            entry->name = fmt::format("Entry {}", index);
            entry->meaning = meaning;
        }
        if (!reader.isWhole()) {
            builder.report(FindingCode::PvrMetadata,
                           fmt::format("metadata entry {} runs past the end of its section", index),
                           {offset, section.end() - offset});
            break;
        }
        if (isImaginations)
            reader.explain(entries.read(key, size.range.following(size)));
        offset = reader.offset();
    }
    return entries.metadata();
}

} // namespace texscope::pvr
