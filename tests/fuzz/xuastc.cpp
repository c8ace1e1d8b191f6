#include "payload/xuastc/xuastc.h"
#include "fuzz/block_stream.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::fuzzBlockStream(kXuastcCodec, nullptr, {data, size});
    return 0;
}
