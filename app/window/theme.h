#pragma once

#include "workspace/settings.h"

class QMenu;

namespace texscope {

/// Applies the remembered theme, and offers the others. Some desktops do not tell Qt theirs.
void addThemeChoice(Settings& settings, QMenu& menu);

} // namespace texscope
