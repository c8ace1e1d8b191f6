#pragma once

#include "core/progress.h"

#include <QObject>
#include <QThreadPool>

#include <functional>
#include <list>
#include <memory>

namespace texscope {

/// Runs jobs one after another off the GUI thread, and hands their results back on it. The result of a cancelled job
/// is dropped.
class JobQueue : public QObject {
    Q_OBJECT

public:
    JobQueue();
    ~JobQueue() override;

    /// `work(progress)` must touch only what it has captured by value. `done` is given what it returns.
    template <class Work, class Done>
    void submit(const QString& label, Work work, Done done) {
        start(label, [work = std::move(work), done = std::move(done)](Progress& progress) -> Delivery {
            return [result = std::make_shared<decltype(work(progress))>(work(progress)), done] {
                done(std::move(*result));
            };
        });
    }

    void cancelAll();
    [[nodiscard]] bool isIdle() const { return jobs_.empty(); }

    struct Activity {
        QString label;
        double fraction = 0;
    };
    /// Of the job that is running, or is next.
    [[nodiscard]] Activity activity() const;

signals:
    /// The queue became busy or idle.
    void changed();
    /// A job ended without a result.
    void ranOutOfMemory();

private:
    using Delivery = std::function<void()>;
    struct Job {
        QString label;
        Progress progress;
        std::atomic<bool> hasStarted = false;
    };

    void start(const QString& label, std::function<Delivery(Progress&)> run);
    void finish(const std::shared_ptr<Job>& job, const Delivery& deliver);

    std::list<std::shared_ptr<Job>> jobs_;
    QThreadPool pool_;
};

} // namespace texscope
