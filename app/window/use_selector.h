#pragma once

#include "workspace/current.h"

class QMenu;
class QToolBar;

namespace texscope {

/// The controls that switch the tiles between the chosen formats and the deployment for a use.
void addUseSelector(const Current<TargetResults>& targets, QToolBar& toolBar, QMenu& menu);

} // namespace texscope
