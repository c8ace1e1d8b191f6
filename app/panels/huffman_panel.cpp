#include "panels/panels.h"

#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/histogram.h"
#include "panels/table_view.h"

#include <QSplitter>

#include <algorithm>

namespace texscope {
namespace {

Histogram::Data bySymbol(const HuffmanStatistics& table) {
    const auto describe = [table](size_t symbol) {
        if (table.codeLengths[symbol] == 0)
            return tr("Symbol %1 has no code").arg(symbol);
        return tr("Symbol %1\nCode length %2\nUses %3")
            .arg(symbol)
            .arg(table.codeLengths[symbol])
            .arg(toQt(formatCount(table.counts[symbol])));
    };
    return {.title = tr("Uses by symbol"), .counts = table.counts, .describe = describe};
}

Histogram::Data byCodeLength(const HuffmanStatistics& table) {
    std::vector<uint64_t> uses(HuffmanTable<BitOrder::LowFirst>::kLongestCode);
    for (size_t symbol = 0; symbol < table.counts.size(); ++symbol) {
        if (const uint8_t length = table.codeLengths[symbol]; length != 0)
            uses[length - 1U] += table.counts[symbol];
    }
    const auto describe = [uses, lengths = table.codeLengths](size_t bar) {
        return tr("Code length %1\nSymbols %2\nUses %3")
            .arg(bar + 1)
            .arg(std::ranges::count(lengths, bar + 1))
            .arg(toQt(formatCount(uses[bar])));
    };
    return {.title = tr("Uses by code length"), .counts = uses, .firstNumber = 1, .describe = describe};
}

QString whyNoTables(const Statistics& statistics) {
    return statistics.tallies.empty()
               ? tr("No Huffman tables were read. Only ETC1S and CRN have them.")
               : tr("This codec has no Huffman tables. What it codes is counted under Statistics.");
}

} // namespace

QWidget* makeHuffmanPanel(const Current<DocumentModel>& file) {
    auto* panel = new QSplitter;
    auto* view = new TableView("huffmanTables");
    auto* symbols = new Histogram("huffmanSymbols");
    auto* lengths = new Histogram("huffmanLengths");
    for (QWidget* part : std::initializer_list<QWidget*>{view, symbols, lengths})
        panel->addWidget(part);
    panel->setSizes({640, 440, 280});

    const auto showCurrent = [file, view, symbols, lengths] {
        const Inspection& inspection = file->inspection();
        const auto row = static_cast<size_t>(view->currentTableRow());
        const bool exists = inspection.document && row < inspection.statistics().huffmanTables.size();
        symbols->setData(exists ? bySymbol(inspection.statistics().huffmanTables[row]) : Histogram::Data());
        lengths->setData(exists ? byCodeLength(inspection.statistics().huffmanTables[row]) : Histogram::Data());
        symbols->setVisible(exists);
        lengths->setVisible(exists);
    };
    QObject::connect(view, &TableView::tableRowChosen, panel, showCurrent);
    followInspection(file, panel, [view, showCurrent](const Inspection& inspection) {
        view->setTable(tableOf(inspection, huffmanTable));
        view->setEmptyText(inspection.document ? whyNoTables(inspection.statistics()) : QString());
        if (inspection.analysis) {
            const auto& tables = inspection.statistics().huffmanTables;
            const auto costliest = std::ranges::max_element(tables, {}, &HuffmanStatistics::codedBits);
            view->selectTableRow(static_cast<int>(costliest - tables.begin()));
        }
        showCurrent();
    });
    return panel;
}

} // namespace texscope
