#pragma once

#include "diagnose/repair.h"

#include <QObject>

class QMenu;
class QWidget;

namespace texscope {

class Workspace;

/// The ways to get further with a file that does not open as it should: repair, and what its reader can be told.
class RepairActions : public QObject {
    Q_OBJECT

public:
    RepairActions(QWidget& window, Workspace& workspace, QMenu& menu);

    void askForCodebooks();

private:
    void addReadingOptions(QMenu& menu);
    void startRepair(Checksums checksums);
    void offer(const Result<Repair>& repair);
    void save(const std::shared_ptr<const Repair>& repair, const QString& path);

    QWidget& window_;
    Workspace& workspace_;
};

} // namespace texscope
