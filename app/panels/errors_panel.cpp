#include "io/text/wording.h"
#include "panels/histogram.h"
#include "panels/panels.h"
#include "workspace/workspace.h"

#include <QBoxLayout>

#include <numeric>

namespace texscope {
namespace {

constexpr size_t kMostHistograms = 6;

Histogram::Data dataOf(const TargetFigures& figures, size_t bars) {
    const std::vector<uint64_t>& all = figures.appraisal->histogram;
    std::vector<uint64_t> counts(all.begin(), all.begin() + static_cast<ptrdiff_t>(bars));
    counts.back() += std::accumulate(all.begin() + static_cast<ptrdiff_t>(bars), all.end(), uint64_t{0});
    return {tr("%1: texels by error").arg(toQt(figures.label())), counts, 0, [counts](size_t error) {
                return tr("Largest error in any channel: %1%2\nTexels: %3")
                    .arg(error)
                    .arg(error + 1 == counts.size() ? tr(" or more") : "", toQt(formatCount(counts[error])));
            }};
}

/// Enough for all but a thousandth of the texels, whose long tail would squeeze the rest.
size_t barsFor(const std::vector<uint64_t>& histogram) {
    const uint64_t texels = std::accumulate(histogram.begin(), histogram.end(), uint64_t{0});
    size_t bars = histogram.size();
    for (uint64_t beyond = 0; bars > 9 && (beyond += histogram[bars - 1]) * 1000 <= texels;)
        --bars;
    return bars;
}

} // namespace

QWidget* makeErrorsPanel(Workspace& workspace) {
    auto* panel = new QWidget;
    auto* row = new QHBoxLayout(panel);
    row->setContentsMargins({});
    row->setSpacing(1);
    std::array<Histogram*, kMostHistograms> histograms{};
    for (Histogram*& histogram : histograms)
        row->addWidget(histogram = new Histogram("errors"));
    QObject::connect(&workspace.targets(), &TargetResults::changed, panel, [&workspace, histograms] {
        std::vector<const TargetResult*> tiles = workspace.targets().tiles();
        std::erase_if(tiles, [](const TargetResult* tile) {
            return !tile->figures.appraisal || tile->figures.appraisal->histogram.empty();
        });
        size_t bars = 1;
        for (const TargetResult* tile : tiles)
            bars = std::max(bars, barsFor(tile->figures.appraisal->histogram));
        for (size_t i = 0; i < kMostHistograms; ++i) {
            histograms[i]->setData(i < tiles.size() ? dataOf(tiles[i]->figures, bars) : Histogram::Data());
            histograms[i]->setVisible(i < std::max<size_t>(tiles.size(), 1));
        }
    });
    return panel;
}

} // namespace texscope
