#pragma once

class QTabBar;

namespace texscope {

class TabList;

/// The bar that shows the list of tabs, and lets the user choose, move and close them. It keeps nothing of its own.
[[nodiscard]] QTabBar* makeTabBar(TabList& tabs);

} // namespace texscope
