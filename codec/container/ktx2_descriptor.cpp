#include "container/ktx2_descriptor.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

constexpr uint64_t kBlockHeaderBytes = 8;
constexpr uint64_t kBasicBlockBytes = 24;
constexpr uint64_t kSampleBytes = 16;
constexpr size_t kMostBlocksShown = 64;

constexpr auto kModels = std::to_array<Named>({{0, "unspecified"},
                                               {1, "RGBSDA"},
                                               {2, "YUVSDA"},
                                               {3, "YIQSDA"},
                                               {4, "LabSDA"},
                                               {5, "CMYKA"},
                                               {6, "XYZW"},
                                               {128, "BC1"},
                                               {129, "BC2"},
                                               {130, "BC3"},
                                               {131, "BC4"},
                                               {132, "BC5"},
                                               {133, "BC6H"},
                                               {134, "BC7"},
                                               {160, "ETC1"},
                                               {161, "ETC2"},
                                               {162, "ASTC"},
                                               {kModelEtc1s, "ETC1S"},
                                               {164, "PVRTC1"},
                                               {165, "PVRTC2"},
                                               {kModelUastc, "UASTC"},
                                               {kModelUastcHdr4x4, "UASTC HDR 4×4"},
                                               {kModelUastcHdr6x6, "UASTC HDR 6×6"},
                                               {kModelXuastc, "XUASTC"},
                                               {kModelXubc7, "XUBC7"}});
constexpr auto kPrimaries = std::to_array<Named>({{0, "unspecified"},
                                                  {1, "BT.709 (sRGB)"},
                                                  {2, "BT.601 EBU"},
                                                  {3, "BT.601 SMPTE"},
                                                  {4, "BT.2020"},
                                                  {5, "CIE XYZ"},
                                                  {6, "ACES"},
                                                  {7, "ACEScc"},
                                                  {8, "NTSC 1953"},
                                                  {9, "PAL 525"},
                                                  {10, "Display P3"},
                                                  {11, "Adobe RGB"}});
constexpr auto kTransfers = std::to_array<Named>(
    {{0, "unspecified"}, {1, "linear"},   {2, "sRGB"},     {3, "ITU"},        {4, "NTSC"},
     {5, "S-Log"},       {6, "S-Log2"},   {7, "BT.1886"},  {8, "HLG OETF"},   {9, "HLG EOTF"},
     {10, "PQ EOTF"},    {11, "PQ OETF"}, {12, "DCI-P3"},  {13, "PAL OETF"},  {14, "PAL 625 EOTF"},
     {15, "ST 240"},     {16, "ACEScc"},  {17, "ACEScct"}, {18, "Adobe RGB"}, {19, "HLG unnormalised OETF"}});
constexpr auto kFlags = std::to_array<Named>({{1, "premultiplied alpha"}});
constexpr auto kQualifiers = std::to_array<Named>({{1, "linear"}, {2, "exponent"}, {4, "signed"}, {8, "float"}});

std::string_view channelName(uint64_t model, uint64_t channel) {
    static constexpr auto kEtc1s = std::to_array<Named>({{0, "RGB"}, {3, "RRR"}, {4, "GGG"}, {15, "AAA"}});
    static constexpr auto kUastc = std::to_array<Named>({{0, "RGB"}, {3, "RGBA"}, {4, "RRR"}, {5, "RRRG"}, {6, "RG"}});
    static constexpr auto kPlain =
        std::to_array<Named>({{0, "red"}, {1, "green"}, {2, "blue"}, {13, "stencil"}, {14, "depth"}, {15, "alpha"}});
    if (model == kModelEtc1s)
        return nameIn(kEtc1s, channel);
    if (model == kModelUastc)
        return nameIn(kUastc, channel);
    return model == 1 ? nameIn(kPlain, channel) : channel == 15 ? "alpha" : "data";
}

/// Returns the channel's name.
std::string_view readSample(FieldReader& reader, uint64_t model) {
    reader.number("bitOffset", 2, "first bit within the block");
    reader.explain(fmt::format("{} bits", reader.number("bitLength", 1) + 1));
    const std::string_view channel = channelName(model, reader.bitField("channelType", 1, 0, 4));
    reader.explain(channel);
    const uint64_t qualifiers = reader.bitField("qualifiers", 1, 4, 4);
    std::string names;
    for (const Named& qualifier : kQualifiers)
        names += (qualifiers & qualifier.value) != 0 ? fmt::format(", {}", qualifier.name) : "";
    reader.explain(names.empty() ? "none set" : names.substr(2));
    reader.bytes("samplePosition", 4, "within the block, on each axis");
    reader.hex("sampleLower", 4, "the value that means 0 or −1");
    reader.hex("sampleUpper", 4, "the value that means 1");
    return channel;
}

