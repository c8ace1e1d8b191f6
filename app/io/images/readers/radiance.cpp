// Radiance pictures, by "Picture File Format" in Radiance's "File Formats". Lines of text end at a blank one, a further
// line gives the size and the order of the texels, and each texel is three mantissas and the exponent that they share.
#include "core/text.h"
#include "io/images/readers/orientation.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace texscope::images {
namespace {

using Rgbe = std::array<uint8_t, 4>;

struct Header {
    Extent stored;
    Orientation orientation;
    Notes notes;
    Bytes data;
};

/// Such as "-Y 480 +X 640": the axis of the rows with their count, then that of the texels in a row. Y points up.
Status readResolution(std::string_view line, Header& header) {
    std::istringstream words{std::string(line)};
    std::string rowAxis;
    std::string texelAxis;
    int64_t rows = 0;
    int64_t texels = 0;
    words >> rowAxis >> rows >> texelAxis >> texels;
    const bool isTransposed = rowAxis.ends_with('X');
    const std::string& x = isTransposed ? rowAxis : texelAxis;
    const std::string& y = isTransposed ? texelAxis : rowAxis;
    if (!words || (x != "+X" && x != "-X") || (y != "+Y" && y != "-Y"))
        return unreadable(fmt::format("“{}” is no Radiance resolution", line.substr(0, 40)));
    header.stored = {static_cast<uint32_t>(texels), static_cast<uint32_t>(rows)};
    header.orientation = {isTransposed, x == "-X", y == "+Y"};
    return checkSize(texels, rows);
}

Result<Header> readHeader(Bytes file) {
    Header header;
    std::string_view rest = asText(file);
    for (bool isLast = false;;) {
        const size_t end = rest.find('\n');
        if (end == std::string_view::npos)
            return cutShort("its header");
        const std::string_view line = rest.substr(0, end);
        rest.remove_prefix(end + 1);
        if (isLast) {
            header.data = asBytes(rest);
            TRY(readResolution(line, header));
            return header;
        }
        if (line.starts_with("FORMAT=") && line.find("32-bit_rle_rgbe") == std::string_view::npos)
            return notRead(fmt::format("the Radiance format “{}” is not read", line.substr(7, 40)));
        constexpr std::string_view kExposure = "EXPOSURE=";
        if (double exposure = 1; line.starts_with(kExposure) && header.notes.empty() &&
                                 std::istringstream(std::string(line.substr(kExposure.size()))) >> exposure &&
                                 exposure != 1)
            header.notes.emplace_back("its exposure is not undone");
        isLast = line.empty();
    }
}

/// Each of the four bytes has its own runs across the row. A count above 128 repeats one value.
Status readSeparatedRow(Bytes& data, std::span<Rgbe> row) {
    constexpr size_t kRunFlag = 128;
    for (unsigned channel = 0; channel < 4; ++channel) {
        for (size_t x = 0; x < row.size();) {
            if (data.empty())
                return cutShort("its texels");
            const bool isRun = data[0] > kRunFlag;
            const size_t count = isRun ? data[0] - kRunFlag : data[0];
            const size_t bytes = 1 + (isRun ? 1 : count);
            if (bytes > data.size())
                return cutShort("its texels");
            if (count == 0 || count > row.size() - x)
                return unreadable("a run does not fit its row");
            for (size_t i = 0; i < count; ++i)
                row[x++][channel] = data[isRun ? 1 : 1 + i];
            data = data.subspan(bytes);
        }
    }
    return {};
}

/// Whole texels. Three mantissas of 1 repeat the texel before, and several such in a row give ever higher bytes of the
/// count.
Status readFlatRow(Bytes& data, std::span<Rgbe> row) {
    unsigned shift = 0;
    for (size_t x = 0; x < row.size();) {
        if (data.size() < sizeof(Rgbe))
            return cutShort("its texels");
        const auto texel = load<Rgbe>(data.data());
        data = data.subspan(sizeof(Rgbe));
        if (texel[0] != 1 || texel[1] != 1 || texel[2] != 1) {
            row[x++] = texel;
            shift = 0;
            continue;
        }
        const size_t count = size_t{texel[3]} << shift;
        if (x == 0 || shift > 8 || count > row.size() - x)
            return unreadable("a run does not fit its row");
        std::ranges::fill(row.subspan(x, count), row[x - 1]);
        x += count;
        shift += 8;
    }
    return {};
}

Status readRow(Bytes& data, std::span<Rgbe> row) {
    constexpr size_t kShortestSeparatedRow = 8;
    if (row.size() < kShortestSeparatedRow || data.size() < 4 || data[0] != 2 || data[1] != 2 || data[2] >= 128)
        return readFlatRow(data, row);
    if (size_t{data[2]} * 256 + data[3] != row.size())
        return unreadable("a row states another width than the header");
    data = data.subspan(4);
    return readSeparatedRow(data, row);
}

FloatTexel lightOf(Rgbe texel) {
    constexpr int kBias = 128 + 8;
    const float scale = texel[3] == 0 ? 0 : std::ldexp(1.0F, texel[3] - kBias);
    const auto value = [&](unsigned channel) { return static_cast<float>(texel[channel]) * scale; };
    return {value(kRed), value(kGreen), value(kBlue), 1};
}

} // namespace

Result<Source> readRadiance(Bytes file) {
    TRY_ASSIGN(auto header, readHeader(file));
    const Extent stored = header.stored;
    // A row may be a few bytes however long it is, so the rows are walked once before memory is taken for them all.
    std::vector<Rgbe> row(stored.width);
    FloatImage light;
    for (const bool keeps : {false, true}) {
        if (keeps)
            light = FloatImage(header.orientation.shown(stored));
        Bytes data = header.data;
        for (uint32_t index = 0; index < stored.height; ++index) {
            TRY(readRow(data, row));
            for (uint32_t column = 0; keeps && column < stored.width; ++column) {
                const auto [x, y] = header.orientation.place(column, index, stored);
                light.row(y)[x] = lightOf(row[column]);
            }
        }
    }
    return sourceOf(std::move(light), std::move(header.notes));
}

} // namespace texscope::images
