#pragma once

#include "io/reports/table.h"
#include "workspace/current.h"
#include "workspace/write_queue.h"

#include <QObject>

class QMenu;

namespace texscope {

class FolderScan;
class TabList;
class Viewport;

/// The commands that copy or save what the window shows: as an image, a report or a table.
class ExportActions : public QObject {
    Q_OBJECT

public:
    ExportActions(const TabList& tabs, const FolderScan& folder, Viewport& viewport, WriteQueue& writes, QMenu& menu);

private:
    using Writer = WriteQueue::Writer;

    /// Asks for a path. `prepare` takes what is in view, and gives the writer of that.
    void save(const QString& title, const QString& filter, const QString& proposal,
              const std::function<Writer()>& prepare);
    void addTextureExports(QMenu& menu);
    void addFolderExport(const FolderScan& folder, QMenu& menu);
    [[nodiscard]] Table formatsTable() const;
    [[nodiscard]] std::string report() const;

    Current<OpenTexture> texture_;
    Viewport& viewport_;
    const TabList& tabs_;
    WriteQueue& writes_;
};

} // namespace texscope
