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

void describeSlices(ByteWriter& out, const UniversalTexture& texture, size_t offset) {
    for (size_t i = 0; i < texture.slices.size(); ++i) {
        const size_t surface = i / texture.slicesPerSurface();
        const auto level = static_cast<uint32_t>(surface % texture.levels);
        const Extent extent = texture.extent.atLevel(level);
        const bool isAlpha = texture.codebooks ? i % texture.slicesPerSurface() == 1 : texture.hasAlpha;
        const bool isIntra = texture.shape == Shape::Video && (surface < texture.levels || !texture.codebooks);
        const etc1s::WrittenSlice& slice = texture.slices[i];
        out.numbers(3, {surface / texture.levels});
        out.numbers(1, {level, (isAlpha ? uint64_t{kAlphaSlice} : 0) | (isIntra ? uint64_t{kIFrame} : 0)});
        out.numbers(
            2, {extent.width, extent.height, divideRoundingUp(extent.width, 4), divideRoundingUp(extent.height, 4)});
        out.numbers(4, {offset, slice.bytes.size()});
        out.numbers(2, {texture.codebooks ? slice.checksum : crc16(slice.bytes)});
        offset += slice.bytes.size();
    }
}

} // namespace

ByteBuffer writeBasis(const UniversalTexture& texture) {
    const etc1s::WrittenCodebooks books = texture.codebooks.value_or(etc1s::WrittenCodebooks());
    const size_t endpointsAt = kHeaderBytes + texture.slices.size() * kSliceDescriptorBytes;
    const size_t selectorsAt = endpointsAt + books.endpoints.size();
    const size_t tablesAt = selectorsAt + books.selectors.size();
    ByteWriter body;
    describeSlices(body, texture, tablesAt + books.tables.size());
    for (const ByteBuffer* section : {&books.endpoints, &books.selectors, &books.tables})
        body.bytes(*section);
    for (const etc1s::WrittenSlice& slice : texture.slices)
        body.bytes(slice.bytes);

    const bool isEtc1s = texture.codebooks.has_value();
    const auto when = [](bool holds, uint64_t value) { return holds ? value : 0; };
    ByteWriter checked;
    checked.numbers(4, {body.size()});
    checked.numbers(2, {crc16(body.written())});
    checked.numbers(3, {texture.slices.size(), texture.images});
    checked.numbers(1, {isEtc1s ? kEtc1s : kUastc});
    checked.numbers(2, {when(isEtc1s, kIsEtc1s) | when(texture.hasAlpha, kHasAlpha) | when(texture.isSrgb, kSrgb)});
    checked.numbers(1, {static_cast<uint64_t>(std::ranges::find(kShapeOfType, texture.shape) - kShapeOfType.begin())});
    checked.numbers(
        3, {texture.shape == Shape::Video ? static_cast<uint64_t>(std::llround(1e6 / texture.framesPerSecond)) : 0});
    checked.zeros(12);
    const auto placeCodebook = [&](uint32_t count, size_t offset, const ByteBuffer& bytes) {
        checked.numbers(2, {count});
        checked.numbers(4, {when(isEtc1s, offset)});
        checked.numbers(3, {bytes.size()});
    };
    placeCodebook(books.endpointCount, endpointsAt, books.endpoints);
    placeCodebook(books.selectorCount, selectorsAt, books.selectors);
    checked.numbers(4, {when(isEtc1s, tablesAt), books.tables.size(), kHeaderBytes, 0, 0});

    ByteWriter file;
    file.text(kBasisSignature);
    file.numbers(2, {kCurrentVersion, kHeaderBytes, crc16(checked.written())});
    file.bytes(checked.written());
    file.bytes(body.written());
    return file.take();
}

} // namespace texscope
