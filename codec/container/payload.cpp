#include "container/payload.h"

#include "core/text.h"

#include <fmt/core.h>

namespace texscope {

Result<DecodedSurface> decodeSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress) {
    if (document.refusal)
        return *document.refusal;
    const Surface* surface = document.findSurface(image, level);
    if (surface == nullptr) {
        const size_t levels = document.surfacesOf(image).size();
        if (image >= document.images)
            return badRequest("no-such-surface", fmt::format("there is no image {}: the file has {}", image,
                                                             counted(document.images, "image")));
        if (level == 0 || levels == 0)
            return damaged("missing-surface", fmt::format("the file describes no level {} for image {}", level, image),
                           {});
        return badRequest("no-such-surface",
                          fmt::format("there is no level {}: image {} has {}", level, image, counted(levels, "level")));
    }
    for (const uint32_t slice : {surface->slice, surface->alphaSlice.value_or(surface->slice)}) {
        if (const auto& fault = document.slices[slice].fault)
            return *fault;
    }
    return guardMemory([&] { return document.payload->decode(document, *surface, progress); });
}

Failure sliceChecksumFault(const Document& document, uint32_t slice, std::string_view covered, uint16_t computed) {
    const Slice& described = document.slices[slice];
    return damaged(kSliceChecksumCode,
                   fmt::format("the CRC-16 of {} is 0x{:04X}, but 0x{:04X} is stored", covered, computed,
                               described.checksum.value_or(0)),
                   described.range)
        .within(document.sliceName(slice));
}

} // namespace texscope
