#pragma once

#include "workspace/current.h"

class QAction;
class QWidget;

/// The contents of the docks. Each is given the models that it shows or changes, and can reach no other.
namespace texscope {

class FolderScan;

// What the file holds.
[[nodiscard]] QWidget* makeStructurePanel(const Current<DocumentModel>& file, const Current<Selection>& selection);
[[nodiscard]] QWidget* makeFindingsPanel(const Current<DocumentModel>& file, const Current<Selection>& selection);
[[nodiscard]] QWidget* makeSlicesPanel(const Current<DocumentModel>& file, const Current<Selection>& selection);
[[nodiscard]] QWidget* makeCodebooksPanel(const Current<DocumentModel>& file, const Current<Selection>& selection);
[[nodiscard]] QWidget* makeBytesPanel(const Current<DocumentModel>& file, const Current<Selection>& selection);
[[nodiscard]] QWidget* makeHuffmanPanel(const Current<DocumentModel>& file);
[[nodiscard]] QWidget* makeStatisticsPanel(const Current<DocumentModel>& file);

// What the selected surface becomes on a GPU.
[[nodiscard]] QWidget* makeFormatsPanel(const Current<TargetResults>& targets);
[[nodiscard]] QWidget* makeDeploymentPanel(const Current<TargetResults>& targets);
[[nodiscard]] QWidget* makeErrorsPanel(const Current<TargetResults>& targets);
[[nodiscard]] QWidget* makeBlockPanel(const Current<BlockInspector>& inspector, const Current<TargetResults>& targets,
                                      const Current<Selection>& selection, const Current<ViewState>& view);

// For a plain image.
[[nodiscard]] QWidget* makeEncodePanel(const Current<Encodings>& encodings, QAction& save);
[[nodiscard]] QWidget* makeRatePanel(const Current<Encodings>& encodings);

/// `show` is given the path of the file that the user picks.
[[nodiscard]] QWidget* makeFolderPanel(const FolderScan& scan, const std::function<void(const QString&)>& show);

} // namespace texscope
