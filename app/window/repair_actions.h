#pragma once

#include "diagnose/repair.h"

#include <QObject>
#include <QStringList>

class QMenu;
class QWidget;

namespace texscope {

class FileTabs;
class Workspace;
class WriteQueue;

/// The ways to get further with a file that does not open as it should: repair, and what its reader can be told.
class RepairActions : public QObject {
    Q_OBJECT

public:
    RepairActions(QWidget& window, Workspace& workspace, FileTabs& tabs, WriteQueue& writes, QMenu& menu);

    void askForCodebooks();

private:
    /// The file that is repaired. Its tab may be gone by the time that a repair is found.
    struct Original {
        QString path;
        QStringList sourcePaths;
        QStringList inputs;
    };

    void addReadingOptions(QMenu& menu);
    void startRepair(Checksums checksums);
    void offer(const Original& original, const Result<Repair>& repair);
    void save(const Original& original, const std::shared_ptr<const Repair>& repair, const QString& path);

    QWidget& window_;
    Workspace& workspace_;
    FileTabs& tabs_;
    WriteQueue& writes_;
};

} // namespace texscope
