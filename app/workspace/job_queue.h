#pragma once

#include "core/progress.h"

#include <QObject>
#include <QThreadPool>

#include <functional>
#include <list>
#include <memory>

namespace texscope {

/// Runs jobs one after another off the GUI thread, and hands their results back on it.
///
/// It is for work that matters only while its result is wanted on the screen. A model has one queue for each thing that
/// a new request replaces, and cancels that queue before it submits. The result of a cancelled job is dropped, so
/// `done` never sees a model that has moved on. What the user asks to be saved goes to the `WriteQueue` instead.
class JobQueue : public QObject {
    Q_OBJECT

public:
    JobQueue();
    /// Cancels the jobs, and waits for the one that is running.
    ~JobQueue() override;

    /// `work(progress)` must touch only what it has captured by value. `done` is given what it returns.
    template <class Work, class Done>
    void submit(const QString& label, Work work, Done done) {
        start(label, [work = std::move(work), done = std::move(done)](Progress& progress) -> Delivery {
            // Shared, because a std::function must be copyable, and a result may be large.
            const auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return [result, done] { done(std::move(*result)); };
        });
    }

    void cancelAll();
    [[nodiscard]] bool isIdle() const { return jobs_.empty(); }
    /// A cancelled job leaves the queue idle at once, but keeps the thread until it notices.
    [[nodiscard]] bool occupiesThread() const { return pool_.activeThreadCount() > 0; }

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
