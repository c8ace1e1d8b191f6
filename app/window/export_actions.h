#pragma once

#include "io/destination.h"
#include "io/table.h"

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
    ExportActions(Workspace& workspace, Viewport& viewport, const FileTabs& tabs, QMenu& menu);

private:
    using Writer = std::function<Status(const Destination&)>;

    /// Asks for a path, and only then calls `prepare`, whose writer runs in the background.
    void save(const QString& title, const QString& filter, const QString& proposal,
              const std::function<Writer()>& prepare);
    [[nodiscard]] Table formatsTable() const;
    [[nodiscard]] std::string report() const;

    Workspace& workspace_;
    Viewport& viewport_;
    const FileTabs& tabs_;
};

} // namespace texscope
