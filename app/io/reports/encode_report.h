#pragma once

#include "encode/trial.h"

namespace texscope {

struct Source;

/// Only an image of eight bits a channel can be encoded.
Status checkEncodable(const Source& source);
/// "61.2 KiB · 1.27 bits/texel", with the size after Zstandard where there is one.
[[nodiscard]] std::string describeSize(const Trial& trial);
/// The same after the codec and its quality, and with the PSNR.
[[nodiscard]] std::string describeTrial(const Codec& codec, const Trial& trial);
/// Empty unless the source has alpha that the codec leaves out, or the codec holds nothing but alpha that it lacks.
[[nodiscard]] std::string describeLostAlpha(const Codec& codec, const SourceTexture& source);

} // namespace texscope
