#pragma once

#include "core/progress.h"
#include "io/files/destination.h"

#include <QObject>
#include <QThreadPool>

#include <functional>
#include <list>
#include <memory>

namespace texscope {

/// The owner of everything that the user has asked to be written. It belongs to the window and to no tab.
///
/// A write carries its own copy of all that it needs, so closing its tab, or anything else that happens to the tab,
/// has no effect on it. Closing the window waits for it: see `CloseGuard`.
///
/// Unlike a `JobQueue`, it never drops work: a write runs to its end unless the user stops it, and a signal reports
/// each outcome. Writes run in the order in which they were asked for, so the later of two to one path wins.
class WriteQueue : public QObject {
    Q_OBJECT

public:
    /// It runs on another thread, perhaps after its tab has closed, so it must own all that it writes.
    using Writer = std::function<Status(const Destination&, Progress&)>;

    WriteQueue();
    /// Waits for every write.
    ~WriteQueue() override;

    /// `onWritten` is called once the file is in place.
    void write(const Destination& destination, Writer writer, std::function<void()> onWritten = {});

    /// For work that must come before the user can be asked where to write, such as the search for a repair of the
    /// file at `path`. Like a `Writer`, `work` must own all that it uses. `ask` is given its result.
    template <class Value>
    void prepare(const QString& label, const QString& path, const std::function<Result<Value>(Progress&)>& work,
                 const std::function<void(const Result<Value>&)>& ask) {
        // It keeps this value if the work throws for want of memory.
        const auto result = std::make_shared<Result<Value>>(outOfMemory());
        start(
            label,
            [result, work](Progress& progress) {
                *result = work(progress);
                return Status();
            },
            [this, path, result, ask](const Status& /*status*/, bool wasStopped) {
                if (wasStopped)
                    return emit stopped(path);
                emit aboutToAsk();
                ask(*result);
            });
    }

    /// Only for the user's own command. A file that is already being put in place is still finished.
    void stopAll();

    /// How many have not reported their outcome yet.
    [[nodiscard]] size_t pending() const { return tasks_.size(); }
    [[nodiscard]] bool isIdle() const { return tasks_.empty(); }
    /// Of the one that is running.
    [[nodiscard]] QString label() const;
    [[nodiscard]] double fraction() const;

signals:
    /// `pending` changed. It comes after the outcome.
    void changed();
    void written(const QString& path);
    void failed(const QString& path, const texscope::Failure& failure);
    void stopped(const QString& path);
    /// A preparation has ended, and needs an answer from the user.
    void aboutToAsk();

private:
    using Ending = std::function<void(const Status&, bool wasStopped)>;
    struct Task {
        QString label;
        Progress progress;
    };

    void start(const QString& label, std::function<Status(Progress&)> work, Ending end);

    std::list<std::shared_ptr<Task>> tasks_;
    QThreadPool pool_;
};

} // namespace texscope
