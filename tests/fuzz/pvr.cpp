#include "container/pvr/pvr.h"
#include "fuzz/container.h"

using namespace texscope;

namespace {

ByteBuffer withTag(Bytes input) {
    ByteBuffer bytes(input.begin(), input.end());
    if (bytes.size() >= pvr::kHeaderBytes)
        std::ranges::copy(pvr::kVersion2Tag, &bytes[pvr::kVersion2TagOffset]);
    return bytes;
}

} // namespace

/// Each input is read as both versions in both byte orders, and as a CCZ file.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace std::string_view_literals;
    for (const std::string_view signature : {pvr::kVersion3Signature, pvr::kVersion3SwappedSignature, "CCZ!"sv})
        test::exercise(test::readAs(signature, {data, size}));
    for (const std::string_view headerSize : {"\x34\0\0\0"sv, "\0\0\0\x34"sv})
        test::exercise(test::readAs(headerSize, withTag({data, size})));
    return 0;
}
