#pragma once

#include <QDateTime>
#include <QStringList>
#include <QTimer>

namespace texscope {

/// Tells when files have changed and come to rest. It polls, because notifications lose a file that is replaced, and
/// network drives send none.
class FileWatch : public QObject {
    Q_OBJECT

public:
    FileWatch();

    /// Changes count from the present state of these files. Without any, it stops polling.
    void watch(const QStringList& paths);
    /// Replaces all paths but the first, for which a change that has not been reported yet is kept.
    void setSideFiles(const QStringList& paths);

signals:
    void changed();

private:
    struct Stamp {
        qint64 size = -1; ///< -1 for a missing file.
        QDateTime modified;
        QDateTime metadataChanged;

        bool operator==(const Stamp&) const = default;
    };

    [[nodiscard]] std::vector<Stamp> readStamps() const;
    void poll();

    QStringList paths_;
    std::vector<Stamp> lastReported_;
    std::vector<Stamp> lastPolled_;
    QTimer timer_;
};

} // namespace texscope
