#include "window/timeline.h"

#include "io/text/wording.h"
#include "window/display_actions.h"
#include "workspace/cube_faces.h"
#include "workspace/open_texture.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QSlider>
#include <QSpinBox>
#include <QStyle>
#include <QToolButton>

namespace texscope {
namespace {

/// For a video that states no rate.
constexpr double kUsualFrameSeconds = 1.0 / 30;
/// Far shorter than a frame, so that each is shown close to its time.
constexpr int kTickMilliseconds = 4;

/// Has a mark at each I-frame of a video.
class FrameSlider : public QSlider {
public:
    explicit FrameSlider(Current<DocumentModel> file) : QSlider(Qt::Horizontal), file_(std::move(file)) {
        setMinimumHeight(26);
    }

protected:
    void paintEvent(QPaintEvent* event) override {
        QSlider::paintEvent(event);
        const auto& document = file_->document();
        if (!document || document->shape != Shape::Video)
            return;
        QPainter painter(this);
        const int handle = style()->pixelMetric(QStyle::PM_SliderLength, nullptr, this);
        int last = -1;
        for (const SurfaceEntry& surface : document->surfaces) {
            const int x = handle / 2 + QStyle::sliderPositionFromValue(0, maximum(), static_cast<int>(surface.image),
                                                                       width() - handle);
            if (surface.level == 0 && document->slices[surface.slice].frame == FrameType::Intra &&
                std::exchange(last, x) != x)
                painter.fillRect(x - 1, height() - 5, 3, 5, palette().windowText());
        }
    }

private:
    Current<DocumentModel> file_;
};

QString prefixOf(const Document& document) {
    if (document.shape == Shape::Video)
        return tr("Frame ");
    if (document.shape == Shape::Volume && document.depth == 1)
        return tr("Depth ");
    return document.shape == Shape::Flat ? tr("Image ") : tr("Layer ");
}

} // namespace

Timeline::Timeline(Current<OpenTexture> texture, Current<DocumentModel> file, Current<Selection> selection,
                   const Current<ViewState>& view, QMenu& menu)
    : texture_(std::move(texture)), file_(std::move(file)), selection_(std::move(selection)),
      play_(addCommand(menu, {tr("Pla&y"), tr("Play or pause the video, at its own frame rate"), Qt::Key_P}, [] {})),
      marks_(addSwitch(
          menu, view,
          {tr("Mar&k Skipped Blocks"),
           tr("Hatch the blocks that a P-frame copies from an earlier one"),
           {},
           tr("Skipped blocks")},
          [](Display & display) -> auto& { return display.marksSkippedBlocks; })),
      playButton_(new QToolButton), marksButton_(new QToolButton), frameKind_(new QLabel) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 2, 6, 2);
    play_->setCheckable(true);
    playButton_->setDefaultAction(play_);
    marksButton_->setDefaultAction(marks_);
    row->addWidget(playButton_);
    layer_ =
        makeAxis("image", new FrameSlider(file_), tr("Image, layer or frame (comma, full stop). Marks are I-frames"));
    depth_ = makeAxis("depth", new QSlider(Qt::Horizontal), tr("Depth within the volume"));
    depth_.number->setPrefix(tr("Depth "));
    frameKind_->setObjectName("frameKind");
    frameKind_->setMinimumWidth(fontMetrics().horizontalAdvance("P-frame · 100% skipped · 30 fps"));
    row->addWidget(frameKind_);
    row->addWidget(marksButton_);

    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &Timeline::tick);
    connect(play_, &QAction::toggled, this, &Timeline::setPlaying);
    connect(layer_.slider, &QSlider::sliderPressed, play_, [this] { play_->setChecked(false); });
    texture_.on(&OpenTexture::changed, this, [this] { showFrameKind(); });
    selection_.on(&Selection::surfaceSelected, this, [this] { showSelection(); });
    file_.follow({&DocumentModel::documentChanged}, this, [this] { showSelection(); });
}

Timeline::Axis Timeline::makeAxis(const char* name, QSlider* slider, const QString& toolTip) {
    const Axis axis{new QSpinBox, slider};
    axis.number->setObjectName(name);
    axis.number->setKeyboardTracking(false);
    slider->setObjectName(QString(name) + "Slider");
    slider->setPageStep(1);
    for (QWidget* part : std::initializer_list<QWidget*>{axis.number, slider}) {
        part->setToolTip(toolTip);
        layout()->addWidget(part);
    }
    connect(slider, &QSlider::valueChanged, axis.number, &QSpinBox::setValue);
    connect(axis.number, &QSpinBox::valueChanged, this,
            [this] { apply(layer_.number->value(), depth_.number->value()); });
    return axis;
}

