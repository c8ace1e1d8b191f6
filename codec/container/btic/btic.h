#pragma once

#include "document/document.h"
#include "payload/btic/header.h"

namespace texscope {

inline constexpr std::string_view kBticSignature = "\xFF\xFD";

/// One component of one layer, in one frame.
struct BticImage {
    btic::Header header;
    /// As `btic::DecodedImage` has them, with the bottom row first.
    ByteBuffer levels;
    std::string layer{};
    std::string component = "RGBA";
};

/// A P-frame has the same images as the I-frame before it.
struct BticFrame {
    FrameType type = FrameType::Still;
    std::vector<BticImage> images;
};

enum class BticDeflate : uint8_t { Nothing, Lumps, Wrapper };

/// Each header passes its check, and has just the bytes that it describes.
[[nodiscard]] ByteBuffer writeBtic(std::span<const BticFrame> frames, BticDeflate deflate = BticDeflate::Lumps);

} // namespace texscope
