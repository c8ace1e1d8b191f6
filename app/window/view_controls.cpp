#include "window/view_controls.h"

#include "io/text/wording.h"
#include "viewport/tile_canvas.h"
#include "viewport/viewport.h"
#include "window/display_actions.h"

#include <QComboBox>
#include <QInputDialog>
#include <QLineEdit>
#include <QRegularExpressionValidator>
#include <QToolBar>

namespace texscope {
namespace {

void askForSwizzle(Workspace& workspace, QWidget& parent) {
    auto* dialog = new QInputDialog(&parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Swizzle"));
    dialog->setLabelText(tr("The source of red, green, blue and alpha: four of r, g, b, a, 0 and 1"));
    dialog->setTextValue(toQt(lettersOf(workspace.display().swizzle)));
    dialog->findChild<QLineEdit*>()->setValidator(
        new QRegularExpressionValidator(QRegularExpression("[rgbaRGBA01]{4}"), dialog));
    QObject::connect(dialog, &QInputDialog::textValueSelected, &workspace, [&workspace](const QString& text) {
        workspace.change(&Display::swizzle,
                         parseSwizzle(text.toLower().toStdString()).value_or(workspace.display().swizzle));
    });
    dialog->open();
}

void addChannels(Workspace& workspace, QToolBar& toolBar, QMenu& menu) {
    using enum ChannelView;
    toolBar.addActions(
        addChoice<ChannelView>(
            menu, workspace, &Display::channels,
            {{ColorAndAlpha, {tr("&Colour with Alpha"), tr("Colour over the background"), Qt::Key_C, "RGBA"}},
             {Color, {tr("Colour &without Alpha"), tr("Also the colour that alpha hides"), Qt::Key_O, "RGB"}},
             {Red, {tr("&Red"), tr("Red alone, as grey"), Qt::Key_R, "R"}},
             {Green, {tr("&Green"), tr("Green alone, as grey"), Qt::Key_G, "G"}},
             {Blue, {tr("&Blue"), tr("Blue alone, as grey"), Qt::Key_B, "B"}},
             {Alpha, {tr("&Alpha"), tr("Alpha alone, as grey"), Qt::Key_A, "A"}}})
            .actions());
    menu.addSeparator();
    addCommand(menu, {tr("&Swizzle…"), tr("Choose the source of each channel")},
               [&workspace, &toolBar] { askForSwizzle(workspace, *toolBar.window()); });
    addSwitch(menu, workspace, &Display::restoresChannels,
              {tr("Res&tore Stored Channels"),
               tr("Apply KTXswizzle, CRN's swizzles and CCxY, and a two-channel normal map's Z, as a shader would")});
    addSwitch(menu, workspace, &Display::isLinear,
              {tr("Take as &Linear"), tr("Encode the values for the screen; otherwise they are taken as sRGB")});
    menu.addSeparator();
    addChoice<Shading>(
        menu, workspace, &Display::shading,
        {{Shading::Color, {tr("&Unshaded"), tr("The channels as colour")}},
         {Shading::Normals, {tr("Normal Map with &Z Rebuilt"), tr("Take red and green as X and Y"), Qt::Key_Z}},
         {Shading::Lit,
          {tr("Normal Map L&it"), tr("Drag with the right button to move the light; green points up"), Qt::Key_L}}},
        Again::GoesBackToFirst);
}

void addSpreads(Workspace& workspace, QToolBar& toolBar, QMenu& menu) {
    QActionGroup& spreads = addChoice<Spread>(
        menu, workspace, &Display::spread,
        {{Spread::Single, {tr("&One Surface"), tr("The selected mip of the selected image"), {}, tr("Single")}},
         {Spread::Repeated, {tr("&Tiled"), tr("Three times three, to show the seams"), Qt::Key_E}},
         {Spread::Mips, {tr("All &Mips"), tr("Every level at once; a click selects one"), Qt::Key_M, tr("All mips")}},
         {Spread::Cross, {tr("Cubemap as a C&ross"), tr("The six faces, unfolded"), Qt::Key_X, tr("Cross")}},
         {Spread::LookAround, {tr("Cubemap from &Inside"), tr("Drag to look around"), Qt::Key_K, tr("Inside")}}},
        Again::GoesBackToFirst);
    toolBar.addWidget(comboFor(spreads, "spread", tr("Which surfaces a tile shows")));
    QObject::connect(&workspace, &Workspace::documentChanged, &spreads, [&workspace, &spreads] {
        for (QAction* action : spreads.actions().mid(static_cast<int>(Spread::Cross)))
            action->setEnabled(workspace.isCubemap());
        if (workspace.file().document && !workspace.isCubemap() && workspace.display().spread >= Spread::Cross)
            workspace.change(&Display::spread, Spread::Single);
    });
}

void addLooks(Workspace& workspace, QMenu& menu) {
    addChoice<Sampling>(
        addSubmenu(menu, tr("&Sampling")), workspace, &Display::sampling,
        {{Sampling::Sharp, {tr("&Sharp"), tr("Hard texels when magnified, and their mean when minified")}},
         {Sampling::Nearest, {tr("&Nearest"), tr("One texel for each pixel, as a GPU takes it")}},
         {Sampling::Bilinear, {tr("&Bilinear"), tr("Four texels for each pixel, without mips")}},
         {Sampling::Trilinear, {tr("&Trilinear"), tr("Bilinear, between the file's two nearest mips")}}});
    const QString behind = tr("What shows where alpha lets through");
    addChoice<Background>(addSubmenu(menu, tr("&Background")), workspace, &Display::background,
                          {{Background::Checkerboard, {tr("&Checkerboard"), behind}},
                           {Background::Black, {tr("&Black"), behind}},
                           {Background::Grey, {tr("&Grey"), behind}},
                           {Background::White, {tr("&White"), behind}},
                           {Background::Magenta, {tr("&Magenta"), behind}}});
    addSwitch(menu, workspace, &Display::showsBlockGrid,
              {tr("Block &Grid"), tr("Lines between the blocks"), Qt::Key_H});
    addSwitch(menu, workspace, &Display::showsValues,
              {tr("&Values in Texels"), tr("Print each texel's values once it is large enough"), Qt::Key_V});
    addSwitch(menu, workspace, &Display::honoursOrientation,
              {tr("&Honour Orientation"), tr("Show a flipped texture upright; otherwise rows are in stored order")});
}

void addZoom(TileCanvas* canvas, QToolBar& toolBar, QMenu& menu) {
    const auto add = [&](const Command& command, const std::function<void()>& run) {
        QAction* action = addCommand(menu, command, run);
        action->setEnabled(canvas != nullptr);
        return action;
    };
    toolBar.addAction(add({tr("&Fit"), tr("Show the whole picture"), Qt::Key_F}, [canvas] { canvas->fit(); }));
    toolBar.addAction(add({tr("&Actual Size"), tr("One texel for each pixel"), Qt::CTRL | Qt::Key_0, "1:1"},
                          [canvas] { canvas->zoomTo(1); }));
    add({tr("&Zoom In"), tr("Magnify")}, [canvas] {
        canvas->zoomBySteps(1);
    })->setShortcuts({Qt::Key_Plus, Qt::Key_Equal, QKeySequence::ZoomIn});
    add({tr("Zoom Ou&t"), tr("Show more")}, [canvas] {
        canvas->zoomBySteps(-1);
    })->setShortcuts({Qt::Key_Minus, QKeySequence::ZoomOut});
}

} // namespace

void addViewControls(Workspace& workspace, Viewport& viewport, QToolBar& toolBar, QMenu& menu) {
    addChannels(workspace, toolBar, addSubmenu(menu, tr("&Channels")));
    addLooks(workspace, menu);
    addSwitch(menu, workspace, &Display::decodesOnCpu,
              {tr("Decode on the CP&U"),
               tr("Draw exactly the texels that the scores come from, and not the graphics driver's")});
    menu.addSeparator();
    toolBar.addSeparator();
    addZoom(viewport.canvas(), toolBar, menu);
    menu.addSeparator();
    toolBar.addSeparator();
    addSpreads(workspace, toolBar, menu);
}

} // namespace texscope
