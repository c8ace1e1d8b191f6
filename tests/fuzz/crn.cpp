#include "container/crn/crn.h"
#include "fuzz/container.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    // The signature's place is free to choose the bitstream.
    ReadOptions options;
    if (size > 0 && data[0] < 2)
        options.crnBitstream = static_cast<crn::Bitstream>(data[0]);
    test::exercise(test::readAs(kCrnSignature, {data, size}, options));
    return 0;
}
