#include "container/ktx2/ktx2.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(kKtx2Signature, {data, size}, {.checksGltf = true}));
    return 0;
}
