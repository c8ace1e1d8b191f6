// One pool of worker threads, which lives as long as the program.
//
// A caller posts its work as a job, and then does that work itself. An idle worker joins the oldest job that still has
// room. When the caller runs out of items it withdraws the job, and waits only for the workers that did join. So no job
// depends on a worker being free: a loop inside another loop cannot deadlock, and it gets exactly the cores that are
// idle. For the same reason, a system that refuses to start a thread costs only speed, where oneTBB would throw.

#include "core/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace texscope {
namespace {

std::atomic<unsigned> threadLimit = 0;

struct Job {
    const std::function<void()>& work;
    unsigned vacancies = 0; ///< How many more workers may join.
    unsigned workersInside = 0;
    std::condition_variable workerLeft;
};

class Pool {
public:
    void run(unsigned mostWorkers, const std::function<void()>& work) {
        Job job{.work = work, .vacancies = mostWorkers};
        post(job);
        work();
        withdraw(job);
    }

private:
    /// The caller is one of the threads that the limit counts.
    static unsigned workerLimit() { return threadCount() - 1; }

    void post(Job& job) {
        const std::lock_guard lock(mutex_);
        jobs_.push_back(&job);
        startWorkers(std::min(busyWorkers_ + job.vacancies, workerLimit()));
        for (unsigned worker = 0; worker < job.vacancies; ++worker)
            jobPosted_.notify_one();
    }

    void withdraw(Job& job) {
        std::unique_lock lock(mutex_);
        std::erase(jobs_, &job);
        job.workerLeft.wait(lock, [&] { return job.workersInside == 0; });
    }

    void startWorkers(unsigned wanted) {
        try {
            for (; startedWorkers_ < wanted; ++startedWorkers_)
                std::thread(&Pool::serve, this).detach();
        } catch (const std::exception&) {
            return; // The threads that exist share the work, and the next job tries again.
        }
    }

    void serve() {
        std::unique_lock lock(mutex_);
        while (true) {
            jobPosted_.wait(lock, [&] { return !jobs_.empty() && busyWorkers_ < workerLimit(); });
            Job& job = *jobs_.front();
            if (--job.vacancies == 0)
                std::erase(jobs_, &job);
            ++job.workersInside;
            ++busyWorkers_;

            lock.unlock();
            job.work();
            lock.lock();

            // The work returned because its supply is empty, so another worker would find nothing there.
            std::erase(jobs_, &job);
            --busyWorkers_;
            --job.workersInside;
            job.workerLeft.notify_one();
        }
    }

    std::mutex mutex_; ///< Guards the members below, and the counts in each job.
    std::condition_variable jobPosted_;
    std::vector<Job*> jobs_; ///< Those that a worker may still join, oldest first.
    unsigned startedWorkers_ = 0;
    unsigned busyWorkers_ = 0;
};

} // namespace

void setThreadLimit(unsigned threads) {
    threadLimit = threads;
}

unsigned threadCount() {
    static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
    const unsigned limit = threadLimit;
    return limit != 0 ? limit : cores;
}

void shareWork(unsigned mostWorkers, const std::function<void()>& work) {
    mostWorkers = std::min(mostWorkers, threadCount() - 1);
    if (mostWorkers == 0) {
        work();
        return;
    }
    // Never destroyed, because another thread may still be inside a job while the program exits.
    static Pool& pool = *new Pool;
    pool.run(mostWorkers, work);
}

} // namespace texscope
