#include "window/view_controls.h"

#include "io/text/wording.h"
#include "viewport/tile_canvas.h"
#include "window/display_actions.h"
#include "workspace/document_model.h"

#include <QComboBox>
#include <QInputDialog>
#include <QLineEdit>
#include <QRegularExpressionValidator>
#include <QToolBar>

namespace texscope {
namespace {

void askForSwizzle(const Current<ViewState>& view, QWidget& parent) {
    auto* dialog = new QInputDialog(&parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Swizzle"));
    dialog->setLabelText(tr("The source of red, green, blue and alpha: four of r, g, b, a, 0 and 1"));
    dialog->setTextValue(toQt(lettersOf(view->display().swizzle)));
    dialog->findChild<QLineEdit*>()->setValidator(
        new QRegularExpressionValidator(QRegularExpression("[rgbaRGBA01]{4}"), dialog));
    QObject::connect(dialog, &QInputDialog::textValueSelected, dialog, [view](const QString& text) {
        if (const auto swizzle = parseSwizzle(text.toLower().toStdString()))
            view->change([&](Display& display) { display.swizzle = *swizzle; });
    });
    dialog->open();
}

void addChannels(const Current<ViewState>& view, QToolBar& toolBar, QMenu& menu) {
    using enum ChannelView;
    const auto channels = [](Display & display) -> auto& {
        return display.channels;
    };
    toolBar.addActions(
        addChoice<ChannelView>(
            menu, view, channels,
            {{ColorAndAlpha, {tr("&Colour with Alpha"), tr("Colour over the background"), Qt::Key_C, "RGBA"}},
             {Color, {tr("Colour &without Alpha"), tr("Also the colour that alpha hides"), Qt::Key_O, "RGB"}},
             {Red, {tr("&Red"), tr("Red alone, as grey"), Qt::Key_R, "R"}},
             {Green, {tr("&Green"), tr("Green alone, as grey"), Qt::Key_G, "G"}},
             {Blue, {tr("&Blue"), tr("Blue alone, as grey"), Qt::Key_B, "B"}},
             {Alpha, {tr("&Alpha"), tr("Alpha alone, as grey"), Qt::Key_A, "A"}}})
            .actions());
    menu.addSeparator();
    addCommand(menu, {tr("&Swizzle…"), tr("Choose the source of each channel")},
               [view, &toolBar] { askForSwizzle(view, *toolBar.window()); });
    addSwitch(
        menu, view,
        {tr("Res&tore Stored Channels"),
         tr("Apply KTXswizzle, CRN's swizzles and CCxY, and a two-channel normal map's Z, as a shader would")},
        [](Display & display) -> auto& { return display.restoresChannels; });
    addSwitch(
        menu, view, {tr("Take as &Linear"), tr("Encode the values for the screen; otherwise they are taken as sRGB")},
        [](Display & display) -> auto& { return display.isLinear; });
    menu.addSeparator();
    const auto shading = [](Display & display) -> auto& {
        return display.shading;
    };
    addChoice<Shading>(
        menu, view, shading,
        {{Shading::Color, {tr("&Unshaded"), tr("The channels as colour")}},
         {Shading::Normals, {tr("Normal Map with &Z Rebuilt"), tr("Take red and green as X and Y"), Qt::Key_Z}},
         {Shading::Lit,
          {tr("Normal Map L&it"), tr("Drag with the right button to move the light; green points up"), Qt::Key_L}}},
        Reselect::ReturnsToFirst);
}

void addSurfaceLayouts(const Current<ViewState>& view, const Current<DocumentModel>& file, QToolBar& toolBar,
                       QMenu& menu) {
    const auto layout = [](Display & display) -> auto& {
        return display.surfaceLayout;
    };
    QActionGroup& layouts = addChoice<SurfaceLayout>(
        menu, view, layout,
        {{SurfaceLayout::Single, {tr("&One Surface"), tr("The selected mip of the selected image"), {}, tr("Single")}},
         {SurfaceLayout::Repeated, {tr("R&epeated"), tr("Three by three copies, to show the seams"), Qt::Key_E}},
         {SurfaceLayout::AllMips,
          {tr("All &Mips"), tr("Every level at once; a click selects one"), Qt::Key_M, tr("All mips")}},
         {SurfaceLayout::CubeCross, {tr("Cubemap as a C&ross"), tr("The six faces, unfolded"), Qt::Key_X, tr("Cross")}},
         {SurfaceLayout::InsideCube, {tr("Cubemap from &Inside"), tr("Drag to look around"), Qt::Key_K, tr("Inside")}}},
        Reselect::ReturnsToFirst);
    toolBar.addWidget(comboFor(layouts, "surfaceLayout", tr("Which surfaces a tile shows")));
    file.follow({&DocumentModel::documentChanged}, &layouts, [view, file, &layouts] {
        for (const SurfaceLayout ofCube : {SurfaceLayout::CubeCross, SurfaceLayout::InsideCube})
            layouts.actions()[static_cast<int>(ofCube)]->setEnabled(file->isCubemap());
        if (file->document() && !file->isCubemap() && showsAllFaces(view->display().surfaceLayout))
            view->change([](Display& display) { display.surfaceLayout = SurfaceLayout::Single; });
    });
}

void addAppearance(const Current<ViewState>& view, QMenu& menu) {
    const auto sampling = [](Display & display) -> auto& {
        return display.sampling;
    };
    addChoice<Sampling>(
        addSubmenu(menu, tr("&Sampling")), view, sampling,
        {{Sampling::Sharp, {tr("&Sharp"), tr("Hard texels when magnified, and their mean when minified")}},
         {Sampling::Nearest, {tr("&Nearest"), tr("One texel for each pixel, as a GPU takes it")}},
         {Sampling::Bilinear, {tr("&Bilinear"), tr("Four texels for each pixel, without mips")}},
         {Sampling::Trilinear, {tr("&Trilinear"), tr("Bilinear, between the file's two nearest mips")}}});
    const QString behind = tr("What shows behind transparent texels");
    const auto background = [](Display & display) -> auto& {
        return display.background;
    };
    addChoice<Background>(addSubmenu(menu, tr("&Background")), view, background,
                          {{Background::Checkerboard, {tr("&Checkerboard"), behind}},
                           {Background::Black, {tr("&Black"), behind}},
                           {Background::Grey, {tr("&Grey"), behind}},
                           {Background::White, {tr("&White"), behind}},
                           {Background::Magenta, {tr("&Magenta"), behind}}});
    addSwitch(
        menu, view, {tr("Block &Grid"), tr("Lines between the blocks"), Qt::Key_H},
        [](Display & display) -> auto& { return display.showsBlockGrid; });
    addSwitch(
        menu, view, {tr("&Values in Texels"), tr("Print each texel's values once it is large enough"), Qt::Key_V},
        [](Display & display) -> auto& { return display.showsValues; });
    addSwitch(
        menu, view,
        {tr("&Honour Orientation"), tr("Show a flipped texture upright; otherwise rows are in stored order")},
        [](Display & display) -> auto& { return display.honoursOrientation; });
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

void addViewControls(const Current<ViewState>& view, const Current<DocumentModel>& file, TileCanvas* canvas,
                     QToolBar& toolBar, QMenu& menu) {
    addChannels(view, toolBar, addSubmenu(menu, tr("&Channels")));
    addAppearance(view, menu);
    addSwitch(
        menu, view,
        {tr("Decode on the CP&U"),
         tr("Draw exactly the texels that the scores come from, and not the graphics driver's")},
        [](Display & display) -> auto& { return display.decodesOnCpu; });
    menu.addSeparator();
    toolBar.addSeparator();
    addZoom(canvas, toolBar, menu);
    menu.addSeparator();
    toolBar.addSeparator();
    addSurfaceLayouts(view, file, toolBar, menu);
}

} // namespace texscope
