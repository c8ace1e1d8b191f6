#include "window/surface_selector.h"

#include "workspace/workspace.h"

#include <QComboBox>
#include <QMenu>
#include <QSpinBox>
#include <QToolBar>

#include <algorithm>

namespace texscope {
namespace {

QString imagePrefix(const Document& document) {
    switch (document.shape) {
    case Shape::Video:
        return QObject::tr("Frame ");
    case Shape::Array:
    case Shape::Cubemap:
        return QObject::tr("Layer ");
    case Shape::Volume:
        return QObject::tr("Depth ");
    case Shape::Flat:
        break;
    }
    return QObject::tr("Image ");
}

} // namespace

SurfaceSelector::SurfaceSelector(Workspace& workspace, QToolBar& toolBar, QMenu& menu)
    : QObject(&toolBar), workspace_(workspace), level_(new QComboBox), image_(new QSpinBox), face_(new QComboBox),
      levelAction_(toolBar.addWidget(level_)), imageAction_(toolBar.addWidget(image_)),
      faceAction_(toolBar.addWidget(face_)) {
    level_->setObjectName("level");
    level_->setToolTip(tr("Mip level (Page Up, Page Down)"));
    level_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    image_->setObjectName("image");
    image_->setToolTip(tr("Image, layer or frame (comma, full stop)"));
    image_->setKeyboardTracking(false);
    face_->setObjectName("face");
    face_->setToolTip(tr("Cubemap face"));
    for (const char* axis : {"+X", "−X", "+Y", "−Y", "+Z", "−Z"})
        face_->addItem(tr("Face %1").arg(axis));

    menu.addAction(tr("&Larger Mip"), Qt::Key_PageUp, this, [this] { step(0, -1); });
    menu.addAction(tr("&Smaller Mip"), Qt::Key_PageDown, this, [this] { step(0, 1); });
    menu.addAction(tr("&Previous Image"), Qt::Key_Comma, this, [this] { step(-1, 0); });
    menu.addAction(tr("&Next Image"), Qt::Key_Period, this, [this] { step(1, 0); });

    connect(level_, &QComboBox::activated, this, &SurfaceSelector::apply);
    connect(face_, &QComboBox::activated, this, &SurfaceSelector::apply);
    connect(image_, &QSpinBox::valueChanged, this, &SurfaceSelector::apply);
    connect(&workspace, &Workspace::documentChanged, this, &SurfaceSelector::showSelection);
    connect(&workspace, &Workspace::selectionChanged, this, &SurfaceSelector::showSelection);
    showSelection();
}

int SurfaceSelector::facesPerImage() const {
    const auto& document = workspace_.file().document;
    return document && document->shape == Shape::Cubemap && document->images % 6 == 0 ? 6 : 1;
}

void SurfaceSelector::showSelection() {
    const auto& document = workspace_.file().document;
    const bool hasSurfaces = document && !document->surfaces.empty();
    const int faces = facesPerImage();
    const int images = hasSurfaces ? static_cast<int>(std::min<uint64_t>(document->images, INT32_MAX)) : 1;
    const QSignalBlocker quiet(image_);
    level_->clear();
    if (hasSurfaces) {
        for (const Surface& surface : document->surfacesOf(workspace_.image()))
            level_->addItem(tr("Mip %1 · %2×%3").arg(surface.level).arg(surface.width).arg(surface.height),
                            surface.level);
        level_->setCurrentIndex(level_->findData(workspace_.level()));
        image_->setPrefix(imagePrefix(*document));
        image_->setMaximum(images / faces - 1);
        image_->setValue(static_cast<int>(workspace_.image()) / faces);
        face_->setCurrentIndex(static_cast<int>(workspace_.image()) % faces);
    }
    level_->setEnabled(level_->count() > 1);
    levelAction_->setVisible(level_->count() > 0);
    imageAction_->setVisible(images / faces > 1);
    faceAction_->setVisible(hasSurfaces && faces > 1);
}

void SurfaceSelector::apply() {
    const int faces = facesPerImage();
    workspace_.select(image_->value() * faces + (faces > 1 ? face_->currentIndex() : 0),
                      level_->currentData().toUInt());
}

void SurfaceSelector::step(int images, int levels) {
    const auto moved = [](uint32_t from, int by) {
        return static_cast<uint32_t>(std::max<int64_t>(0, int64_t{from} + by));
    };
    workspace_.select(moved(workspace_.image(), images), moved(workspace_.level(), levels));
}

} // namespace texscope
