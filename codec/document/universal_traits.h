#pragma once

#include <cstdint>

namespace texscope {

/// The codecs of Basis Universal whose slices stand for the blocks of one GPU format.
enum class UniversalCodec : uint8_t { None, Xuastc, AstcLdr, Xubc7, UastcHdr4x4, AstcHdr6x6, UastcHdr6x6 };

/// What Basis Universal's transcoder goes by when it turns such blocks into another format.
struct UniversalTraits {
    UniversalCodec codec = UniversalCodec::None; ///< `None` for a file that it does not transcode, such as CRN or DDS.
    bool hasAlpha = false;
    bool isDeblockedByDefault = false; ///< See docs/deblocking.md.
    bool isInBasisFile = false;
};

} // namespace texscope
