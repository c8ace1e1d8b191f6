#include "container/btic/records.h"

#include "core/text.h"

#include <fmt/core.h>

namespace texscope::btic {
namespace {

constexpr auto kTypes = std::to_array<Named>({{kRgba, "RGBA"},
                                              {kRgb, "RGB"},
                                              {kBgra, "BGRA"},
                                              {kBgr, "BGR"},
                                              {kYuva, "YUVA"},
                                              {kYuv, "YUV"},
                                              {kY, "Y"},
                                              {kYa, "YA"},
                                              {kBc1, "DXT1"},
                                              {kBc2, "DXT3"},
                                              {kBc3, "DXT5"},
                                              {kBc4, "BC4"},
                                              {kBc5, "BC5"},
                                              {kBc6, "BC6H"},
                                              {kBc7, "BC7"},
                                              {kBc1Fast, "DXT1F"},
                                              {kBc3Fast, "DXT5F"},
                                              {kBc1Alpha, "DXT1A"},
                                              {kUvay, "DXT5 UVAY"}});
constexpr auto kFilters = std::to_array<Named>({{kNoFilter, "no filter"},
                                                {kScanlineFilter, "scanline filters"},
                                                {kSquareFilter, "block filters"},
                                                {kBlockPack, "Block Pack"},
                                                {kSplitBlockPack, "split Block Pack"}});
constexpr auto kSpaces =
    std::to_array<Named>({{kDefaultSpace, "that of the type"}, {kYcbcr, "YCbCr"}, {kRct, "RCT"}, {kMjxr, "MJXR1"}});
constexpr auto kPixels = std::to_array<Named>({{kDefaultPixels, "default"},
                                               {kByte, "bytes"},
                                               {kShort, "signed 16 bits"},
                                               {kUshort, "unsigned 16 bits"},
                                               {kByteVli, "bytes, VLI Pack"},
                                               {kShortVli, "signed 16 bits, VLI Pack"},
                                               {kUshortVli, "unsigned 16 bits, VLI Pack"},
                                               {kHalfVli, "half floats, VLI Pack"}});
constexpr auto kImageFlags = std::to_array<Named>({{kIntraFrame, "I-frame"}, {kPredictedFrame, "P-frame"}});

std::string readName(FieldReader& reader, unsigned size) {
    const std::string_view padded = asText(reader.bytes("name", size));
    std::string name = printable(padded.substr(0, padded.find('\0')));
    reader.explain(name);
    return name;
}

} // namespace

LayerRecord readTagLayer(FieldReader& reader) {
    LayerRecord layer;
    layer.name = readName(reader, kLayerNameBytes);
    layer.id = reader.number("layerID", 4, "1 is the canvas").u32();
    for (const char* name : {"xorg", "yorg", "xsize", "ysize", "xcenter", "ycenter"})
        reader.number(name, 4, "texels");
    layer.flags = reader.hex("flags", 4).u32();
    return layer;
}

LayerRecord readCompLayer(FieldReader& reader) {
    std::string name = readName(reader, kComponentNameBytes);
    LayerRecord component = readClid(reader);
    component.name = std::move(name);
    return component;
}

LayerRecord readClid(FieldReader& reader) {
    LayerRecord component;
    component.id = reader.number("layerID", 4).u32();
    component.flags = reader.flags("flags", 4, kImageFlags).u32();
    return component;
}

Header readImageHeader(FieldReader& reader) {
    Header header;
    header.width = reader.number("width", 4, "texels").u32();
    header.height = reader.number("height", 4, "texels").u32();
    header.type = reader.choice("imgtype", 2, kTypes).u32();
    header.firstLevel = reader.number("mip_start", 1, "the first level").u32();
    header.lastLevel = reader.number("mip_end", 1, "the last level").u32();
    header.filter = reader.choice("filtmode", 1, kFilters).u32();
    header.colorSpace = reader.choice("clrtype", 1, kSpaces).u32();
    header.pixelType = reader.choice("pixtype", 1, kPixels).u32();
    return header;
}

std::string labelOf(const Header& header) {
    return fmt::format("{} with {}", nameIn(kTypes, header.type), nameIn(kFilters, header.filter));
}

} // namespace texscope::btic
