#include "io/text/wording.h"
#include "viewport/viewport.h"
#include "window/display_actions.h"
#include "window/view_controls.h"

#include <QComboBox>
#include <QStatusBar>
#include <QToolBar>

namespace texscope {
namespace {

void addModes(Workspace& workspace, QToolBar& toolBar, QMenu& menu) {
    using enum ViewMode;
    QActionGroup& modes = addChoice<ViewMode>(
        menu, workspace, &Display::mode,
        {{Plain, {tr("&Image"), tr("Each format as it looks"), Qt::Key_I}},
         {Difference, {tr("&Difference"), tr("How far each texel is from the reference"), Qt::Key_D}},
         {SignedDifference,
          {tr("&Signed Difference"), tr("Whether each texel is darker or brighter than the reference"), Qt::Key_S,
           tr("Signed")}},
         {BlockPsnr, {tr("Block &PSNR"), tr("A map of each block's PSNR"), Qt::Key_1}},
         {Ssim, {tr("SSI&M"), tr("A map of where structure is lost"), Qt::Key_2}},
         {Flip, {tr("F&LIP"), tr("A map of how visible the difference is"), Qt::Key_3}},
         {Bits, {tr("&Bits"), tr("A map of the bits that the file spends on each block"), Qt::Key_4}},
         {BlockKinds,
          {tr("Block &Kinds"), tr("A map of ETC1S's predictors, CRN's tilings or references, or UASTC's modes"),
           Qt::Key_5}}});
    toolBar.addWidget(comboFor(modes, "mode", tr("What the tiles show")));
}

void addGain(Workspace& workspace, QToolBar& toolBar, QMenu& menu) {
    constexpr int kMostGain = 128;
    std::vector<std::pair<int, Command>> gains;
    for (int gain = 1; gain <= kMostGain; gain *= 2)
        gains.push_back({gain, {QString("×%1").arg(gain), tr("The scale ends at a difference of %1").arg(256 / gain)}});
    QMenu& submenu = addSubmenu(menu, tr("G&ain"));
    QComboBox* combo = comboFor(addChoice<int>(submenu, workspace, &Display::gain, gains), "gain",
                                tr("How much differences are amplified ([ and ])"));
    toolBar.addWidget(combo);
    submenu.addSeparator();
    addCommand(
        submenu, {tr("&More Gain"), tr("Amplify differences twice as much"), Qt::Key_BracketRight},
        [&workspace] { workspace.change(&Display::gain, std::min(workspace.display().gain * 2, int{kMostGain})); });
    addCommand(submenu, {tr("&Less Gain"), tr("Amplify differences half as much"), Qt::Key_BracketLeft},
               [&workspace] { workspace.change(&Display::gain, std::max(workspace.display().gain / 2, 1)); });
    const auto follow = [&workspace, combo] { combo->setEnabled(workspace.display().showsDifference()); };
    QObject::connect(&workspace, &Workspace::displayChanged, combo, follow);
    follow();
}

void addArrangements(Workspace& workspace, QToolBar& toolBar, QMenu& menu) {
    toolBar.addActions(
        addChoice<Arrangement>(
            menu, workspace, &Display::arrangement,
            {{Arrangement::Grid, {tr("&Grid"), tr("All tiles side by side"), Qt::Key_T}},
             {Arrangement::Wipe, {tr("&Wipe"), tr("Two tiles in one, with a divider to drag"), Qt::Key_W}},
             {Arrangement::Flip, {tr("A/B &Flip"), tr("Two tiles in turn, in one place; Space flips"), {}, tr("A/B")}}},
            Again::GoesBackToFirst)
            .actions());
    addCommand(menu, {tr("Flip Between A and B"), tr("Show the other of the two tiles"), Qt::Key_Space}, [&workspace] {
        Display display = workspace.display();
        display.isFlippedToA =
            std::exchange(display.arrangement, Arrangement::Flip) == Arrangement::Flip && !display.isFlippedToA;
        workspace.setDisplay(display);
    });
}

} // namespace

void addComparisonControls(Workspace& workspace, Viewport& viewport, QToolBar& toolBar, QMenu& menu,
                           QStatusBar& status) {
    addModes(workspace, toolBar, menu);
    addGain(workspace, toolBar, menu);
    menu.addSeparator();
    addArrangements(workspace, toolBar, menu);
    menu.addSeparator();
    addCommand(menu,
               {tr("&Next Worst Block"),
                tr("Go to the block with the next largest error, in the tile that was clicked last"), Qt::Key_N},
               [&viewport, &status] { status.showMessage(viewport.showNextWorstBlock(), 8000); });
    addCommand(menu, {tr("&Clear the Selection"), tr("Select no block, bytes or codebook entry"), Qt::Key_Escape},
               [&workspace] { workspace.setFocus({}); });
    addSwitch(
        menu, workspace, &Display::scoresEverything,
        {tr("SSIM and FLIP for &Every Format"), tr("Otherwise only tiles get them, and only up to a million texels")});
}

} // namespace texscope
