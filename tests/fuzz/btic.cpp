#include "container/btic/btic.h"
#include "container/btic/markers.h"
#include "fuzz/container.h"

using namespace texscope;

namespace {

ByteBuffer wrapped(Bytes content) {
    ByteBuffer file;
    btic::appendLump(file, "BTIC1", content);
    return file;
}

/// Eight bytes make a header, and the rest is the data of an I-frame and again of a P-frame.
ByteBuffer fileAround(Bytes input) {
    const auto few = [&](size_t at, unsigned choices) { return static_cast<uint8_t>(input[at] % choices); };
    const ByteBuffer header = {0, 0,          0, few(0, 20), 0,         0,         0,        few(1, 20),
                               0, few(2, 27), 0, few(3, 4),  few(4, 5), few(5, 4), few(6, 8)};
    ByteBuffer content;
    for (const uint8_t flags : ByteBuffer{1, 2}) {
        btic::appendLump(content, "CompLayer", ByteBuffer{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, flags});
        btic::appendLump(content, "THDR", header);
        btic::appendLump(content, "TLDA", input);
        btic::appendLump(content, input[7] < 200 ? "TDAT" : "TDAZ", input.subspan(8));
        btic::appendLump(content, "TEND", {});
    }
    return wrapped(content);
}

} // namespace

/// Nested sizes and escapes stop most mutations of a whole file, so the input also goes in further down.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(kBticSignature, {data, size}));
    test::exercise(readDocument(wrapped({data, size})));
    if (size > 8)
        test::exercise(readDocument(fileAround({data, size})));
    return 0;
}