Descriptor readBasicBlock(FieldReader& reader, Bytes file, ByteRange range, Field& block) {
    Descriptor descriptor;
    descriptor.colorModel = reader.choice("colorModel", 1, kModels);
    reader.choice("colorPrimaries", 1, kPrimaries);
    const Located transfer = reader.choice("transferFunction", 1, kTransfers);
    descriptor.isSrgb = nameIn(kTransfers, transfer) == "sRGB";
    reader.flags("flags", 1, kFlags);
    const Bytes size = reader.bytes("texelBlockDimension", 4);
    reader.explain(fmt::format("blocks of {}×{}×{}", size[0] + 1, size[1] + 1, size[2] + 1));
    reader.bytes("bytesPlane", 8, "bytes of a block in each plane");

    const uint64_t model = descriptor.colorModel;
    block.meaning = fmt::format("{}, {}", nameIn(kModels, model), nameIn(kTransfers, transfer));
    const uint64_t samples = (range.length - kBasicBlockBytes) / kSampleBytes;
    block.children.push_back(
        recordTable("Samples", "Sample", file, reader.offset(), samples, kSampleBytes,
                    [model](FieldReader& r, size_t /*index*/) { return std::string(readSample(r, model)); }));
    FieldReader first(file, reader.offset(), nullptr);
    if (samples > 0 && model == kModelUastc) {
        const std::string_view channel = readSample(first, model);
        descriptor.hasAlpha = channel == "RGBA" || channel == "RRRG";
    }
    return descriptor;
}

} // namespace

std::optional<Descriptor> readDescriptor(DocumentBuilder& builder, ByteRange range) {
    if (!builder.claim("the format descriptor", RegionKind::Metadata, range))
        return std::nullopt;
    if (range.length < 4 + kBasicBlockBytes) {
        builder.error("descriptor",
                      fmt::format("the format descriptor has {} bytes, but needs at least 28", range.length), range);
        return std::nullopt;
    }
    Field& group = builder.addGroup("Format descriptor");
    const Located total =
        FieldReader(builder.file(), range.offset, &group).number("dfdTotalSize", 4, "bytes, with this field");
    group.range = range;
    if (total != range.length)
        builder.error("descriptor",
                      fmt::format("dfdTotalSize is {}, but dfdByteLength is {}", total.value, range.length),
                      total.range);

    std::optional<Descriptor> descriptor;
    for (uint64_t offset = total.range.end();
         offset + kBlockHeaderBytes <= range.end() && group.children.size() <= kMostBlocksShown;) {
        Field& block = group.children.emplace_back();
        FieldReader reader(builder.file(), offset, &block);
        const uint64_t vendor = reader.bitField("vendorId", 4, 0, 17, "0 is Khronos");
        const uint64_t type = reader.bitField("descriptorType", 4, 17, 15, "0 is the basic block");
        reader.number("versionNumber", 2, "2 is Data Format 1.3 and later");
        const Located size = reader.number("descriptorBlockSize", 2, "bytes");
        const bool isBasic = vendor == 0 && type == 0;
        block.name = isBasic ? "Basic block" : "Other block";
        if (size < (isBasic ? kBasicBlockBytes : kBlockHeaderBytes) || size > range.end() - offset) {
            builder.error("descriptor",
                          fmt::format("a descriptor block declares {} bytes, where {} are left", size.value,
                                      range.end() - offset),
                          size.range);
            return descriptor;
        }
        if (isBasic) {
            const Descriptor basic = readBasicBlock(reader, builder.file(), {offset, size}, block);
            if (!descriptor) {
                descriptor = basic;
                group.meaning = block.meaning;
                builder.document().isSrgb = basic.isSrgb;
            }
        }
        block.range = {offset, size};
        offset += size;
    }
    if (!descriptor)
        builder.error("descriptor", "the format descriptor has no basic block", range);
    return descriptor;
}

} // namespace texscope::ktx2
