// CRN has no specification, so these rules are the limits of its header's fields and of the textures that it can hold.

#include "container/crn/rules.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::crn {
namespace {

void refuseImpossibleFields(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view rule) {
        if (!holds)
            builder.refuse(wrongField(FindingCode::CrnHeader, name, field, rule));
    };
    require(header.width != 0, "width", header.width, "at least 1");
    require(header.height != 0, "height", header.height, "at least 1");
    require(header.levels >= 1 && header.levels <= kMostLevels, "levels", header.levels, "from 1 to 16");
    require(header.faces == 1 || header.faces == kFacesOfCubemap, "faces", header.faces, "1 or 6");
    const Format* format = findFormat(header.format);
    require(format != nullptr && format->blocks != nullptr, "format", header.format, "0, or from 2 to 14");
}

} // namespace

void checkHeaderSize(DocumentBuilder& builder, const Header& header) {
    if (header.headerSize < header.range.length || header.headerSize > header.dataSize)
        builder.report(FindingCode::HeaderSize,
                       fmt::format("header_size is {}, but the header takes {} of the file's {}",
                                   header.headerSize.value, header.range.length, counted(header.dataSize, "byte")),
                       header.headerSize.range);
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    refuseImpossibleFields(builder, header);
    const uint32_t fullChain = builder.document().fullChain();
    if (header.levels > fullChain && header.levels <= kMostLevels)
        builder.report(FindingCode::CrnHeader,
                       fmt::format("levels is {}, but {}×{} has at most {}", header.levels.value, header.width.value,
                                   header.height.value, fullChain),
                       header.levels.range);
    if (header.faces == kFacesOfCubemap && header.width != header.height)
        builder.report(
            FindingCode::CrnHeader,
            fmt::format("the faces are {}×{}, but a cubemap's must be square", header.width.value, header.height.value),
            builder.document().sizeFields);
    if ((header.flags & ~kSegmented) != 0)
        builder.report(FindingCode::UnknownFlags,
                       fmt::format("flags is 0x{:X}, but only bit 0 is defined", header.flags.value),
                       header.flags.range);
}

} // namespace texscope::crn
