#pragma once

#include "workspace/current.h"

class QMenu;

namespace texscope {

class Settings;

/// Decides which formats get tiles when a file opens, offers them in a menu, and remembers the user's changes.
void addTileChoice(const Current<DocumentModel>& file, const Current<TargetResults>& targets, Settings& settings,
                   QMenu& menu);

} // namespace texscope
