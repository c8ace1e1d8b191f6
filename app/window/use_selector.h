#pragma once

class QMenu;
class QToolBar;

namespace texscope {

class TargetResults;

/// The controls that switch the tiles between the chosen formats and the deployment for a use.
void addUseSelector(TargetResults& targets, QToolBar& toolBar, QMenu& menu);

} // namespace texscope
