// The data format descriptor (section 3.10, and chapter 5 of the Khronos Data Format Specification 1.4) is its own
// length and then a row of blocks. The first is the basic block, and no other is interpreted:
//
//   8 bytes           as in every block: who defined it, its type, its version and its size
//   16 bytes          the colour model, the primaries, the transfer function, and the texels and bytes of a texel block
//   16 bytes each     the samples. Each says which channel a run of the texel block's bits holds, and in what range
//
// This file checks how the blocks are laid out, and descriptor_rules.cpp what they say.

#include "container/ktx2/descriptor.h"

#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

constexpr uint64_t kBlockHeaderBytes = 8;
/// Khronos's validator also stops after this many, and warns.
constexpr size_t kMostBlocks = 10;
constexpr uint64_t kMostSamples = 16;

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
constexpr auto kFlags = std::to_array<Named>({{kPremultipliedFlag, "premultiplied alpha"}});
constexpr auto kQualifiers = std::to_array<Named>({{1, "linear"}, {2, "exponent"}, {4, "signed"}, {8, "float"}});

std::string_view channelName(uint64_t model, uint64_t channel) {
    static constexpr auto kEtc1s =
        std::to_array<Named>({{kEtc1sRgb, "RGB"}, {kEtc1sRrr, "RRR"}, {kEtc1sGgg, "GGG"}, {kEtc1sAaa, "AAA"}});
    static constexpr auto kUastc = std::to_array<Named>(
        {{kUastcRgb, "RGB"}, {kUastcRgba, "RGBA"}, {kUastcRrr, "RRR"}, {kUastcRrrg, "RRRG"}, {kUastcRg, "RG"}});
    static constexpr auto kPlain = std::to_array<Named>({{0, "red"},
                                                         {1, "green"},
                                                         {2, "blue"},
                                                         {kStencilSample, "stencil"},
                                                         {kDepthSample, "depth"},
                                                         {kAlphaSample, "alpha"}});
    if (model == kModelEtc1s)
        return nameIn(kEtc1s, channel);
    if (model == kModelUastc)
        return nameIn(kUastc, channel);
    if (model == kModelRgb)
        return nameIn(kPlain, channel);
    return channel == kAlphaSample ? "alpha" : "data";
}

StoredSample readSample(FieldReader& reader, uint64_t model) {
    StoredSample sample;
    sample.firstBit = reader.number("bitOffset", 2, "first bit within the block");
    sample.lastBit = reader.number("bitLength", 1);
    reader.explain(counted(sample.lastBit + 1, "bit"));
    sample.channel = reader.bitField("channelType", 1, 0, 4);
    reader.explain(channelName(model, sample.channel));
    sample.qualifiers = reader.bitField("qualifiers", 1, 4, 4);
    std::string names;
    for (const Named& qualifier : kQualifiers)
        names += (sample.qualifiers & qualifier.value) != 0 ? fmt::format(", {}", qualifier.name) : "";
    reader.explain(names.empty() ? "none set" : names.substr(2));
    sample.position = reader.byteList("samplePosition", 4, "within the block, on each axis");
    sample.lower = reader.hex("sampleLower", 4, "the value that means 0 or −1");
    sample.upper = reader.hex("sampleUpper", 4, "the value that means 1");
    return sample;
}

Descriptor readBasicBlock(FieldReader& reader, Bytes file, ByteRange range, Located version, Field& block) {
    Descriptor descriptor{.version = version, .range = range};
    descriptor.model = reader.choice("colorModel", 1, kModels);
    descriptor.primaries = reader.choice("colorPrimaries", 1, kPrimaries);
    descriptor.transfer = reader.choice("transferFunction", 1, kTransfers);
    descriptor.flags = reader.flags("flags", 1, kFlags);
    descriptor.blockSize = reader.byteList("texelBlockDimension", 4);
    const uint64_t size = descriptor.blockSize;
    reader.explain(
        fmt::format("blocks of {}×{}×{}", bitsOf(size, 0, 8) + 1, bitsOf(size, 8, 8) + 1, bitsOf(size, 16, 8) + 1));
    descriptor.planeBytes = reader.byteList("bytesPlane", 8, "bytes of a block in each plane");

    const uint64_t model = descriptor.model;
    block.meaning = fmt::format("{}, {}", nameIn(kModels, model), transferName(descriptor.transfer));
    const uint64_t samples = (range.length - kBasicBlockBytes) / kSampleBytes;
    block.children.push_back(recordTable("Samples", "Sample", file, reader.offset(), samples, kSampleBytes,
                                         [model](FieldReader& r, size_t /*index*/) {
                                             return std::string(channelName(model, readSample(r, model).channel));
                                         }));
    FieldReader sampleReader(file, reader.offset(), nullptr);
    for (uint64_t i = 0; i < std::min(samples, kMostSamples); ++i)
        descriptor.samples.push_back(readSample(sampleReader, model));
    return descriptor;
}

