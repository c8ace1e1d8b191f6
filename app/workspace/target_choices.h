#pragma once

#include "quality/deployment.h"

#include <optional>
#include <vector>

namespace texscope {

/// Files of these kinds offer different targets, so each has its own choice of tiles.
enum class FileKind : uint8_t {
    Transcodable, ///< ETC1S and UASTC.
    Native,
    TranscodableAstc, ///< XUASTC and plain ASTC LDR.
    TranscodableBc7,
    TranscodableHdr,
};

/// All that the user has chosen about the targets of one texture.
struct TargetChoices {
    /// Those with tiles, in their order.
    std::vector<const Target*> chosen{};
    /// The kind of file that they were chosen for. Empty until a file has been read.
    std::optional<FileKind> chosenFor{};
    TranscodeOptions options{};
    /// Empty where the use is inferred.
    std::optional<Use> use{};
    /// Whether the tiles show what each kind of device gets, in place of the chosen targets.
    bool showsDevices = false;
};

} // namespace texscope
