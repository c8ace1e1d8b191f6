#pragma once

class QAction;
class QMainWindow;
class QMenu;

namespace texscope {

class FolderScan;
class TabList;

/// Makes every panel, hands it its models, and docks it in its usual place. A panel comes to the front when it has
/// something to show for what the user has just done.
void addDocks(QMainWindow& window, TabList& tabs, const FolderScan& folder, QAction& saveEncoded, QMenu& menu);

} // namespace texscope
