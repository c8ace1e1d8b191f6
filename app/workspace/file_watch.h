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

    /// Takes the files as they now are for unchanged.
    void watch(const QStringList& paths);
    /// Replaces all paths but the first, for which a change that has not been told yet is kept.
    void watchBeside(const QStringList& paths);

signals:
    void changed();

private:
    using Stamps = QList<std::tuple<qint64, QDateTime, QDateTime>>;

    [[nodiscard]] Stamps stamps() const;
    void poll();

    QStringList paths_;
    Stamps told_;
    Stamps seen_;
    QTimer timer_;
};

} // namespace texscope
