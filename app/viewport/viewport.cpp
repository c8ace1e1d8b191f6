#include "viewport/viewport.h"

#include "io/wording.h"
#include "viewport/colors.h"
#include "viewport/legend.h"
#include "viewport/tile_canvas.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QStackedLayout>

#include <algorithm>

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

QString sentence(const std::string& message) {
    QString text = toQt(message);
    return text.isEmpty() ? text : text.replace(0, 1, text[0].toUpper()) + '.';
}

QString nameOf(const QString& path) {
    return toQt(displayText(QFileInfo(path).fileName()));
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
      explanation_(plainLabel("explanation", colors::kQuietText)), pages_(new QStackedLayout) {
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
        connect(&workspace, &Workspace::documentChanged, canvas_, &TileCanvas::fit);
    }
    connect(&workspace, &Workspace::documentChanged, this, &Viewport::refresh);
    connect(&workspace, &Workspace::analysisChanged, this, &Viewport::refresh);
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
        canvas_->setTiles(std::move(tiles));
    }
    pages_->setCurrentIndex(showsTiles ? 1 : 0);
    if (showsTiles && hasFocus())
        canvas_->setFocus();
    const auto [headline, explanation] = placeholderTexts();
    headline_->setText(headline);
    explanation_->setText(explanation);
    reference_->setText(referenceText());
    notice_->setText(noticeText());
    notice_->setVisible(!notice_->text().isEmpty());
    legend_->setGain(display_.gain);
    legend_->setVisible(showsTiles && display_.mode == ViewMode::Difference);
}

QString Viewport::referenceText() const {
    const Subject* subject = workspace_.targets().subject();
    if (subject == nullptr)
        return {};
    if (!subject->reference.isSource)
        return tr("Reference: the file's own decode. Scores show what transcoding loses.");
    return tr("Reference: the source image %1%2. Scores show all that is lost.")
        .arg(nameOf(workspace_.sourcePath()), subject->document->yFlipped ? tr(", flipped like the texture") : "");
}

QString Viewport::noticeText() const {
    const Subject* subject = workspace_.targets().subject();
    if (subject == nullptr)
        return {};
    QStringList lines;
    const std::vector<Finding>& findings = workspace_.file().findings();
    if (const auto error = std::ranges::find(findings, Severity::Error, &Finding::severity); error != findings.end())
        lines << sentence(describe(*error));
    if (const auto& failure = workspace_.sourceFailure())
        lines << tr("%1 is not used: %2.").arg(nameOf(workspace_.sourcePath()), toQt(failure->message));
    if (const std::string note = channelLayoutNote(*subject->document); !note.empty())
        lines << sentence(note);
    if (const Failure* failure = workspace_.targets().deploymentFailure())
        lines << sentence(failure->message);
    if (const Deployment* deployment = workspace_.targets().deployment();
        deployment != nullptr && !deployment->note.empty())
        lines << sentence(std::string(deployment->note));
    return lines.join('\n');
}

std::pair<QString, QString> Viewport::placeholderTexts() const {
    const QString name = nameOf(workspace_.path());
    if (const auto& failure = workspace_.failure()) {
        if (!workspace_.file().document)
            return {tr("%1 cannot be opened").arg(name), sentence("it " + failure->message)};
        return {failure->kind == FailureKind::Damaged ? tr("%1 cannot be decoded").arg(name)
                                                      : tr("%1 is not shown").arg(name),
                sentence(failure->describe())};
    }
    if (!support_.problem.isEmpty())
        return {tr("Pictures need OpenGL 3.3"),
                tr("%1\nInstall or update the graphics driver; on Debian, libgl1-mesa-dri draws without a GPU.\n"
                   "The structure, the statistics and the scores work without it.")
                    .arg(support_.problem)};
    if (workspace_.path().isEmpty())
        return {tr("Drop a .basis, KTX2 or CRN file here"),
                tr("Or choose File ▸ Open. Drop its source image too, to see what compression cost.")};
    return {tr("Opening %1…").arg(name), {}};
}

} // namespace texscope
