#include "payload/hdr6x6/hdr6x6.h"
#include "fuzz/block_stream.h"

using namespace texscope;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    constexpr size_t kSize6x6 = 4;
    test::fuzzBlockStream(kUastcHdr6x6Codec, &astc::formatOf(kSize6x6, astc::Profile::Hdr), {data, size});
    return 0;
}
