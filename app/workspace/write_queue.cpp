#include "workspace/write_queue.h"

#include "io/text/wording.h"

#include <new>

namespace texscope {

WriteQueue::WriteQueue() {
    pool_.setMaxThreadCount(1);
}

WriteQueue::~WriteQueue() {
    pool_.waitForDone();
}

void WriteQueue::write(const Destination& destination, Writer writer, std::function<void()> onWritten) {
    const auto work = [destination, writer = std::move(writer)](Progress& progress) -> Status {
        // A path that will be refused should not cost a long encode first.
        TRY(destination.check());
        return writer(destination, progress);
    };
    const auto end = [this, path = destination.path, onWritten = std::move(onWritten)](const Status& status,
                                                                                       bool wasStopped) {
        if (!status && wasStopped)
            return emit stopped(path);
        if (!status)
            return emit failed(path, status.failure());
        emit written(path);
        if (onWritten)
            onWritten();
    };
    start(tr("Saving %1").arg(displayName(destination.path)), work, end);
}

void WriteQueue::start(const QString& label, std::function<Status(Progress&)> work, Ending end) {
    const auto task = tasks_.emplace_back(std::make_shared<Task>());
    task->label = label;
    pool_.start([this, task, work = std::move(work), end = std::move(end)] {
        Status status = cancelled();
        try {
            if (!task->progress.isCancelled())
                status = work(task->progress);
        } catch (const std::bad_alloc&) {
            status = outOfMemory();
        }
        const auto finish = [this, task, status, end] {
            end(status, task->progress.isCancelled());
            tasks_.remove(task);
            emit changed();
        };
        QMetaObject::invokeMethod(this, finish, Qt::QueuedConnection);
    });
    emit changed();
}

void WriteQueue::stopAll() {
    for (const auto& task : tasks_)
        task->progress.cancel();
}

QString WriteQueue::label() const {
    return tasks_.empty() ? QString() : tasks_.front()->label;
}

double WriteQueue::fraction() const {
    return tasks_.empty() ? 0 : tasks_.front()->progress.fraction();
}

} // namespace texscope
