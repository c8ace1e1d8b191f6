#pragma once

#include "document/payload.h"
#include "document/reading/document_builder.h"

/// What stored ASTC blocks need beyond those of other formats, in whichever container they are.
namespace texscope {

/// If the document's native format is ASTC in the LDR profile, changes it to the profile that the file needs: HDR,
/// with the finding `astc-profile`, if its blocks are HDR, and otherwise sRGB if `isSrgb`. The document must
/// have all its slices.
void chooseAstcProfile(DocumentBuilder& builder, bool isSrgb);

/// The failure `astc-block`, if any of a slice's blocks decode to the error colour in the ASTC format `format`.
[[nodiscard]] std::optional<Failure> findIllegalAstcBlocks(const Document& document, uint32_t slice,
                                                           const BlockFormat& format, Bytes blocks);

/// Marks those blocks as lost. `states` has one for each of `blocks`.
void loseIllegalAstcBlocks(const BlockView& blocks, std::span<BlockState> states);

} // namespace texscope
