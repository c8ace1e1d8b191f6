#include "container/gltf/gltf.h"
#include "container/recognition/non_textures.h"
#include "fuzz/container.h"

using namespace texscope;

/// A model that is read from memory has no folder, so no other file is opened.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    test::exercise(test::readAs(beginsAsJsonObject({data, size}) ? "" : kGlbSignature, {data, size}));
    return 0;
}
