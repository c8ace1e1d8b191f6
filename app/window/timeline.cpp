#include "window/timeline.h"

#include "io/text/wording.h"
#include "window/display_actions.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QSlider>
#include <QSpinBox>
#include <QStyle>
#include <QToolButton>

namespace texscope {
namespace {

constexpr double kUsualFrameSeconds = 1.0 / 30;

/// Has a mark at each I-frame of a video.
class FrameSlider : public QSlider {
public:
    explicit FrameSlider(const Workspace& workspace) : QSlider(Qt::Horizontal), workspace_(workspace) {
        setMinimumHeight(26);
    }

protected:
    void paintEvent(QPaintEvent* event) override {
        QSlider::paintEvent(event);
        const auto& document = workspace_.file().document;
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
    const Workspace& workspace_;
};

QString prefixOf(const Document& document) {
    if (document.shape == Shape::Video)
        return tr("Frame ");
    if (document.shape == Shape::Volume && document.depth == 1)
        return tr("Depth ");
    return document.shape == Shape::Flat ? tr("Image ") : tr("Layer ");
}

} // namespace

Timeline::Timeline(Workspace& workspace, QMenu& menu)
    : workspace_(workspace),
      play_(addCommand(menu, {tr("Pla&y"), tr("Play or pause the video, at its own frame rate"), Qt::Key_P}, [] {})),
      marks_(addSwitch(menu, workspace, &Display::marksSkippedBlocks,
                       {tr("Mar&k Skipped Blocks"),
                        tr("Hatch the blocks that a P-frame copies from an earlier one"),
                        {},
                        tr("Skipped blocks")})),
      frameKind_(new QLabel) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 2, 6, 2);
    play_->setCheckable(true);
    for (size_t i = 0; i < 2; ++i) {
        buttons_[i] = new QToolButton;
        buttons_[i]->setDefaultAction(i == 0 ? play_ : marks_);
    }
    row->addWidget(buttons_[0]);
    first_ = makeAxis("image", new FrameSlider(workspace),
                      tr("Image, layer or frame (comma, full stop). Marks are I-frames"));
    depth_ = makeAxis("depth", new QSlider(Qt::Horizontal), tr("Depth within the volume"));
    depth_.number->setPrefix(tr("Depth "));
    frameKind_->setObjectName("frameKind");
    frameKind_->setMinimumWidth(fontMetrics().horizontalAdvance("P-frame · 100% skipped · 30 fps"));
    row->addWidget(frameKind_);
    row->addWidget(buttons_[1]);

    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &Timeline::tick);
    connect(play_, &QAction::toggled, this, &Timeline::setPlaying);
    connect(first_.slider, &QSlider::sliderPressed, play_, [this] { play_->setChecked(false); });
    connect(&workspace, &Workspace::documentChanged, this, &Timeline::showSelection);
    connect(&workspace, &Workspace::selectionChanged, this, &Timeline::showSelection);
    connect(&workspace.insight(), &BlockInsight::changed, this, &Timeline::showFrameKind);
    showSelection();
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
            [this] { apply(first_.number->value(), depth_.number->value()); });
    return axis;
}

uint32_t Timeline::stride() const {
    const auto& document = workspace_.file().document;
    return workspace_.isCubemap() ? 6 : document ? sizeAtLevel(document->depth, workspace_.level()) : 1;
}

void Timeline::apply(int first, int depth) {
    workspace_.select(first * stride() + (workspace_.isCubemap() ? workspace_.image() % 6 : depth), workspace_.level());
}

void Timeline::showSelection() {
    const auto& document = workspace_.file().document;
    const bool hasSurfaces = document && !document->surfaces.empty();
    const uint64_t count = hasSurfaces ? document->images / (workspace_.isCubemap() ? 6 : document->depth) : 1;
    const auto set = [](const Axis& axis, uint64_t values, uint32_t value) {
        const QSignalBlocker quietNumber(axis.number);
        const QSignalBlocker quietSlider(axis.slider);
        const auto last = static_cast<int>(std::clamp<uint64_t>(values, 1, INT32_MAX) - 1);
        axis.number->setMaximum(last);
        axis.slider->setMaximum(last);
        axis.number->setValue(static_cast<int>(value));
        axis.slider->setValue(static_cast<int>(value));
        axis.number->setVisible(last > 0);
        axis.slider->setVisible(last > 0);
        return last > 0;
    };
    const bool hasFirst = set(first_, count, workspace_.image() / stride());
    const bool hasDepth =
        set(depth_, hasSurfaces && !workspace_.isCubemap() ? stride() : 1, workspace_.image() % stride());
    first_.number->setPrefix(document ? prefixOf(*document) : QString());
    const std::string name = document ? document->traitsOf(workspace_.image()).name : "";
    first_.number->setSuffix(name.empty() ? QString()
                                          : ": " + fontMetrics().elidedText(toQt(name), Qt::ElideMiddle, 240));
    const bool isVideo = hasFirst && document->shape == Shape::Video;
    play_->setChecked(play_->isChecked() && isVideo);
    play_->setEnabled(isVideo);
    marks_->setEnabled(isVideo);
    for (QWidget* part : std::initializer_list<QWidget*>{buttons_[0], buttons_[1], frameKind_})
        part->setVisible(isVideo);
    setHidden(!hasFirst && !hasDepth);
    showFrameKind();
}

void Timeline::showFrameKind() {
    const auto& document = workspace_.file().document;
    const SurfaceEntry* surface = document ? document->findSurface(workspace_.image(), workspace_.level()) : nullptr;
    if (surface == nullptr)
        return;
    QStringList parts = {tr("%1-frame").arg(toQt(nameOf(document->slices[surface->slice].frame)))};
    if (const BlockInsight::Answer& answer = workspace_.insight().answer(); answer.skipped)
        parts << tr("%1% skipped").arg(answer.skippedBlocks * 100 / answer.skipped->width / answer.skipped->height);
    parts << (document->frameSeconds > 0 ? tr("%1 fps").arg(1 / document->frameSeconds, 0, 'g', 3) : tr("no rate"));
    frameKind_->setText(parts.join(" · "));
}

void Timeline::setPlaying(bool isPlaying) {
    play_->setIconText(isPlaying ? tr("Pause") : tr("Play"));
    startFrame_ = workspace_.image();
    clock_.start();
    if (isPlaying)
        timer_.start(4);
    else
        timer_.stop();
}

/// The clock decides the frame, so a machine that is too slow drops frames and keeps the pace.
void Timeline::tick() {
    const Document& document = *workspace_.file().document;
    const double frames = static_cast<double>(clock_.elapsed()) / 1000 /
                          (document.frameSeconds > 0 ? document.frameSeconds : kUsualFrameSeconds);
    if (workspace_.isDrawn())
        workspace_.select(static_cast<uint32_t>((startFrame_ + static_cast<uint64_t>(frames)) % document.images),
                          workspace_.level());
}

} // namespace texscope
