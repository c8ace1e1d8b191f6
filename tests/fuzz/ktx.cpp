#include "container/ktx/ktx.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(kKtxSignature, {data, size}));
    return 0;
}
