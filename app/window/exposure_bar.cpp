#include "window/exposure_bar.h"

#include "io/text/wording.h"
#include "window/display_actions.h"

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

void setStops(Workspace& workspace, double stops) {
    workspace.change(&Display::exposure,
                     std::clamp<double>(std::round(stops * kStepsInStop) / kStepsInStop, -kMostStops, kMostStops));
}

/// Puts the geometric mean of what is not black at middle grey.
double fittingStops(const FloatImage& image) {
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < image.values().size(); i += image.values().size() >> 14 | 1) {
        const FloatTexel& texel = image.values()[i];
        if (const float light = std::max({texel[kRed], texel[kGreen], texel[kBlue]});
            light > 0 && std::isfinite(light)) {
            sum += std::log2(light);
            ++count;
        }
    }
    return count == 0 ? 0 : std::log2(0.18) - sum / count;
}

QAction* addCommands(Workspace& workspace, QMenu& menu) {
    const auto step = [&workspace](double stops) {
        return [&workspace, stops] { setStops(workspace, workspace.display().exposure + stops); };
    };
    addCommand(menu, {tr("&Darker"), tr("Half a stop less"), Qt::Key_8}, step(-0.5));
    addCommand(menu, {tr("&Brighter"), tr("Half a stop more"), Qt::Key_9}, step(0.5));
    addCommand(menu, {tr("&No Exposure"), tr("Show a value of 1 as white")}, [&workspace] { setStops(workspace, 0); });
    return addCommand(
        menu, {tr("&Fit the Exposure"), tr("Show the mean light as middle grey"), Qt::Key_0, tr("Auto")}, [&workspace] {
            if (const Subject* subject = workspace.targets().subject(); subject != nullptr && subject->reference.light)
                setStops(workspace, fittingStops(*subject->reference.light));
        });
}

} // namespace

QWidget* makeExposureBar(Workspace& workspace, QMenu& menu) {
    auto* bar = new QWidget;
    auto* number = new QDoubleSpinBox;
    auto* slider = new QSlider(Qt::Horizontal);
    auto* fit = new QToolButton;
    bar->setObjectName("exposureBar");
    fit->setDefaultAction(addCommands(workspace, menu));
    menu.addSeparator();
    QActionGroup& toneMaps = addChoice<ToneMap>(
        menu, workspace, &Display::toneMap,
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

    QObject::connect(number, &QDoubleSpinBox::valueChanged, bar,
                     [&workspace](double stops) { setStops(workspace, stops); });
    QObject::connect(slider, &QSlider::valueChanged, bar,
                     [&workspace](int steps) { setStops(workspace, static_cast<double>(steps) / kStepsInStop); });
    const auto follow = [&workspace, &menu, bar, number, slider] {
        const Subject* subject = workspace.targets().subject();
        const bool isShown = subject != nullptr && isHdr(subject->symbols);
        const QSignalBlocker quietNumber(number);
        const QSignalBlocker quietSlider(slider);
        number->setValue(workspace.display().exposure);
        slider->setValue(qRound(workspace.display().exposure * kStepsInStop));
        bar->setHidden(!isShown);
        for (QAction* action : menu.actions())
            action->setEnabled(isShown);
    };
    QObject::connect(&workspace, &Workspace::displayChanged, bar, follow);
    QObject::connect(&workspace, &Workspace::surfaceChanged, bar, follow);
    bar->hide();
    return bar;
}

} // namespace texscope
