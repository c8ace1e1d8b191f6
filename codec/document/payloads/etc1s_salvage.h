#pragma once

#include "document/payload.h"

namespace texscope {

/// One decoded ETC1S slice, whole or not. All its indices are inside the codebooks.
struct Etc1sFrame {
    std::shared_ptr<const etc1s::IndexPlane> plane;
    std::optional<Failure> fault{}; ///< Its own, or that of a frame that it is predicted from.
    size_t decodedBlocks = 0;       ///< Row by row. Those after them are lost.
    BlockState stateOfDecoded = BlockState::Intact;
};

/// Sets the state of each block. Lost colour becomes magenta, and lost alpha opaque. `alpha` may have no plane.
void fillInEtc1s(DecodedSurface& decoded, const Etc1sFrame& color, const Etc1sFrame& alpha);

} // namespace texscope
