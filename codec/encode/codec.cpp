#include "encode/codec.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <sstream>

namespace texscope {

bool Codec::holdsAlpha() const {
    if (kind != Kind::Crn)
        return blocks == nullptr || blocks->channels == 4;
    const ChannelLayout& layout = crn::findFormat(crnFormat)->layout;
    return !layout.mixesChannels() && layout.swizzle[kAlpha] < blocks->channels;
}

std::vector<std::string> Codec::containerList() const {
    std::istringstream words{std::string(containers)};
    return {std::istream_iterator<std::string>(words), {}};
}

float EncodeOptions::bitPrice(float atWorst, float atBest) const {
    return atWorst * std::pow(atBest / atWorst, static_cast<float>(quality) / kBestQuality);
}

Status checkOptions(const Codec& codec, const EncodeOptions& options) {
    const std::vector<std::string> containers = codec.containerList();
    if (!options.container.empty() && std::ranges::count(containers, options.container) == 0)
        return unsupported("container-cannot-hold",
                           fmt::format("{} is written only to .{}", codec.label, fmt::join(containers, ", .")));
    if (codec.kind == Codec::Kind::Crn && options.bitstream == crn::Bitstream::Binomial &&
        crn::findFormat(codec.crnFormat)->isEtc())
        return unsupported("container-cannot-hold", fmt::format("{} exists only in Unity's bitstream", codec.label));
    return {};
}

Result<ByteBuffer> encode(const Codec& codec, const SourceTexture& source, EncodeOptions options, Progress& progress) {
    if (const Status status = checkOptions(codec, options); !status)
        return status.failure();
    options.container = options.container.empty() ? codec.containerList()[0] : options.container;
    options.error = source.options.isNormalMap ? ErrorKind::Linear : options.error;
    return guardMemory([&] { return codec.encode({codec, source, options, progress}); });
}

} // namespace texscope
