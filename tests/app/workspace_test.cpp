#include "core/text.h"
#include "support/fixtures.h"
#include "workspace/settings.h"
#include "workspace/tab_list.h"

#include <QPointer>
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
        TabList tabs;
        const Target& bc7 = *findTarget("bc7");
        for (const QString& name : fixtureNames("*.ktx2"))
            tabs.open(fixturePath(name), {fixturePath("odd.png")});
        tabs.open(fixturePath("etc1s-video.basis"));
        OpenTexture& texture = tabs.current().texture();
        texture.targets().setChosen({&bc7});
        QTRY_VERIFY(texture.file().document());
        for (const uint32_t frame : {1, 3, 0, 2})
            texture.selection().select(frame, 1);
        QTRY_VERIFY(!texture.isBusy());
        QVERIFY(std::ranges::equal(texture.targets().of(bc7).picture.value().transcoded.blocks.bytes,
                                   blocksOf(fixture("etc1s-video.basis"), "bc7", 2, 1)));
        QVERIFY(!texture.sourceFailure());
    }

    void onlyChosenTargetsKeepTheirBlocks() {
        TabList tabs;
        tabs.open(fixturePath("uastc-odd.basis"));
        OpenTexture& texture = tabs.current().texture();
        QTRY_VERIFY(!texture.isBusy());
        const TargetResult& result = texture.targets().of(*findTarget("bc1"));
        QVERIFY(result.figures.score && !result.picture);
        texture.targets().setChosen(*result.figures.recipe.target, true);
        QTRY_VERIFY(result.picture);
    }

    void aHiddenTabFreesItsDocumentAndKeepsItsModel() {
        TabList tabs;
        tabs.open(fixturePath("etc1s-video.basis"));
        OpenTexture& video = tabs.current().texture();
        QTRY_VERIFY(!video.isBusy());
        video.selection().select(2, 1);
        const std::weak_ptr<const Document> document = video.file().document();
        tabs.open(fixturePath("uastc-odd.basis"));
        QVERIFY(&tabs.current().texture() != &video && !video.isBusy());
        QTRY_VERIFY(document.expired());

        tabs.show(0);
        QCOMPARE(&tabs.current().texture(), &video);
        QTRY_VERIFY(!video.isBusy());
        QCOMPARE(video.targets().surface()->image, 2U);
    }

    void aHandleHearsOnlyTheTextureInView() {
        TabList tabs;
        const Current<Selection> selection = tabs.currentModels().selection;
        int heard = 0;
        selection.on(&Selection::focusChanged, &tabs, [&] { ++heard; });
        tabs.open(fixturePath("etc1s-odd.basis"));
        Selection& hidden = *selection;
        tabs.open(fixturePath("uastc-odd.basis"));
        heard = 0;
        hidden.setFocus({});
        QCOMPARE(heard, 0);
        selection->setFocus({});
        QCOMPARE(heard, 1);
    }

    void eachTextureOfAFileHasItsOwnModelAndAllShareTheView() {
        TabList tabs;
        tabs.open(fixturePath("etc1s-odd.basis"));
        const CurrentModels models = tabs.currentModels();
        const auto showEntry = [&](const QString& name) {
            const auto read = TextureOrigin::wholeFile(fixturePath(name)).read;
            tabs.showTexture({.path = tabs.current().path(), .entry = name, .read = read});
            return QTest::qWaitFor([&] { return !models.texture->isBusy(); });
        };
        models.view->change([](texscope::Display& display) { display.channels = ChannelView::Green; });
        QVERIFY(showEntry("etc1s-video.basis"));
        models.selection->select(2, 0);
        QVERIFY(showEntry("uastc-array.ktx2"));
        QCOMPARE(models.file->document()->codec, "uastc");
        QCOMPARE(models.selection->image(), 0U);
        QVERIFY(showEntry("etc1s-video.basis"));
        QCOMPARE(models.targets->surface()->image, 2U);
        QCOMPARE(models.view->display().channels, ChannelView::Green);
        QCOMPARE(tabs.count(), 1);
    }

    void closingATabDoesNotWaitForItsJobs() {
        TabList tabs;
        tabs.open(fixturePath("etc1s-odd.basis"));
        QSemaphore started;
        QSemaphore gate;
        std::atomic<bool> wasCancelled = false;
        const auto readSlowly = [&](const ReadOptions&, Progress& progress) -> Result<Document> {
            started.release();
            // The limit ends the test if closing does wait.
            wasCancelled = gate.tryAcquire(1, 30'000) && progress.isCancelled();
            return cancelled();
        };
        tabs.showTexture({.path = tabs.current().path(), .entry = "slow", .read = readSlowly});
        const QPointer<OpenTexture> texture = &tabs.current().texture();
        started.acquire();
        tabs.close(0);
        gate.release();
        QVERIFY(texture);
        QTRY_VERIFY(!texture->occupiesThread());
        QVERIFY(wasCancelled);

        tabs.open(fixturePath("uastc-odd.basis"));
        tabs.close(0);
        QVERIFY(!texture);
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
