#include "encode/codec.h"

#include "core/finding_code.h"

#include <fmt/format.h>

#include <algorithm>

namespace texscope {

bool Codec::holdsAlpha() const {
    if (kind != Kind::Crn)
        return blocks == nullptr || blocks->channels == 4;
    const ChannelLayout& layout = crn::findFormat(crnFormat)->layout;
    return !layout.mixesChannels() && layout.swizzle[kAlpha] < blocks->channels;
}

std::vector<std::string_view> Codec::extensions() const {
    std::vector<std::string_view> names;
    for (const ContainerKind container : containers)
        names.push_back(nameOf(container));
    return names;
}

Status checkOptions(const Codec& codec, const EncodeOptions& options) {
    if (options.container && std::ranges::count(codec.containers, *options.container) == 0)
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("{} is written only to .{}", codec.label, fmt::join(codec.extensions(), ", .")));
    if (codec.kind == Codec::Kind::Crn && options.bitstream == crn::Bitstream::Binomial &&
        crn::findFormat(codec.crnFormat)->isEtc())
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("{} exists only in Unity's bitstream", codec.label));
    return {};
}

Result<ByteBuffer> encode(const Codec& codec, const SourceTexture& source, EncodeOptions options, Progress& progress) {
    TRY(checkOptions(codec, options));
    options.container = options.container.value_or(codec.containers[0]);
    if (source.options.isNormalMap)
        options.error = ErrorKind::Linear;
    return guardMemory([&] { return codec.encode({codec, source, options, progress}); });
}

} // namespace texscope
