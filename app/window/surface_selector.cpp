#include "window/surface_selector.h"

#include "io/text/wording.h"
#include "window/commands.h"
#include "workspace/cube_faces.h"
#include "workspace/document_model.h"
#include "workspace/selection.h"

#include <QComboBox>
#include <QMenu>
#include <QToolBar>

#include <algorithm>

namespace texscope {

SurfaceSelector::SurfaceSelector(Current<DocumentModel> file, Current<Selection> selection, QToolBar& toolBar,
                                 QMenu& menu)
    : QObject(&toolBar), file_(std::move(file)), selection_(std::move(selection)), level_(new QComboBox),
      face_(new QComboBox), levelAction_(toolBar.addWidget(level_)), faceAction_(toolBar.addWidget(face_)) {
    level_->setObjectName("level");
    level_->setToolTip(tr("Mip level (Page Up, Page Down)"));
    level_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    face_->setObjectName("face");
    face_->setToolTip(tr("Cubemap face"));
    for (const std::string_view name : kFaceNames)
        face_->addItem(toQt(name));

    addCommand(menu, {tr("&Larger Mip"), tr("The level before this one"), Qt::Key_PageUp}, [this] { step(0, -1); });
    addCommand(menu, {tr("Smaller Mip"), tr("The level after this one"), Qt::Key_PageDown}, [this] { step(0, 1); });
    addCommand(menu, {tr("&Previous Image"), tr("The face, layer or frame before this one"), Qt::Key_Comma},
               [this] { step(-1, 0); });
    addCommand(menu, {tr("&Next Image"), tr("The face, layer or frame after this one"), Qt::Key_Period},
               [this] { step(1, 0); });
    connect(level_, &QComboBox::activated, this, &SurfaceSelector::apply);
    connect(face_, &QComboBox::activated, this, &SurfaceSelector::apply);

    selection_.on(&Selection::surfaceSelected, this, [this] { showSelection(); });
    file_.follow({&DocumentModel::documentChanged}, this, [this] { showSelection(); });
}

void SurfaceSelector::showSelection() {
    const auto& document = file_->document();
    const bool hasSurfaces = document && !document->surfaces.empty();
    level_->clear();
    if (hasSurfaces) {
        for (const SurfaceEntry& surface : document->surfacesOf(selection_->image()))
            level_->addItem(tr("Mip %1 · %2×%3").arg(surface.level).arg(surface.width).arg(surface.height),
                            surface.level);
        level_->setCurrentIndex(level_->findData(selection_->level()));
        face_->setCurrentIndex(static_cast<int>(faceOf(selection_->image())));
    }
    level_->setEnabled(level_->count() > 1);
    levelAction_->setVisible(level_->count() > 0);

    faceAction_->setVisible(hasSurfaces && file_->isCubemap());
}

void SurfaceSelector::apply() {
    selection_->select(file_->isCubemap() ? firstFaceOf(selection_->image()) + face_->currentIndex()
                                          : selection_->image(),
                       level_->currentData().toUInt());
}

void SurfaceSelector::step(int images, int levels) {
    const auto moved = [](uint32_t from, int by) {
        return static_cast<uint32_t>(std::max<int64_t>(0, int64_t{from} + by));
    };
    selection_->select(moved(selection_->image(), images), moved(selection_->level(), levels));
}

} // namespace texscope
