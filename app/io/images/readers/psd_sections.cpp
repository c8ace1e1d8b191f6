// By Adobe's "Photoshop File Formats Specification", whose names for the sections the comments use. A document is a
// header, then three sections that each begin with their length, then the merged picture. All of it is big-endian.
#include "io/images/readers/psd_sections.h"

#include "core/text.h"
#include "document/reading/field_reader.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::images::psd {
namespace {

FieldReader readerOf(Bytes bytes) {
    return {bytes, 0, nullptr, std::endian::big};
}

Bytes readCounted(FieldReader& reader, unsigned lengthBytes) {
    const uint64_t length = reader.number("", lengthBytes);
    return reader.bytes("", length);
}

Status readHeader(FieldReader& reader, Sections& sections) {
    constexpr auto kModeNames = std::to_array<Named>({{0, "Bitmap"},
                                                      {1, "Grayscale"},
                                                      {2, "Indexed"},
                                                      {3, "RGB"},
                                                      {4, "CMYK"},
                                                      {7, "Multichannel"},
                                                      {8, "Duotone"},
                                                      {9, "Lab"}});
    constexpr uint32_t kMostChannels = 56;
    reader.bytes("", 4);
    const uint64_t version = reader.number("", 2);
    reader.bytes("", 6);
    sections.isLarge = version == 2;
    sections.channels = reader.number("", 2).u32();
    sections.extent.height = reader.number("", 4).u32();
    sections.extent.width = reader.number("", 4).u32();
    const uint32_t depth = sections.depth = reader.number("", 2).u32();
    const uint64_t mode = reader.number("", 2);
    if (!reader.isWhole())
        return cutShort("its header");
    if (version != 1 && version != 2)
        return unreadable(fmt::format("its version is {}, but must be 1 or 2", version));
    if (mode > kRgb)
        return notRead(fmt::format("Photoshop's colour mode {} is not read; convert the document to RGB",
                                   nameIn(kModeNames, mode)));
    sections.mode = static_cast<ColorMode>(mode);
    if (mode == kBitmap ? depth != 1 : mode == kIndexed ? depth != 8 : depth != 8 && depth != 16 && depth != 32)
        return unreadable(fmt::format("the colour mode {} cannot have {} bits", nameIn(kModeNames, mode), depth));
    if (sections.channels < sections.colorChannels() || sections.channels > kMostChannels)
        return unreadable(fmt::format("the colour mode {} cannot have {}", nameIn(kModeNames, mode),
                                      counted(sections.channels, "channel")));
    return checkSize(sections.extent.width, sections.extent.height);
}

/// Both forms of DisplayInfo have a record for each extra channel, whose 13th byte is its kind.
std::vector<bool> spotsIn(Bytes records, size_t recordBytes) {
    constexpr size_t kKindAt = 12;
    constexpr uint8_t kSpot = 2;
    std::vector<bool> isSpot;
    for (size_t at = kKindAt; at < records.size(); at += recordBytes)
        isSpot.push_back(records[at] == kSpot);
    return isSpot;
}

/// The Image Resources. Returns whether the merged picture is real, and not a blank in its place.
bool readResources(Bytes resources, Sections& sections) {
    enum Id : uint16_t {
        kOldDisplayInfo = 1007,
        kProfile = 1039,
        kTransparentIndex = 1047,
        kVersionInfo = 1057,
        kDisplayInfo = 1077
    };
    constexpr size_t kVersionBytes = 4;
    bool isReal = true;
    for (FieldReader reader = readerOf(resources); reader.offset() < resources.size();) {
        reader.bytes("", 4);
        const uint64_t id = reader.number("", 2);
        // The name with its length, and the data, are each padded to an even size.
        const Bytes name = readCounted(reader, 1);
        reader.bytes("", 1 - name.size() % 2);
        const Bytes data = readCounted(reader, 4);
        reader.bytes("", data.size() % 2);
        if (id == kProfile)
            sections.profile = data;
        else if (id == kTransparentIndex && data.size() >= 2)
            sections.transparentIndex = readerOf(data).number("", 2).u32();
        else if (id == kVersionInfo && data.size() > kVersionBytes)
            isReal = data[kVersionBytes] != 0;
        else if (id == kDisplayInfo && data.size() > kVersionBytes)
            sections.isSpot = spotsIn(data.subspan(kVersionBytes), 13);
        else if (id == kOldDisplayInfo && sections.isSpot.empty())
            sections.isSpot = spotsIn(data, 14);
    }
    return isReal;
}

bool hasWideLength(std::string_view key) {
    constexpr std::array<std::string_view, 13> kKeys = {"LMsk", "Lr16", "Lr32", "Layr", "Mt16", "Mt32", "Mtrn",
                                                        "Alph", "FMsk", "lnk2", "FEid", "FXid", "PxSD"};
    return std::ranges::find(kKeys, key) != kKeys.end();
}

/// The Layer and Mask Information. Returns whether there are layers. A negative count of them, or a block that says so,
/// tells that the merged picture has their transparency.
bool readLayers(Bytes section, Sections& sections) {
    bool hasLayers = false;
    const auto takeCount = [&](Bytes layerInfo) {
        const auto count = static_cast<int16_t>(readerOf(layerInfo).number("", 2).value);
        hasLayers = hasLayers || count != 0;
        sections.hasTransparency = sections.hasTransparency || count < 0;
    };
    FieldReader reader = readerOf(section);
    takeCount(readCounted(reader, sections.isLarge ? 8 : 4));
    readCounted(reader, 4); // The global mask.
    while (reader.offset() < section.size()) {
        const std::string_view signature = asText(reader.bytes("", 4));
        if (signature != "8BIM" && signature != "8B64")
            break;
        const std::string_view key = asText(reader.bytes("", 4));
        const Bytes data = readCounted(reader, sections.isLarge && (signature == "8B64" || hasWideLength(key)) ? 8 : 4);
        reader.bytes("", (4 - data.size() % 4) % 4);
        if (key == "Layr" || key == "Lr16" || key == "Lr32")
            takeCount(data);
        else if (key == "Mtrn" || key == "Mt16" || key == "Mt32")
            sections.hasTransparency = true;
    }
    return hasLayers;
}

} // namespace

Result<Sections> readSections(Bytes file) {
    constexpr size_t kPaletteBytes = 768;
    Sections sections;
    FieldReader reader = readerOf(file);
    TRY(readHeader(reader, sections));
    sections.palette = readCounted(reader, 4);
    const Bytes resources = readCounted(reader, 4);
    if (!reader.isWhole())
        return cutShort("its image resources");
    const Bytes layers = readCounted(reader, sections.isLarge ? 8 : 4);
    if (!reader.isWhole())
        return cutShort("its layers");
    if (sections.mode == kIndexed && sections.palette.size() < kPaletteBytes)
        return unreadable("its texels are indices, but it has no whole palette");
    const bool isReal = readResources(resources, sections);
    if (readLayers(layers, sections) && !isReal)
        return notRead("the Photoshop document has no merged picture; save it with Maximize Compatibility");
    sections.merged = file.subspan(reader.offset());
    return sections;
}

} // namespace texscope::images::psd
