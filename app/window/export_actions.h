#pragma once

#include "io/reports/table.h"
#include "workspace/write_queue.h"

#include <QObject>

class QMenu;

namespace texscope {

class FileTabs;
class Viewport;
class Workspace;

/// The ways to take what the window shows elsewhere: as an image, a report or a table.
class ExportActions : public QObject {
    Q_OBJECT

public:
    ExportActions(Workspace& workspace, Viewport& viewport, const FileTabs& tabs, WriteQueue& writes, QMenu& menu);

private:
    using Writer = WriteQueue::Writer;

    /// Asks for a path. `prepare` takes what is in view, and gives the writer of that.
    void save(const QString& title, const QString& filter, const QString& proposal,
              const std::function<Writer()>& prepare);
    [[nodiscard]] Table formatsTable() const;
    [[nodiscard]] std::string report() const;

    Workspace& workspace_;
    Viewport& viewport_;
    const FileTabs& tabs_;
    WriteQueue& writes_;
};

} // namespace texscope
