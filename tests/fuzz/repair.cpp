#include "fuzz/container.h"

using namespace texscope;

/// Any bytes: recognition, damage in transport, and repair.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const Document document = test::readAs({}, {data, size});
    test::exercise(document);
    test::exerciseRepair(document);
    std::ignore = beginsAsTexture({data, size});
    return 0;
}
