// What `validate` and the other folder runs say of what they did not check.
#include "support/file_making.h"
#include "support/fixtures.h"
#include "support/program.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class CliValidateTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() {
        using namespace std::string_view_literals;
        writeFile(folder_.filePath("good.ktx2"), fixtureBytes("etc1s-badge.ktx2"));
        writeFile(folder_.filePath("newer.ktx2"), withUnknownScheme());
        writeFile(folder_.filePath("wall.bin"), asBytes("VTF\0\7\0\0\0"sv));
        writeFile(folder_.filePath("floor.ytd"), asBytes("RSC7"));
        writeFile(folder_.filePath("roof.ktx2.zst"), compressZstandard(fixtureBytes("etc1s-badge.ktx2"), 1));
        writeFile(folder_.filePath("README.md"), asBytes("Textures"));
        writeFile(folder_.filePath("source.png"), fixtureBytes("odd.png"));
    }

    void aFileThatIsNotDecodedIsNotCalledValid() {
        const Outcome text = run({"validate", folder_.filePath("newer.ktx2")});
        QCOMPARE(text.exitCode, 0);
        QVERIFY2(text.out.contains(": NOT FULLY CHECKED") && text.out.contains("Not checked: the texels, because"),
                 qPrintable(text.out));

        const QJsonObject json = run({"validate", folder_.filePath("newer.ktx2"), "--json"}).json();
        QCOMPARE(json["valid"], true);
        QCOMPARE(json["coverage"]["complete"], false);
        QCOMPARE(json["coverage"]["not_checked"][0]["code"], "codec");

        const QJsonObject good = run({"validate", folder_.filePath("good.ktx2"), "--json"}).json();
        QCOMPARE(good["coverage"]["complete"], true);
        QCOMPARE(good["coverage"]["slices_decoded"], 14);
        QCOMPARE(good["coverage"]["checksums"], 0);
    }

    void aTextureOfAnotherKindIsNeitherValidNorDamaged() {
        const Outcome outcome = run({"validate", folder_.filePath("wall.bin")});
        QCOMPARE(outcome.exitCode, 1);
        QVERIFY2(outcome.out.contains(": NOT CHECKED") && outcome.out.contains("VTF"), qPrintable(outcome.out));
    }

    void theSummaryCountsWhatWasLeftOut() {
        const Outcome outcome = run({"validate", folder_.path()});
        QCOMPARE(outcome.exitCode, 0);
        QVERIFY2(outcome.err.contains("1 of 2 files are valid; 1 showed no error but could not be fully checked; "
                                      "skipped 3 more files"),
                 qPrintable(outcome.err));
    }

    void everyFolderRunNamesTheTexturesThatItSkips() {
        for (const QStringList& words : QList<QStringList>{{"validate"}, {"compare", "--targets", "bc1"}, {"deploy"}}) {
            const QString told = run(words + QStringList{folder_.path()}).err;
            QVERIFY2(told.contains("wall.bin: skipped: a Valve texture") && told.contains("floor.ytd: skipped") &&
                         told.contains("roof.ktx2.zst: skipped"),
                     qPrintable(told));
            QVERIFY(!told.contains("README") && !told.contains("source.png"));
        }
    }

    void aFolderRunTakesTheNewerContainers() {
        const QTemporaryDir folder;
        const ByteBuffer pkm =
            FileMaker(std::endian::big).add("PKM 10").numbers({0, 4, 4, 4, 4}, 2).number(0, 8).bytes();
        writeFile(folder.filePath("by-content"), pkm);
        writeFile(folder.filePath("locked.pvr.ccz"), asBytes("CCZp and what its key made"));
        const Outcome outcome = run({"validate", folder.path(), "--json"});
        QCOMPARE(outcome.json(0)["valid"], true);
        QCOMPARE(outcome.json(1).value("findings")[0]["code"], "encrypted");
    }
};

QTEST_GUILESS_MAIN(CliValidateTest)
#include "cli_validate_test.moc"
