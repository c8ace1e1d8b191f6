#pragma once

#include "payload/crn/format.h"

#include <string>

namespace texscope {

/// What the user can tell a reader that the file does not.
struct ReadOptions {
    /// Also holds a KTX2 file to KHR_texture_basisu.
    bool checksGltf = false;
    /// In place of the one that is detected.
    std::optional<crn::Bitstream> crnBitstream{};
    /// The .basis file with the codebooks, for one that has none of its own.
    std::shared_ptr<const ByteBuffer> codebookFile{};
    /// Where a glTF model's other files are, in UTF-8. `openDocument` sets it.
    std::optional<std::string> folder{};
};

} // namespace texscope
