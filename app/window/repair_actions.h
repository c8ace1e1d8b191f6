#pragma once

#include "diagnose/repair.h"
#include "workspace/current.h"

#include <QObject>
#include <QStringList>

class QMenu;
class QWidget;

namespace texscope {

class TabList;
class WriteQueue;

/// The commands for a file that does not open as it should: repair, and the options of its reader.
class RepairActions : public QObject {
    Q_OBJECT

public:
    RepairActions(QWidget& window, TabList& tabs, WriteQueue& writes, QMenu& menu);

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
    TabList& tabs_;
    Current<OpenTexture> texture_;
    WriteQueue& writes_;
};

} // namespace texscope
