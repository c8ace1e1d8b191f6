#pragma once

#include "payload/crn/format.h"

namespace texscope {

/// What the user can tell a reader that the file does not.
struct ReadOptions {
    /// Also holds a KTX2 file to KHR_texture_basisu.
    bool checksGltf = false;
    /// In place of the one that is detected.
    std::optional<crn::Bitstream> crnBitstream{};
    /// The .basis file with the codebooks, for one that has none of its own.
    std::shared_ptr<const ByteBuffer> codebookFile{};
};

} // namespace texscope
