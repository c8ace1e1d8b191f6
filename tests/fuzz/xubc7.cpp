#include "payload/xubc7/xubc7.h"
#include "blocks/bc/bc7.h"
#include "fuzz/block_stream.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::fuzzBlockStream(kXubc7Codec, &kBc7Format, {data, size});
    return 0;
}
