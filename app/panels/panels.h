#pragma once

#include <functional>

class QAction;
class QString;
class QWidget;

/// The contents of the docks. Each follows the workspace, which must outlive it.
namespace texscope {

class Workspace;

[[nodiscard]] QWidget* makeStructurePanel(Workspace& workspace);
[[nodiscard]] QWidget* makeFormatsPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeDeploymentPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeFindingsPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeSlicesPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeCodebooksPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeHuffmanPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeStatisticsPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeBytesPanel(Workspace& workspace);

[[nodiscard]] QWidget* makeBlockPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeErrorsPanel(Workspace& workspace);
[[nodiscard]] QWidget* makeEncodePanel(Workspace& workspace, QAction& save);
[[nodiscard]] QWidget* makeRatePanel(Workspace& workspace);
/// `show` is given the path of the file that the user picks.
[[nodiscard]] QWidget* makeFolderPanel(Workspace& workspace, const std::function<void(const QString&)>& show);

} // namespace texscope
