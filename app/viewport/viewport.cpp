#include "viewport/viewport.h"

#include "io/wording.h"
#include "viewport/colors.h"
#include "viewport/legend.h"
#include "viewport/notices.h"
#include "viewport/tile_canvas.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QStackedLayout>

namespace texscope {
namespace {

QLabel* plainLabel(const char* name, QColor color) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    QPalette palette = label->palette();
    palette.setColor(QPalette::WindowText, color);
    label->setPalette(palette);
    return label;
}

void fillWith(QWidget& widget, QColor color) {
    QPalette palette = widget.palette();
    palette.setColor(QPalette::Window, color);
    widget.setPalette(palette);
    widget.setAutoFillBackground(true);
}

Reading readingOf(const Deployment* deployment) {
    if (deployment == nullptr || deployment->use == Use::ColorAndAlpha)
        return Reading::AsStored;
    return deployment->use == Use::NormalMap ? Reading::NormalMap : Reading::Color;
}

} // namespace

Viewport::Viewport(Workspace& workspace, GlSupport support, QWidget* parent)
    : QWidget(parent), workspace_(workspace), support_(std::move(support)),
      reference_(plainLabel("reference", colors::kQuietText)), legend_(new Legend),
      notice_(plainLabel("notice", colors::kCaution)), headline_(plainLabel("headline", colors::kText)),
      explanation_(plainLabel("explanation", colors::kQuietText)), codebooks_(new QPushButton(tr("Choose Codebooks…"))),
      pages_(new QStackedLayout) {
    fillWith(*this, colors::kGutter);
    fillWith(*notice_, QColor(0x3A, 0x2E, 0x14));
    notice_->setContentsMargins(12, 6, 12, 6);
    reference_->setMinimumHeight(legend_->sizeHint().height());
    setMinimumSize(320, 200);

    auto* placeholder = new QWidget;
    auto* lines = new QVBoxLayout(placeholder);
    lines->setContentsMargins(48, 0, 48, 0);
    QFont large = font();
    large.setPointSizeF(large.pointSizeF() * 1.6);
    headline_->setFont(large);
    lines->addStretch(4);
    for (QLabel* label : {headline_, explanation_}) {
        label->setAlignment(Qt::AlignCenter);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
        lines->addWidget(label);
    }
    codebooks_->setObjectName("chooseCodebooks");
    connect(codebooks_, &QPushButton::clicked, this, &Viewport::codebooksWanted);
    lines->addWidget(codebooks_, 0, Qt::AlignHCenter);
    lines->addStretch(5);
    pages_->addWidget(placeholder);

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(12, 4, 12, 0);
    bar->addWidget(reference_, 1);
    bar->addWidget(legend_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(notice_);
    column->addLayout(bar);
    column->addLayout(pages_, 1);

    if (support_.problem.isEmpty()) {
        canvas_ = new TileCanvas(support_.largestTexture);
        pages_->addWidget(canvas_);
        // Both come from inside drawing, which must not be re-entered.
        connect(canvas_, &TileCanvas::formatRefused, &workspace.targets(), &TargetResults::dropGpuFormat,
                Qt::QueuedConnection);
        connect(
            canvas_, &TileCanvas::failed, this,
            [this](const QString& problem) {
                support_.problem = problem;
                refresh();
            },
            Qt::QueuedConnection);
        connect(&workspace, &Workspace::opened, canvas_, &TileCanvas::fit);
    }
    connect(&workspace, &Workspace::documentChanged, this, &Viewport::refresh);
    connect(&workspace, &Workspace::analysisChanged, this, &Viewport::refresh);
    connect(&workspace, &Workspace::focusChanged, this, &Viewport::refresh);
    connect(&workspace, &Workspace::surfaceChanged, this, &Viewport::refresh);
    connect(&workspace.targets(), &TargetResults::changed, this, &Viewport::refresh);
    setDecodesOnCpu(false);
}

void Viewport::setDisplay(const Display& display) {
    display_ = display;
    refresh();
}

void Viewport::setDecodesOnCpu(bool onCpu) {
    workspace_.targets().setGpuFormats(onCpu ? GpuFormats() : support_.formats);
}

void Viewport::refresh() {
    std::vector<TileContent> tiles = tilesOf(workspace_);
    const bool showsTiles = !tiles.empty() && support_.problem.isEmpty();
    display_.reading = readingOf(workspace_.targets().deployment());
    if (canvas_ != nullptr) {
        canvas_->setDisplay(display_);
        const Subject* subject = workspace_.targets().subject();
        canvas_->setMarks({subject != nullptr ? subject->marks : std::nullopt, workspace_.focus().blocks});
        canvas_->setTiles(std::move(tiles));
    }
    pages_->setCurrentIndex(showsTiles ? 1 : 0);
    if (showsTiles && hasFocus())
        canvas_->setFocus();
    const Placeholder placeholder = placeholderFor(workspace_, support_.problem);
    headline_->setText(placeholder.headline);
    explanation_->setText(placeholder.explanation);
    codebooks_->setVisible(placeholder.asksForCodebooks);
    reference_->setText(referenceText(workspace_));
    notice_->setText(noticeText(workspace_));
    notice_->setVisible(!notice_->text().isEmpty());
    legend_->setGain(display_.gain);
    legend_->setVisible(showsTiles && display_.mode == ViewMode::Difference);
}

} // namespace texscope
