#include "container/astc/astc.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(kAstcSignature, {data, size}));
    return 0;
}
