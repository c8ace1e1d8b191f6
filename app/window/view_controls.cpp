#include "window/view_controls.h"

#include "viewport/tile_canvas.h"
#include "viewport/viewport.h"

#include <QActionGroup>
#include <QComboBox>
#include <QMenu>
#include <QToolBar>

namespace texscope {
namespace {

/// A menu entry that is also a button, labelled `brief`.
QAction* addButton(QToolBar& toolBar, QMenu& menu, const QString& text, const QString& brief, const QKeySequence& key) {
    QAction* action = menu.addAction(text, key);
    action->setIconText(brief);
    action->setToolTip(QString("%1 (%2)").arg(QString(text).remove('&'), key.toString(QKeySequence::NativeText)));
    toolBar.addAction(action);
    return action;
}

} // namespace

ViewControls::ViewControls(Viewport& viewport, QToolBar& toolBar, QMenu& menu)
    : QObject(&toolBar), viewport_(viewport), gain_(new QComboBox) {
    for (const auto add :
         {&ViewControls::addModes, &ViewControls::addGain, &ViewControls::addChannels, &ViewControls::addZoom}) {
        (this->*add)(toolBar, menu);
        if (add != &ViewControls::addModes) {
            toolBar.addSeparator();
            menu.addSeparator();
        }
    }
    QAction* onCpu = menu.addAction(tr("Decode on the CP&U"));
    onCpu->setCheckable(true);
    onCpu->setStatusTip(tr("Draw exactly the texels that the scores come from, and not the graphics driver's"));
    connect(onCpu, &QAction::toggled, &viewport, &Viewport::setDecodesOnCpu);
    apply();
}

void ViewControls::addModes(QToolBar& toolBar, QMenu& menu) {
    auto* group = new QActionGroup(this);
    const auto add = [&](ViewMode mode, const QString& text, Qt::Key key) {
        QAction* action = group->addAction(addButton(toolBar, menu, text, QString(text).remove('&'), key));
        action->setCheckable(true);
        action->setChecked(mode == display_.mode);
        connect(action, &QAction::triggered, this, [this, mode] {
            display_.mode = mode;
            apply();
        });
    };
    add(ViewMode::Image, tr("&Image"), Qt::Key_I);
    add(ViewMode::Difference, tr("&Difference"), Qt::Key_D);
}

void ViewControls::addGain(QToolBar& toolBar, QMenu& menu) {
    gain_->setObjectName("gain");
    gain_->setToolTip(tr("How much differences are amplified ([ and ])"));
    for (int gain = 1; gain <= 128; gain *= 2)
        gain_->addItem(tr("Gain ×%1").arg(gain), gain);
    gain_->setCurrentIndex(gain_->findData(display_.gain));
    toolBar.addWidget(gain_);
    connect(gain_, &QComboBox::currentIndexChanged, this, &ViewControls::apply);
    const auto stepBy = [this](int steps) {
        return
            [this, steps] { gain_->setCurrentIndex(std::clamp(gain_->currentIndex() + steps, 0, gain_->count() - 1)); };
    };
    menu.addAction(tr("&More Gain"), Qt::Key_BracketRight, this, stepBy(1));
    menu.addAction(tr("L&ess Gain"), Qt::Key_BracketLeft, this, stepBy(-1));
}

void ViewControls::addChannels(QToolBar& toolBar, QMenu& menu) {
    auto* group = new QActionGroup(this);
    QMenu& channels = *menu.addMenu(tr("&Channels"));
    const auto add = [&](ChannelView view, const QString& text, const char* brief, Qt::Key key) {
        QAction* action = group->addAction(addButton(toolBar, channels, text, brief, key));
        action->setCheckable(true);
        action->setChecked(view == display_.channels);
        connect(action, &QAction::triggered, this, [this, view] {
            display_.channels = view;
            apply();
        });
    };
    add(ChannelView::ColorOverChecker, tr("Colour over a &Checkerboard"), "RGBA", Qt::Key_C);
    add(ChannelView::Color, tr("Colour &without Alpha"), "RGB", Qt::Key_O);
    add(ChannelView::Red, tr("&Red"), "R", Qt::Key_R);
    add(ChannelView::Green, tr("&Green"), "G", Qt::Key_G);
    add(ChannelView::Blue, tr("&Blue"), "B", Qt::Key_B);
    add(ChannelView::Alpha, tr("&Alpha"), "A", Qt::Key_A);
}

void ViewControls::addZoom(QToolBar& toolBar, QMenu& menu) {
    QAction* fit = addButton(toolBar, menu, tr("&Fit"), tr("Fit"), Qt::Key_F);
    QAction* actual = addButton(toolBar, menu, tr("&Actual Size"), "1:1", Qt::CTRL | Qt::Key_0);
    QAction* zoomIn = menu.addAction(tr("&Zoom In"));
    QAction* zoomOut = menu.addAction(tr("Zoom &Out"));
    zoomIn->setShortcuts({Qt::Key_Plus, Qt::Key_Equal, QKeySequence::ZoomIn});
    zoomOut->setShortcuts({Qt::Key_Minus, QKeySequence::ZoomOut});
    TileCanvas* canvas = viewport_.canvas();
    if (canvas == nullptr)
        return;
    connect(fit, &QAction::triggered, canvas, &TileCanvas::fit);
    connect(actual, &QAction::triggered, canvas, [canvas] { canvas->zoomTo(1); });
    connect(zoomIn, &QAction::triggered, canvas, [canvas] { canvas->zoomBySteps(1); });
    connect(zoomOut, &QAction::triggered, canvas, [canvas] { canvas->zoomBySteps(-1); });
}

void ViewControls::apply() {
    display_.gain = gain_->currentData().toInt();
    gain_->setEnabled(display_.mode == ViewMode::Difference);
    viewport_.setDisplay(display_);
}

} // namespace texscope
