// A DDS file's length as the proof of one header field.
#include "diagnose/remedies.h"
#include "diagnose/repair.h"
#include "support/dds_file.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

/// BC1 at 64×64 with its seven levels.
constexpr size_t kChainBytes = 2744;

DdsFile flat() {
    return {.width = 64, .height = 64, .levels = 7, .dxgi = 71, .data = randomBytes(kChainBytes)};
}

DdsFile cube() {
    DdsFile file = flat();
    file.caps2 = 0xFE00;
    file.miscFlag = 4;
    file.data = randomBytes(6 * kChainBytes);
    return file;
}

DdsFile with(DdsFile file, uint32_t DdsFile::*field, uint32_t value) {
    file.*field = value;
    return file;
}

Result<Repair> tryRepair(const DdsFile& file) {
    Progress progress;
    return repair(file.read(), Checksums::Trust, progress);
}

/// Whether one step of repair gives the intact file back after one field is set to a wrong value.
bool isRestored(const DdsFile& intact, uint32_t DdsFile::*field, uint32_t wrong) {
    const Repair repaired = must(tryRepair(with(intact, field, wrong)));
    return repaired.bytes == intact.bytes() && repaired.steps.size() == 1;
}

} // namespace

class DdsRepairTest : public QObject {
    Q_OBJECT

private slots:
    void anIntactFileIsLeftAlone() {
        QVERIFY(must(tryRepair(flat())).steps.empty());
        QVERIFY(must(tryRepair(cube())).steps.empty());
    }

    void countsAreCorrected() {
        QVERIFY(isRestored(flat(), &DdsFile::arraySize, 0));
        QVERIFY(isRestored(flat(), &DdsFile::arraySize, 70000));
        QVERIFY(isRestored(flat(), &DdsFile::levels, 8));
        QVERIFY(isRestored(flat(), &DdsFile::levels, 1));
        QVERIFY(isRestored(cube(), &DdsFile::arraySize, 6));
        QCOMPARE(must(tryRepair(with(cube(), &DdsFile::arraySize, 6))).steps[0],
                 "changed arraySize from 6 to 1, which the file's length calls for");
    }

    void aRepairIsOfferedOnlyWhereItWouldSucceed() {
        QVERIFY(!isWorthRepairing(flat().read()));
        for (const DdsFile& file : {with(flat(), &DdsFile::arraySize, 0), with(flat(), &DdsFile::levels, 8),
                                    with(cube(), &DdsFile::arraySize, 6), with(cube(), &DdsFile::miscFlag, 0)}) {
            const Document document = file.read();
            QVERIFY(std::ranges::any_of(document.findings, [&](const Finding& finding) {
                return remedyFor(document, finding).starts_with("Repair corrects the one field");
            }));
        }
        DdsFile cut = flat();
        cut.data.resize(kChainBytes - 3);
        QVERIFY(!tryRepair(cut));
        QVERIFY(!isWorthRepairing(cut.read()));
    }

    void shapesAreCorrected() {
        QVERIFY(isRestored(cube(), &DdsFile::miscFlag, 0));
        QVERIFY(isRestored(flat(), &DdsFile::caps2, 0xFE00));
        QVERIFY(isRestored(flat(), &DdsFile::dimension, 0));
        QVERIFY(isRestored(with(cube(), &DdsFile::code, fourCc("DXT1")), &DdsFile::caps2, 0));
    }

    void sizesAreCorrected() {
        QVERIFY(isRestored(flat(), &DdsFile::size, 0));
        QVERIFY(isRestored(cube(), &DdsFile::width, 32));
        QVERIFY(isRestored(cube(), &DdsFile::height, 0));
        const DdsFile volume{.width = 5, .height = 3, .depth = 7, .dxgi = 61, .dimension = 4, .data = randomBytes(105)};
        QVERIFY(isRestored(volume, &DdsFile::depth, 4));
        QVERIFY(isRestored(volume, &DdsFile::width, 40000));
    }

    void twoCorrectionsThatFitAreListedUnlessThePitchDecides() {
        DdsFile file{.width = 8, .height = 8, .code = 32, .data = randomBytes(256)};
        QCOMPARE(tryRepair(with(file, &DdsFile::height, 16)).failure().message,
                 "no repair is certain: any one of these changes would make the header fit the file: dwWidth from 8 to "
                 "4, dwHeight from 16 to 8");
        file.flags |= 8;
        file.pitch = 32;
        QVERIFY(isRestored(file, &DdsFile::height, 16));
        QVERIFY(isRestored(file, &DdsFile::width, 16));
    }

    void aCutFileIsNotMadeToFit() {
        DdsFile file = flat();
        file.data.resize(kChainBytes - 3);
        QVERIFY(tryRepair(file).failure().message.find("cut short") != std::string::npos);

        // The linear size vouches for the height, although the file ends with a row.
        file = {.flags = 0x81007, .width = 8, .height = 8, .pitch = 256, .code = 32, .data = randomBytes(224)};
        QVERIFY(tryRepair(file).failure().message.find("cut short") != std::string::npos);
    }

    void paddingIsNotTakenForTexels() {
        const DdsFile intact{.width = 8, .height = 3, .code = 32, .data = randomBytes(96)};
        DdsFile padded = intact;
        padded.data.resize(128, 0);
        QCOMPARE(must(tryRepair(padded)).bytes, intact.bytes());

        padded = with(flat(), &DdsFile::arraySize, 0);
        padded.data.resize(kChainBytes + 5, 0);
        QCOMPARE(must(tryRepair(padded)).bytes, flat().bytes());
    }
};

QTEST_APPLESS_MAIN(DdsRepairTest)
#include "dds_repair_test.moc"
