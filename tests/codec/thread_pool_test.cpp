#include "core/parallel.h"

#include <QTest>

#include <latch>
#include <mutex>
#include <set>
#include <thread>

using namespace texscope;

namespace {

/// Unlike a thread's id, which the system hands out again, this differs for every thread that ever asks.
unsigned serialOfThisThread() {
    static std::atomic<unsigned> threadsSeen = 0;
    thread_local const unsigned serial = ++threadsSeen;
    return serial;
}

/// The threads of one loop whose strips all wait for each other, so that each must be on a thread of its own.
std::set<unsigned> threadsOfMeeting(uint32_t strips) {
    std::latch allArrived(strips);
    std::mutex mutex;
    std::set<unsigned> threads;
    Progress progress;
    const Status status = forEachStrip(strips, 1, progress, [&](RowRange) {
        allArrived.arrive_and_wait();
        const std::lock_guard lock(mutex);
        threads.insert(serialOfThisThread());
    });
    return status ? threads : std::set<unsigned>();
}

/// Counts the cells of a square with one loop inside another.
uint32_t countCells(uint32_t side) {
    std::atomic<uint32_t> cells = 0;
    Progress outer;
    const Status status = forEachStrip(side, 1, outer, [&](RowRange) {
        Progress inner;
        if (!forEachStrip(side, 1, inner, [&](RowRange) { ++cells; }))
            outer.cancel();
    });
    return status ? cells.load() : 0;
}

} // namespace

class ThreadPoolTest : public QObject {
    Q_OBJECT

private slots:
    void cleanup() { setThreadLimit(0); }

    void laterLoopsRunOnTheThreadsOfTheFirst() {
        setThreadLimit(4);
        const std::set<unsigned> first = threadsOfMeeting(4);
        QCOMPARE(first.size(), 4U);
        for (int loop = 0; loop < 50; ++loop)
            QCOMPARE(threadsOfMeeting(4), first);
    }

    void aLoweredLimitLeavesWorkersIdle() {
        setThreadLimit(4);
        QCOMPARE(threadsOfMeeting(4).size(), 4U);
        setThreadLimit(2);
        std::mutex mutex;
        std::set<unsigned> threads;
        Progress progress;
        QVERIFY(forEachStrip(2000, 1, progress, [&](RowRange) {
            std::this_thread::yield();
            const std::lock_guard lock(mutex);
            threads.insert(serialOfThisThread());
        }));
        QVERIFY(threads.size() <= 2);
    }

    void loopsInsideLoopsFromSeveralCallersAllEnd() {
        constexpr uint32_t kSide = 60;
        setThreadLimit(3);
        std::array<uint32_t, 4> counts{};
        std::vector<std::thread> callers;
        callers.reserve(counts.size());
        for (uint32_t& count : counts)
            callers.emplace_back([&count] { count = countCells(kSide); });
        for (std::thread& caller : callers)
            caller.join();
        for (const uint32_t count : counts)
            QCOMPARE(count, kSide * kSide);
    }

    void aLoopOfNoRowsCallsNothing() {
        Progress progress;
        int calls = 0;
        QVERIFY(forEachStrip(0, 8, progress, [&](RowRange) { ++calls; }));
        QCOMPARE(calls, 0);
    }
};

QTEST_APPLESS_MAIN(ThreadPoolTest)
#include "thread_pool_test.moc"
