#include "container/crn/header.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::crn {
namespace {

CodebookSection readPaletteSection(FieldReader& reader, std::string_view name) {
    CodebookSection section;
    section.range.offset = reader.number(fmt::format("{}.ofs", name), 3, "start of the palette");
    section.range.length = reader.number(fmt::format("{}.size", name), 3, "its bytes");
    section.count = reader.number(fmt::format("{}.num", name), 2, "its entries").u32();
    return section;
}

} // namespace

Header readHeader(FieldReader& reader) {
    constexpr std::array<Named, 1> kFlags = {{{kSegmented, "segmented: the levels are stored elsewhere"}}};
    Header header;
    reader.hex("sig", 2, "“Hx”, the signature of CRN");
    header.headerSize = reader.number("header_size", 2, "bytes");
    header.headerCrc = reader.hex("header_crc16", 2);
    header.dataSize = reader.number("data_size", 4, "bytes in the whole file");
    header.dataCrc = reader.hex("data_crc16", 2);
    header.width = reader.number("width", 2, "texels");
    header.height = reader.number("height", 2, "texels");
    header.levels = reader.number("levels", 1, "mip levels");
    header.faces = reader.number("faces", 1, "6 for a cubemap");
    header.format = reader.number("format", 1);
    const Format* format = findFormat(header.format);
    reader.explain(format != nullptr ? format->name : "unknown");
    header.flags = reader.flags("flags", 2, kFlags);
    reader.number("reserved", 4, "unused");
    header.userData0 = reader.hex("userdata0", 4, "free for the application");
    reader.hex("userdata1", 4, "free for the application");
    header.sections.endpoints[kColorSide] = readPaletteSection(reader, "color_endpoints");
    header.sections.selectors[kColorSide] = readPaletteSection(reader, "color_selectors");
    header.sections.endpoints[kAlphaSide] = readPaletteSection(reader, "alpha_endpoints");
    header.sections.selectors[kAlphaSide] = readPaletteSection(reader, "alpha_selectors");
    header.sections.tables.length = reader.number("tables_size", 2, "bytes of the Huffman tables");
    header.sections.tables.offset = reader.number("tables_ofs", 3, "their start");
    for (uint64_t level = 0; level < std::clamp<uint64_t>(header.levels, 1, kMostLevels); ++level)
        header.levelOffsets.push_back(
            reader.number(fmt::format("level_ofs[{}]", level), 4, fmt::format("start of level {}", level)));
    header.range = {0, reader.offset()};
    return header;
}

} // namespace texscope::crn
