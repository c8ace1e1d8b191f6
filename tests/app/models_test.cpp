#include "container/open.h"
#include "panels/codebook_model.h"
#include "panels/formats_model.h"
#include "panels/structure_model.h"
#include "support/fixtures.h"
#include "workspace/tab_list.h"

#include <QAbstractItemModelTester>
#include <QImage>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

Inspection inspect(const ByteBuffer& bytes) {
    auto document = std::make_shared<const Document>(readDocument(bytes));
    return {document, std::make_shared<const Analysis>(analysisOf(*document))};
}

std::vector<Inspection> variedFiles() {
    std::vector<Inspection> files;
    for (const char* name : {"etc1s-odd.basis", "uastc-cube.ktx2", "etc1s-array.ktx2", "unity-dxt5.crn", "odd.png"}) {
        ByteBuffer bytes = fixtureBytes(name);
        files.push_back(inspect(bytes));
        bytes.resize(120);
        files.push_back(inspect(bytes));
    }
    return files;
}

QStringList rowTexts(const QAbstractItemModel& model, int row, const QModelIndex& parent = {}) {
    QStringList texts;
    for (int column = 0; column < model.columnCount(parent); ++column)
        texts << model.index(row, column, parent).data().toString();
    return texts;
}

} // namespace

class ModelsTest : public QObject {
    Q_OBJECT

private slots:
    void structure() {
        StructureModel model;
        const QAbstractItemModelTester tester(&model);
        for (const Inspection& file : variedFiles())
            model.setDocument(file.document);
        model.setDocument(inspect(fixtureBytes("unity-dxt5.crn")).document);
        QCOMPARE(rowTexts(model, 9, model.index(0, 0)), (QStringList{"format", "2", "DXT5", "18"}));
        model.setDocument(nullptr);
        QCOMPARE(model.rowCount(), 0);
    }

    void aLongTableComesInGroups() {
        Document document;
        Field& table = document.structure.emplace_back();
        table.recordCount = 1'000'000;
        int reads = 0;
        table.readRecord = [&](size_t index) {
            ++reads;
            return Field{.name = std::to_string(index), .range = {index, 1}};
        };
        StructureModel model;
        model.setDocument(std::make_shared<const Document>(document));
        const QModelIndex last = model.index(488, 0, model.index(0, 0));
        QCOMPARE(last.data().toString(), "999,424 to 999,999");
        QCOMPARE(model.index(575, 0, last).data().toString(), "999999");
        QVERIFY(reads < 10);
    }

    void tooltipsShowMarkupAsText() {
        Document document;
        document.structure.push_back({.name = "<img src=x>"});
        StructureModel model;
        model.setDocument(std::make_shared<const Document>(document));
        QVERIFY(model.index(0, 0).data(Qt::ToolTipRole).toString().contains("&lt;img src=x&gt;"));
    }

    void tables() {
        for (const auto make :
             {findingsTable, slicesTable, byteSharesTable, codebooksTable, huffmanTable, uastcModesTable}) {
            TableModel model;
            const QAbstractItemModelTester tester(&model);
            int rows = 0;
            for (const Inspection& file : variedFiles()) {
                model.setTable(make({file.document, nullptr}));
                model.setTable(make(file));
                for (int row = 0; row < model.rowCount(); ++row)
                    QCOMPARE(make(file).row(row).size(), static_cast<size_t>(model.columnCount()));
                rows += model.rowCount();
            }
            QVERIFY(rows > 0);
        }
        TableModel slices;
        slices.setTable(slicesTable(inspect(fixtureBytes("etc1s-video.ktx2"))));
        QCOMPARE(rowTexts(slices, 3).mid(0, 6), (QStringList{"3", "frame 1", "0", "32×24", "48", "alpha, P-frame"}));
    }

    void codebooks() {
        CodebookModel model;
        const QAbstractItemModelTester tester(&model);
        for (const Inspection& file : variedFiles()) {
            for (size_t number = 0; number < 5; ++number)
                model.setCodebook(file, number);
        }
        const Inspection file = inspect(fixtureBytes("etc1s-odd.basis"));
        model.setCodebook(file, 0);
        QCOMPARE(model.rowCount(), static_cast<int>(file.document->endpointCount.value()));
        const Rgba brightest = file.statistics().codebooks[0].endpoints[5].shades[3];
        QCOMPARE(model.index(5).data(CodebookModel::kPictureRole).value<QImage>().pixel(3, 0),
                 qRgb(brightest[0], brightest[1], brightest[2]));
        model.setCodebook(file, 1);
        QCOMPARE(model.index(5).data(CodebookModel::kPictureRole).value<QImage>().size(), QSize(4, 4));
        QCOMPARE(model.index(5).data(CodebookModel::kUsesRole).toULongLong(), file.statistics().codebooks[1].uses[5]);
    }

    void formats() {
        TabList tabs;
        const Current<TargetResults> targets = tabs.currentModels().targets;
        FormatsModel model(targets);
        const QAbstractItemModelTester tester(&model);
        targets.follow({&TargetResults::changed}, &model, [&] { model.setTable(model.currentTable()); });
        tabs.open(fixturePath("etc1s-badge.basis"));
        QTRY_VERIFY(!tabs.current().texture().isBusy());
        QCOMPARE(rowTexts(model, 0).mid(0, 4), (QStringList{"RGBA32", "∞", "", "21.3 KiB"}));
        QVERIFY(model.setData(model.index(2, 0), Qt::Checked, Qt::CheckStateRole));
        QCOMPARE(targets->chosen(), std::vector{&allTargets()[2]});
        QCOMPARE(model.index(2, 0).data(Qt::CheckStateRole).toInt(), Qt::Checked);
    }
};

QTEST_MAIN(ModelsTest)
#include "models_test.moc"
