#include "container/pkm/pkm.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(kPkmSignature, {data, size}));
    return 0;
}
