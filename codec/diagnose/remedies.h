#pragma once

#include "document/document.h"

/// What to do about a finding in one particular file. The table of findings knows only the code, so it never offers a
/// repair.
namespace texscope {

/// Whether the file has damage of a kind that `repair` undoes, and none that rules it out. Only running it shows
/// whether an inverted bit can be told from the others that the checksum allows.
[[nodiscard]] bool isWorthRepairing(const Document& document);

/// The table's remedy, after an offer of repair if that can correct this finding in this file.
[[nodiscard]] std::string remedyFor(const Document& document, const Finding& finding);

} // namespace texscope
