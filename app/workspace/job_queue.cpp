#include "workspace/job_queue.h"

#include <new>

namespace texscope {

JobQueue::JobQueue() {
    // Each job spreads over all cores by itself.
    pool_.setMaxThreadCount(1);
}

JobQueue::~JobQueue() {
    for (const auto& job : jobs_)
        job->progress.cancel();
    pool_.waitForDone();
}

void JobQueue::start(const QString& label, std::function<Delivery(Progress&)> run) {
    const auto job = jobs_.emplace_back(std::make_shared<Job>());
    job->label = label;
    pool_.start([this, job, run = std::move(run)] {
        if (job->progress.isCancelled())
            return;
        job->hasStarted = true;
        Delivery deliver;
        try {
            deliver = run(job->progress);
        } catch (const std::bad_alloc&) {
            deliver = [this] { emit ranOutOfMemory(); };
        }
        QMetaObject::invokeMethod(
            this, [this, job, deliver] { finish(job, deliver); }, Qt::QueuedConnection);
    });
    if (jobs_.size() == 1)
        emit changed();
}

void JobQueue::finish(const std::shared_ptr<Job>& job, const Delivery& deliver) {
    if (job->progress.isCancelled())
        return;
    // Delivered first, so that the queue never looks idle between a job and those that it starts.
    deliver();
    jobs_.remove(job);
    if (jobs_.empty())
        emit changed();
}

void JobQueue::cancelAll() {
    // No signal: the caller is about to start what replaces them.
    for (const auto& job : jobs_)
        job->progress.cancel();
    jobs_.clear();
}

JobQueue::Activity JobQueue::activity() const {
    Activity activity;
    for (const auto& job : jobs_) {
        if (activity.label.isEmpty() || job->hasStarted)
            activity = {.label = job->label, .fraction = job->progress.fraction()};
    }
    return activity;
}

} // namespace texscope
