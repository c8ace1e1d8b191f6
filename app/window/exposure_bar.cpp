#include "window/exposure_bar.h"

#include "io/text/wording.h"
#include "window/display_actions.h"
#include "workspace/target_results.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QSlider>
#include <QToolButton>

#include <cmath>

namespace texscope {
namespace {

constexpr int kMostStops = 32;
constexpr int kStepsInStop = 4;

/// The share of white that a photographer's grey card reflects.
constexpr double kMiddleGrey = 0.18;
/// The mean is taken on the GUI thread, so it looks at only about this many texels.
constexpr size_t kSampledTexels = 1 << 14;

void setStops(ViewState& view, double stops) {
    const double rounded = std::round(stops * kStepsInStop) / kStepsInStop;
    view.change(
        [rounded](Display& display) { display.exposure = std::clamp<double>(rounded, -kMostStops, kMostStops); });
}

/// Puts the geometric mean of what is not black at middle grey.
double fittingStops(const FloatImage& image) {
    // An odd stride does not stay in the same few columns of an image whose width is a power of two.
    const size_t stride = (image.values().size() / kSampledTexels) | 1;
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < image.values().size(); i += stride) {
        const FloatTexel& texel = image.values()[i];
        if (const float light = std::max({texel[kRed], texel[kGreen], texel[kBlue]});
            light > 0 && std::isfinite(light)) {
            sum += std::log2(light);
            ++count;
        }
    }
    return count == 0 ? 0 : std::log2(kMiddleGrey) - sum / count;
}

/// Returns the one that fits the exposure.
QAction* addCommands(const Current<ViewState>& view, const Current<TargetResults>& targets, QMenu& menu) {
    const auto step = [view](double stops) {
        return [view, stops] { setStops(*view, view->display().exposure + stops); };
    };
    addCommand(menu, {tr("&Darker"), tr("Half a stop less"), Qt::Key_8}, step(-0.5));
    addCommand(menu, {tr("&Brighter"), tr("Half a stop more"), Qt::Key_9}, step(0.5));
    addCommand(menu, {tr("&No Exposure"), tr("Show a value of 1 as white")}, [view] { setStops(*view, 0); });
    return addCommand(menu, {tr("&Fit the Exposure"), tr("Show the mean light as middle grey"), Qt::Key_0, tr("Auto")},
                      [view, targets] {
                          if (const PreparedSurface* surface = targets->surface();
                              surface != nullptr && surface->reference.light)
                              setStops(*view, fittingStops(*surface->reference.light));
                      });
}

} // namespace

QWidget* makeExposureBar(const Current<ViewState>& view, const Current<TargetResults>& targets, QMenu& menu) {
    auto* bar = new QWidget;
    auto* number = new QDoubleSpinBox;
    auto* slider = new QSlider(Qt::Horizontal);
    auto* fit = new QToolButton;
    bar->setObjectName("exposureBar");
    fit->setDefaultAction(addCommands(view, targets, menu));
    menu.addSeparator();
    const auto toneMap = [](Display & display) -> auto& {
        return display.toneMap;
    };
    QActionGroup& toneMaps = addChoice<ToneMap>(
        menu, view, toneMap,
        {{ToneMap::Clip, {tr("&Clip"), tr("All light above 1 is white")}},
         {ToneMap::Reinhard, {tr("&Reinhard"), tr("v / (1 + v), which keeps every highlight")}},
         {ToneMap::Filmic, {tr("Fi&lmic"), tr("A curve with a toe and a shoulder, near that of ACES")}}});
    number->setObjectName("exposure");
    number->setPrefix(tr("Exposure "));
    number->setRange(-kMostStops, kMostStops);
    number->setSingleStep(1.0 / kStepsInStop);
    number->setKeyboardTracking(false);
    slider->setRange(-kMostStops * kStepsInStop / 2, kMostStops * kStepsInStop / 2);
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(6, 2, 6, 2);
    for (QWidget* part : std::initializer_list<QWidget*>{number, slider}) {
        part->setToolTip(tr("In stops (8, 9). It changes only the picture, never a score"));
        row->addWidget(part);
    }
    row->addWidget(fit);
    row->addWidget(comboFor(toneMaps, "toneMap", tr("How light above 1 is shown")));

    QObject::connect(number, &QDoubleSpinBox::valueChanged, bar, [view](double stops) { setStops(*view, stops); });
    QObject::connect(slider, &QSlider::valueChanged, bar,
                     [view](int steps) { setStops(*view, static_cast<double>(steps) / kStepsInStop); });
    const auto follow = [view, targets, &menu, bar, number, slider] {
        const PreparedSurface* surface = targets->surface();
        const bool isShown = surface != nullptr && isHdr(surface->symbols);
        const QSignalBlocker quietNumber(number);
        const QSignalBlocker quietSlider(slider);
        number->setValue(view->display().exposure);
        slider->setValue(qRound(view->display().exposure * kStepsInStop));
        bar->setHidden(!isShown);
        for (QAction* action : menu.actions())
            action->setEnabled(isShown);
    };
    view.on(&ViewState::displayChanged, bar, follow);
    targets.follow({&TargetResults::changed}, bar, follow);
    return bar;
}

} // namespace texscope
