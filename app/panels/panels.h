#pragma once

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

} // namespace texscope
