#include "io/text/wording.h"
#include "panels/histogram.h"
#include "panels/panels.h"
#include "workspace/target_results.h"

#include <QBoxLayout>

#include <numeric>

namespace texscope {
namespace {

constexpr size_t kMostHistograms = 6;

/// The last bar also counts all larger errors.
Histogram::Data dataOf(const TargetFigures& figures, size_t bars) {
    const std::vector<uint64_t>& all = figures.appraisal->histogram;
    std::vector<uint64_t> counts(all.begin(), all.begin() + static_cast<ptrdiff_t>(bars));
    counts.back() += std::accumulate(all.begin() + static_cast<ptrdiff_t>(bars), all.end(), uint64_t{0});
    const auto describe = [counts](size_t error) {
        return tr("Largest error in any channel: %1%2\nTexels: %3")
            .arg(error)
            .arg(error + 1 == counts.size() ? tr(" or more") : "", toQt(formatCount(counts[error])));
    };
    return {.title = tr("%1: texels by error").arg(toQt(figures.label())), .counts = counts, .describe = describe};
}

/// Enough for all but a thousandth of the texels, whose long tail would squeeze the rest.
size_t barsFor(const std::vector<uint64_t>& histogram) {
    const uint64_t texels = std::accumulate(histogram.begin(), histogram.end(), uint64_t{0});
    constexpr size_t kFewestBars = 9;
    size_t bars = histogram.size();
    uint64_t inTail = 0;
    while (bars > kFewestBars) {
        inTail += histogram[bars - 1];
        if (inTail * 1000 > texels)
            break;
        --bars;
    }
    return bars;
}

} // namespace

QWidget* makeErrorsPanel(const Current<TargetResults>& targets) {
    auto* panel = new QWidget;
    auto* row = new QHBoxLayout(panel);
    row->setContentsMargins({});
    row->setSpacing(1);
    std::array<Histogram*, kMostHistograms> histograms{};
    for (Histogram*& histogram : histograms) {
        histogram = new Histogram("errors");
        row->addWidget(histogram);
    }
    targets.follow({&TargetResults::changed}, panel, [targets, histograms] {
        std::vector<const TargetResult*> tiles = targets->tiles();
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
