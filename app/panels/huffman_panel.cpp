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
    return {tr("Uses by symbol"), table.counts, 0, [table](size_t symbol) {
                if (table.codeLengths[symbol] == 0)
                    return tr("Symbol %1 has no code").arg(symbol);
                return tr("Symbol %1\nCode length %2\nUses %3")
                    .arg(symbol)
                    .arg(table.codeLengths[symbol])
                    .arg(toQt(formatCount(table.counts[symbol])));
            }};
}

Histogram::Data byCodeLength(const HuffmanStatistics& table) {
    std::vector<uint64_t> uses(HuffmanTable<BitOrder::LowFirst>::kLongestCode);
    for (size_t symbol = 0; symbol < table.counts.size(); ++symbol) {
        if (const uint8_t length = table.codeLengths[symbol]; length != 0)
            uses[length - 1U] += table.counts[symbol];
    }
    return {tr("Uses by code length"), uses, 1, [uses, lengths = table.codeLengths](size_t bar) {
                return tr("Code length %1\nSymbols %2\nUses %3")
                    .arg(bar + 1)
                    .arg(std::ranges::count(lengths, bar + 1))
                    .arg(toQt(formatCount(uses[bar])));
            }};
}

} // namespace

QWidget* makeHuffmanPanel(Workspace& workspace) {
    auto* panel = new QSplitter;
    auto* view = new TableView("huffmanTables");
    auto* symbols = new Histogram("huffmanSymbols");
    auto* lengths = new Histogram("huffmanLengths");
    for (QWidget* part : std::initializer_list<QWidget*>{view, symbols, lengths})
        panel->addWidget(part);
    panel->setSizes({640, 440, 280});

    const auto showCurrent = [&workspace, view, symbols, lengths] {
        const Inspection& file = workspace.file();
        const auto row = static_cast<size_t>(view->currentTableRow());
        const bool exists = file.document && row < file.statistics().huffmanTables.size();
        symbols->setData(exists ? bySymbol(file.statistics().huffmanTables[row]) : Histogram::Data());
        lengths->setData(exists ? byCodeLength(file.statistics().huffmanTables[row]) : Histogram::Data());
        symbols->setVisible(exists);
        lengths->setVisible(exists);
    };
    QObject::connect(view, &TableView::tableRowChosen, panel, showCurrent);
    followFile(workspace, panel, [view, showCurrent](const Inspection& file) {
        view->setTable(tableOf(file, huffmanTable));
        view->setEmptyText(file.document ? tr("No Huffman tables were read. Only ETC1S and CRN have them.")
                                         : QString());
        if (file.analysis) {
            const auto& tables = file.statistics().huffmanTables;
            const auto costliest = std::ranges::max_element(tables, {}, &HuffmanStatistics::codedBits);
            view->selectTableRow(static_cast<int>(costliest - tables.begin()));
        }
        showCurrent();
    });
    return panel;
}

} // namespace texscope