bool checkBasicSize(const Rules& rules, Located size) {
    if (!rules.require(size >= kBasicBlockBytes, 6010, "the basic block's descriptorBlockSize", size, "at least 24"))
        return false;
    rules.require((size - kBasicBlockBytes) % kSampleBytes == 0, 6009, "the basic block's descriptorBlockSize", size,
                  "24 plus 16 for each sample");
    if (const uint64_t samples = (size - kBasicBlockBytes) / kSampleBytes; samples > kMostSamples)
        rules.warning(
            6029, size.range,
            fmt::format("the basic block has {} samples, and only the first {} are checked", samples, kMostSamples));
    return true;
}

/// Reads the block at the start of `rest`, and returns its size, or nothing if that is impossible.
std::optional<uint64_t> readBlock(const Rules& rules, Bytes file, ByteRange rest, Field& group,
                                  std::optional<Descriptor>& descriptor) {
    constexpr uint64_t kFurtherPlanes = 0x6001;
    constexpr uint64_t kFurtherDimensions = 0x6002;
    const bool isFirst = group.children.size() == 1; // The one field so far is dfdTotalSize.
    Field& block = group.children.emplace_back();
    FieldReader reader(file, rest.offset, &block);
    const uint64_t vendor = reader.bitField("vendorId", 4, 0, 17, "0 is Khronos");
    const Located type = reader.bitField("descriptorType", 4, 17, 15, "0 is the basic block");
    const Located version = reader.number("versionNumber", 2, "2 is Data Format 1.3 and later");
    const Located size = reader.number("descriptorBlockSize", 2, "bytes");
    const bool isBasic = vendor == 0 && type == 0;
    block.name = isBasic ? "Basic block" : "Other block";
    if (!rules.require(size >= kBlockHeaderBytes, 6006, "descriptorBlockSize", size, "at least 8") ||
        !rules.require(size <= rest.length, 6007, "descriptorBlockSize", size,
                       fmt::format("at most the {} that are left", rest.length)))
        return std::nullopt;
    if (isBasic && descriptor) {
        rules.warning(6005, {rest.offset, size}, "the descriptor has a further basic block, which is ignored");
    } else if (isBasic && checkBasicSize(rules, size)) {
        descriptor = readBasicBlock(reader, file, {rest.offset, size}, version, block);
        group.meaning = block.meaning;
        if (!isFirst)
            rules.error(6008, {rest.offset, size}, "the basic block follows another, but must come first");
    } else if (!isBasic && (vendor != 0 || (type != kFurtherPlanes && type != kFurtherDimensions))) {
        rules.warning(
            6003, type.range,
            fmt::format("a descriptor block has vendorId {} and the unknown descriptorType 0x{:X}, and is ignored",
                        vendor, type.value));
    }
    block.range = {rest.offset, size};
    return size;
}

} // namespace

bool Descriptor::hasUastcAlpha() const {
    return !samples.empty() && (samples[0].channel == kUastcRgba || samples[0].channel == kUastcRrrg);
}

std::string describeBlockSize(uint64_t blockSize) {
    const auto side = [&](unsigned axis) { return bitsOf(blockSize, 8 * axis, 8) + 1; };
    return fmt::format("{}×{}×{}×{}", side(0), side(1), side(2), side(3));
}

std::string modelName(uint64_t model) {
    return fmt::format("{} ({})", nameIn(kModels, model), model);
}

std::string_view transferName(uint64_t transfer) {
    return nameIn(kTransfers, transfer);
}

std::optional<Descriptor> readDescriptor(DocumentBuilder& builder, ByteRange range) {
    if (range.offset == 0 || range.length == 0 || !builder.claim("the format descriptor", RegionKind::Metadata, range))
        return std::nullopt;
    const Rules rules(builder, FindingCode::Ktx2Descriptor);
    Field& group = builder.addGroup("Format descriptor");
    const Located total =
        FieldReader(builder.file(), range.offset, &group).number("dfdTotalSize", 4, "bytes, with this field");
    group.range = range;
    rules.requireEqual(6001, "dfdTotalSize", total, range.length, "like dfdByteLength");

    std::optional<Descriptor> descriptor;
    for (uint64_t offset = total.range.end(); offset < range.end();) {
        const ByteRange rest{offset, range.end() - offset};
        if (group.children.size() > kMostBlocks) {
            rules.warning(
                6002, rest,
                fmt::format("the descriptor has more than {} blocks, and the rest are not checked", kMostBlocks));
            break;
        }
        if (rest.length < kBlockHeaderBytes) {
            rules.error(
                6004, rest,
                fmt::format("{} left of the descriptor, but a block takes at least 8", counted(rest.length, "byte")));
            break;
        }
        const auto size = readBlock(rules, builder.file(), rest, group, descriptor);
        if (!size)
            return descriptor;
        offset += *size;
    }
    if (!descriptor)
        rules.error(6008, range, "the format descriptor has no basic block, but must begin with one");
    return descriptor;
}

} // namespace texscope::ktx2