uint32_t Timeline::imagesInLayer() const {
    if (file_->isCubemap())
        return kFacesOfCube;
    return file_->document() ? sizeAtLevel(file_->document()->depth, selection_->level()) : 1;
}

void Timeline::apply(int layer, int depth) {
    const uint32_t inLayer = file_->isCubemap() ? faceOf(selection_->image()) : depth;
    selection_->select(layer * imagesInLayer() + inLayer, selection_->level());
}

bool Timeline::showOn(const Axis& axis, uint64_t count, uint32_t value) {
    const QSignalBlocker quietNumber(axis.number);
    const QSignalBlocker quietSlider(axis.slider);
    const auto last = static_cast<int>(std::clamp<uint64_t>(count, 1, INT32_MAX) - 1);
    axis.number->setMaximum(last);
    axis.slider->setMaximum(last);
    axis.number->setValue(static_cast<int>(value));
    axis.slider->setValue(static_cast<int>(value));
    axis.number->setVisible(last > 0);
    axis.slider->setVisible(last > 0);
    return last > 0;
}

void Timeline::showSelection() {
    const auto& document = file_->document();
    const bool hasSurfaces = document && !document->surfaces.empty();
    const uint64_t layers = hasSurfaces ? document->images / (file_->isCubemap() ? kFacesOfCube : document->depth) : 1;
    const uint64_t depth = hasSurfaces && !file_->isCubemap() ? imagesInLayer() : 1;
    const bool hasLayers = showOn(layer_, layers, selection_->image() / imagesInLayer());
    const bool hasDepth = showOn(depth_, depth, selection_->image() % imagesInLayer());
    layer_.number->setPrefix(document ? prefixOf(*document) : QString());
    const std::string name = document ? document->traitsOf(selection_->image()).name : "";
    layer_.number->setSuffix(name.empty() ? QString()
                                          : ": " + fontMetrics().elidedText(toQt(name), Qt::ElideMiddle, 240));
    const bool isVideo = hasLayers && document->shape == Shape::Video;
    play_->setChecked(play_->isChecked() && isVideo);
    play_->setEnabled(isVideo);
    marks_->setEnabled(isVideo);
    for (QWidget* part : std::initializer_list<QWidget*>{playButton_, marksButton_, frameKind_})
        part->setVisible(isVideo);
    setHidden(!hasLayers && !hasDepth);
    showFrameKind();
}

void Timeline::showFrameKind() {
    const auto& document = file_->document();
    const SurfaceEntry* surface = document ? document->findSurface(selection_->image(), selection_->level()) : nullptr;
    if (surface == nullptr)
        return;
    QStringList parts = {tr("%1-frame").arg(toQt(nameOf(document->slices[surface->slice].frame)))};
    if (const std::optional<MarkedBlocks>& skipped = texture_->inspector().answer().skipped)
        parts << tr("%1% skipped").arg(skipped->count * 100 / skipped->mask.width / skipped->mask.height);
    parts << (document->frameSeconds > 0 ? tr("%1 fps").arg(1 / document->frameSeconds, 0, 'g', 3) : tr("no rate"));
    frameKind_->setText(parts.join(" · "));
}

void Timeline::setPlaying(bool isPlaying) {
    play_->setIconText(isPlaying ? tr("Pause") : tr("Play"));
    startFrame_ = selection_->image();
    clock_.start();
    if (isPlaying)
        timer_.start(kTickMilliseconds);
    else
        timer_.stop();
}

/// The clock decides the frame, so a machine that is too slow drops frames and keeps the pace.
void Timeline::tick() {
    const Document& document = *file_->document();
    const double frames = static_cast<double>(clock_.elapsed()) / 1000 /
                          (document.frameSeconds > 0 ? document.frameSeconds : kUsualFrameSeconds);
    if (texture_->isDrawn())
        selection_->select(static_cast<uint32_t>((startFrame_ + static_cast<uint64_t>(frames)) % document.images),
                           selection_->level());
}

} // namespace texscope
