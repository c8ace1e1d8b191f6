#pragma once

#include "container/dds/header.h"

#include <functional>

namespace texscope::dds {

/// The bits of ddspf.dwFlags that only some writers use.
enum RarePixelFlag : uint32_t {
    kHasPalette = 0x20,
    kAlphaIsPremultiplied = 0x8000,
    kIsBumpAndLuminance = 0x40000,
    kNvttSrgb = 0x40000000,
    kNvttNormalMap = 0x80000000,
};

/// All that precedes the data, as it is stored. The names are those of Microsoft's DDS_HEADER.
struct Header {
    Located size;
    Located flags;
    Located height;
    Located width;
    Located pitch;
    Located depth;
    Located levels;
    Bytes reserved;
    PixelFormat pixels;
    Located shape; ///< dwCaps2
    std::optional<ExtendedHeader> extended;
    Located alphaMode; ///< miscFlags2, which is 0 without the extended header.
    uint64_t end = 0;
};

/// Gives the group that is to record the next fields, or null.
using GroupMaker = std::function<Field*(std::string_view name)>;

[[nodiscard]] Header readHeader(Bytes file, const GroupMaker& makeGroup);

/// “DXT1” with its quotation marks, or a number where the bytes are not letters.
[[nodiscard]] std::string nameOfFourCc(Located fourCc);

} // namespace texscope::dds
