#include "container/basis/basis.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    // A file that wants its codebooks from another gets them from a copy of itself that claims to have some.
    constexpr size_t kFlagsOffset = 21;
    auto other = std::make_shared<ByteBuffer>(data, data + size);
    if (size > kFlagsOffset)
        (*other)[kFlagsOffset] &= 7;
    test::exercise(test::readAs(kBasisSignature, {data, size}, {.codebookFile = other}));
    return 0;
}
