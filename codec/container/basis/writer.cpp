// reader.cpp has the layout. The header holds a CRC of the rest, so the file is built from its end backwards.

#include "container/basis/basis.h"
#include "container/basis/header.h"
#include "core/crc16.h"
#include "document/writing/byte_writer.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

using namespace basis;
constexpr size_t kHeaderBytes = 77;

uint64_t valueIf(bool holds, uint64_t value) {
    return holds ? value : 0;
}

/// Where the sections start in the file.
struct Offsets {
    size_t endpoints;
    size_t selectors;
    size_t tables;
    size_t slices;
};

Offsets offsetsOf(const UniversalTexture& texture, const etc1s::WrittenCodebooks& codebooks) {
    const size_t endpoints = kHeaderBytes + texture.slices.size() * kSliceDescriptorBytes;
    const size_t selectors = endpoints + codebooks.endpoints.size();
    const size_t tables = selectors + codebooks.selectors.size();
    return {
        .endpoints = endpoints, .selectors = selectors, .tables = tables, .slices = tables + codebooks.tables.size()};
}

void writeSliceDescriptors(ByteWriter& out, const UniversalTexture& texture, size_t offset) {
    const bool isEtc1s = texture.codebooks.has_value();
    for (uint32_t image = 0; image < texture.images; ++image) {
        const bool isIFrame = texture.shape == Shape::Video && (image == 0 || !isEtc1s);
        for (uint32_t level = 0; level < texture.levels; ++level) {
            const Extent extent = texture.extent.atLevel(level);
            const Extent blocks = extent.inCellsOf({4, 4});
            for (uint32_t inSurface = 0; inSurface < texture.slicesPerSurface(); ++inSurface) {
                const etc1s::WrittenSlice& slice = texture.slice(image, level, inSurface);
                const bool holdsAlpha = isEtc1s ? inSurface == 1 : texture.hasAlpha;
                out.numbers(3, {image});
                out.numbers(1, {level, valueIf(holdsAlpha, kAlphaSlice) | valueIf(isIFrame, kIFrame)});
                out.numbers(2, {extent.width, extent.height, blocks.width, blocks.height});
                out.numbers(4, {offset, slice.bytes.size()});
                out.numbers(2, {isEtc1s ? slice.checksum : crc16(slice.bytes)});
                offset += slice.bytes.size();
            }
        }
    }
}

/// The fields after header_crc16, which are what it covers.
ByteBuffer restOfHeader(const UniversalTexture& texture, const etc1s::WrittenCodebooks& codebooks, Bytes data) {
    const bool isEtc1s = texture.codebooks.has_value();
    const Offsets offsets = offsetsOf(texture, codebooks);
    const auto type = static_cast<uint64_t>(std::ranges::find(kShapeOfType, texture.shape) - kShapeOfType.begin());
    const uint64_t frameMicroseconds =
        texture.shape == Shape::Video ? static_cast<uint64_t>(std::llround(1e6 / texture.framesPerSecond)) : 0;
    ByteWriter out;
    out.numbers(4, {data.size()});
    out.numbers(2, {crc16(data)});
    out.numbers(3, {texture.slices.size(), texture.images});
    out.numbers(1, {isEtc1s ? kEtc1s : kUastc});
    out.numbers(2,
                {valueIf(isEtc1s, kIsEtc1s) | valueIf(texture.hasAlpha, kHasAlpha) | valueIf(texture.isSrgb, kSrgb)});
    out.numbers(1, {type});
    out.numbers(3, {frameMicroseconds});
    out.numbers(4, {0, 0, 0}); // reserved, userdata0, userdata1
    const auto placeCodebook = [&](uint32_t count, size_t offset, const ByteBuffer& bytes) {
        out.numbers(2, {count});
        out.numbers(4, {valueIf(isEtc1s, offset)});
        out.numbers(3, {bytes.size()});
    };
    placeCodebook(codebooks.endpointCount, offsets.endpoints, codebooks.endpoints);
    placeCodebook(codebooks.selectorCount, offsets.selectors, codebooks.selectors);
    out.numbers(4, {valueIf(isEtc1s, offsets.tables), codebooks.tables.size()});
    out.numbers(4, {kHeaderBytes}); // slice_desc_file_ofs
    out.numbers(4, {0, 0});         // extended_file_ofs, extended_file_size
    return out.take();
}

} // namespace

ByteBuffer writeBasis(const UniversalTexture& texture) {
    ASSERT(texture.slices.size() == size_t{texture.images} * texture.levels * texture.slicesPerSurface());
    const etc1s::WrittenCodebooks codebooks = texture.codebooks.value_or(etc1s::WrittenCodebooks());
    ByteWriter data;
    writeSliceDescriptors(data, texture, offsetsOf(texture, codebooks).slices);
    data.bytes(codebooks.endpoints);
    data.bytes(codebooks.selectors);
    data.bytes(codebooks.tables);
    for (const etc1s::WrittenSlice& slice : texture.slices)
        data.bytes(slice.bytes);

    const ByteBuffer header = restOfHeader(texture, codebooks, data.written());
    ByteWriter file;
    file.text(kBasisSignature);
    file.numbers(2, {kCurrentVersion, kHeaderBytes, crc16(header)});
    file.bytes(header);
    file.bytes(data.written());
    return file.take();
}

} // namespace texscope
