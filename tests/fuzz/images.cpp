#include "io/images/readers/readers.h"

#include <cstdlib>

using namespace texscope;

/// Each reader of source images is given every input. A result must have all of its texels.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    for (const auto read : {images::readPng, images::readJpeg, images::readTiff, images::readPsd, images::readExr,
                            images::readRadiance, images::readBmp, images::readTga}) {
        const auto source = guardMemory([&] { return read({data, size}); });
        if (source && (source->image ? source->image->values().empty() : source->light->values().empty()))
            std::abort();
    }
    return 0;
}
