#include "io/text/wording.h"
#include "viewport/viewport.h"
#include "window/display_actions.h"
#include "window/view_controls.h"
#include "workspace/selection.h"

#include <QComboBox>
#include <QStatusBar>
#include <QToolBar>

namespace texscope {
namespace {

void addModes(const Current<ViewState>& view, QToolBar& toolBar, QMenu& menu) {
    using enum ViewMode;
    const auto mode = [](Display & display) -> auto& {
        return display.mode;
    };
    QActionGroup& modes = addChoice<ViewMode>(
        menu, view, mode,
        {{Plain, {tr("&Image"), tr("Each format as it looks"), Qt::Key_I}},
         {Difference, {tr("&Difference"), tr("How far each texel is from the reference"), Qt::Key_D}},
         {SignedDifference,
          {tr("&Signed Difference"), tr("Whether each texel is darker or brighter than the reference"), Qt::Key_S,
           tr("Signed")}},
         {BlockPsnrMap, {tr("Block &PSNR"), tr("A map of each block's PSNR"), Qt::Key_1}},
         {SsimMap, {tr("SSI&M"), tr("A map of where structure is lost"), Qt::Key_2}},
         {FlipMap, {tr("F&LIP"), tr("A map of how visible the difference is"), Qt::Key_3}},
         {BitsMap, {tr("&Bits"), tr("A map of the bits that the file spends on each block"), Qt::Key_4}},
         {BlockKindsMap,
          {tr("Block &Kinds"), tr("A map of how each block is coded, such as ETC1S's predictor or UASTC's mode"),
           Qt::Key_5}}});
    toolBar.addWidget(comboFor(modes, "mode", tr("What the tiles show")));
}

void addGain(const Current<ViewState>& view, QToolBar& toolBar, QMenu& menu) {
    std::vector<std::pair<int, Command>> gains;
    for (int gain = 1; gain <= Preferences::kLargestGain; gain *= 2)
        gains.push_back({gain, {QString("×%1").arg(gain), tr("The scale ends at a difference of %1").arg(256 / gain)}});
    QMenu& submenu = addSubmenu(menu, tr("G&ain"));
    const auto setting = [](Display & display) -> auto& {
        return display.gain;
    };
    QComboBox* combo = comboFor(addChoice<int>(submenu, view, setting, gains), "gain",
                                tr("How much differences are amplified ([ and ])"));
    toolBar.addWidget(combo);
    submenu.addSeparator();
    const auto setGain = [view](int gain) {
        view->change([gain](Display& display) { display.gain = std::clamp(gain, 1, Preferences::kLargestGain); });
    };
    addCommand(submenu, {tr("&More Gain"), tr("Amplify differences twice as much"), Qt::Key_BracketRight},
               [view, setGain] { setGain(view->display().gain * 2); });
    addCommand(submenu, {tr("&Less Gain"), tr("Amplify differences half as much"), Qt::Key_BracketLeft},
               [view, setGain] { setGain(view->display().gain / 2); });
    view.follow({&ViewState::displayChanged}, combo,
                [view, combo] { combo->setEnabled(view->display().showsDifference()); });
}

void addArrangements(const Current<ViewState>& view, QToolBar& toolBar, QMenu& menu) {
    const auto arrangement = [](Display & display) -> auto& {
        return display.arrangement;
    };
    toolBar.addActions(
        addChoice<Arrangement>(
            menu, view, arrangement,
            {{Arrangement::Grid, {tr("&Grid"), tr("All tiles side by side"), Qt::Key_T}},
             {Arrangement::Wipe, {tr("&Wipe"), tr("Two tiles in one, with a divider to drag"), Qt::Key_W}},
             {Arrangement::Toggle,
              {tr("A/B &Toggle"), tr("Two tiles in turn, in one place; Space shows the other"), {}, tr("A/B")}}},
            Reselect::ReturnsToFirst)
            .actions());
    addCommand(menu, {tr("Toggle Between A and B"), tr("Show the other of the two tiles"), Qt::Key_Space}, [view] {
        view->change([](Display& display) {
            // The first press only turns to this arrangement, and shows B.
            display.isToggledToA = display.arrangement == Arrangement::Toggle && !display.isToggledToA;
            display.arrangement = Arrangement::Toggle;
        });
    });
}

} // namespace

void addComparisonControls(const Current<ViewState>& view, const Current<Selection>& selection, Viewport& viewport,
                           QToolBar& toolBar, QMenu& menu, QStatusBar& status) {
    addModes(view, toolBar, menu);
    addGain(view, toolBar, menu);
    menu.addSeparator();
    addArrangements(view, toolBar, menu);
    menu.addSeparator();
    addCommand(menu,
               {tr("&Next Worst Block"),
                tr("Go to the block with the next largest error, in the tile that was clicked last"), Qt::Key_N},
               [&viewport, &status] { status.showMessage(viewport.showNextWorstBlock(), kStatusMessageMilliseconds); });
    addCommand(menu, {tr("&Clear the Selection"), tr("Select no block, bytes or codebook entry"), Qt::Key_Escape},
               [selection] { selection->setFocus({}); });
    addSwitch(
        menu, view,
        {tr("SSIM and FLIP for &Every Format"), tr("Otherwise only tiles get them, and only up to a million texels")},
        [](Display & display) -> auto& { return display.scoresEverything; });
}

} // namespace texscope
