#include "core/text.h"
#include "support/fixtures.h"
#include "workspace/settings.h"
#include "workspace/workspace.h"

#include <QSemaphore>
#include <QSignalSpy>
#include <QTemporaryDir>
#include <QTest>
#include <QThread>

using namespace texscope;
using namespace texscope::test;

class WorkspaceTest : public QObject {
    Q_OBJECT

private slots:
    void jobsRunElsewhereAndDeliverHere() {
        JobQueue queue;
        QThread* worker = nullptr;
        QThread* receiver = nullptr;
        QSemaphore gate;
        queue.submit(
            "half",
            [&gate](Progress& progress) {
                progress.begin(2);
                progress.advance();
                gate.acquire();
                return QThread::currentThread();
            },
            [&](QThread* thread) {
                worker = thread;
                receiver = QThread::currentThread();
            });
        const bool sawProgress = QTest::qWaitFor([&] { return queue.activity().fraction == 0.5; });
        gate.release();
        QTRY_VERIFY(queue.isIdle());
        QVERIFY(sawProgress && worker != nullptr && worker != thread() && receiver == thread());
    }

    void aCancelledJobDeliversNothing() {
        JobQueue queue;
        QList<int> delivered;
        QSemaphore started;
        const auto note = [&](int number) { delivered << number; };
        queue.submit(
            "stale",
            [&started](Progress&) {
                started.release();
                return 1;
            },
            note);
        started.acquire();
        queue.cancelAll();
        queue.submit(
            "fresh", [](Progress&) { return 2; }, note);
        QTRY_VERIFY(queue.isIdle());
        QCOMPARE(delivered, QList{2});
    }

    void runningOutOfMemoryIsASignal() {
        JobQueue queue;
        const QSignalSpy spy(&queue, &JobQueue::ranOutOfMemory);
        queue.submit(
            "greedy", [](Progress&) -> int { throw std::bad_alloc(); }, [](int) {});
        QTRY_COMPARE(spy.count(), 1);
    }

    void theLastRequestWins() {
        Workspace workspace;
        const Target& bc7 = *findTarget("bc7");
        for (const QString& name : fixtureNames("*.ktx2"))
            workspace.open(fixturePath(name), {fixturePath("odd.png")});
        workspace.open(fixturePath("etc1s-video.basis"));
        workspace.targets().setChosen({&bc7});
        QTRY_VERIFY(workspace.file().document);
        for (const uint32_t frame : {1, 3, 0, 2})
            workspace.select(frame, 1);
        QTRY_VERIFY(!workspace.isBusy());
        QVERIFY(std::ranges::equal(workspace.targets().of(bc7).picture.value().shipped.blocks.bytes,
                                   blocksOf(fixture("etc1s-video.basis"), "bc7", 2, 1)));
        QVERIFY(!workspace.sourceFailure());
    }

    void onlyChosenTargetsKeepTheirBlocks() {
        Workspace workspace;
        workspace.open(fixturePath("uastc-odd.basis"));
        QTRY_VERIFY(!workspace.isBusy());
        const TargetResult& result = workspace.targets().of(*findTarget("bc1"));
        QVERIFY(result.figures.score && !result.picture);
        workspace.targets().setChosen(*result.figures.recipe.target, true);
        QTRY_VERIFY(result.picture);
    }

    void settingsOfVersionOneAreRead() {
        const QTemporaryDir folder;
        writeFile(folder.filePath("s.ini"), asBytes("[General]\nversion=1\n[recent]\nfiles=/a/one.ktx2, \"/b/two, "
                                                    "three.crn\"\n[tiles]\ntranscodable=etc1, unheard-of, bc7\n"));
        const Settings settings(folder.filePath("s.ini"));
        QCOMPARE(settings.recentFiles(), (QStringList{"/a/one.ktx2", "/b/two, three.crn"}));
        QCOMPARE(settings.chosenTargets(FileKind::Transcodable), (std::vector{findTarget("etc1"), findTarget("bc7")}));
        QCOMPARE(settings.chosenTargets(FileKind::Native), std::vector{findTarget("native")});
    }

    void settingsAreWrittenWithTheirVersion() {
        const QTemporaryDir folder;
        Settings settings(folder.filePath("s.ini"));
        for (int i = 0; i < 15; ++i)
            settings.addRecentFile(QString::number(i % 12));
        QCOMPARE(Settings(folder.filePath("s.ini")).recentFiles().join(' '), "2 1 0 11 10 9 8 7 6 5");
        QVERIFY(asText(readFile(folder.filePath("s.ini"))).find("version=1") != std::string_view::npos);
    }

    void aLaterReleasesSettingsAreLeftAlone() {
        const QTemporaryDir folder;
        const std::string_view later = "[General]\nversion=2\n";
        writeFile(folder.filePath("s.ini"), asBytes(later));
        Settings settings(folder.filePath("s.ini"));
        settings.addRecentFile("new");
        QCOMPARE(settings.recentFiles(), QStringList{"new"});
        QCOMPARE(asText(readFile(folder.filePath("s.ini"))), later);
    }
};

QTEST_GUILESS_MAIN(WorkspaceTest)
#include "workspace_test.moc"
