#include "viewport/viewport.h"

#include "io/images/source_set.h"
#include "io/text/wording.h"
#include "viewport/colors.h"
#include "viewport/legend.h"
#include "viewport/notices.h"
#include "viewport/plain_label.h"
#include "viewport/tile_canvas.h"
#include "viewport/view_text.h"
#include "workspace/open_texture.h"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>
#include <QStackedLayout>

#include <numeric>

namespace texscope {
namespace {

QLabel* coloredLabel(const char* name, QColor color) {
    QLabel* label = makePlainLabel(name);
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

ColorScale scaleOf(const Scene& scene) {
    if (scene.display.showsDifference())
        return differenceScale(scene.display.gain, scene.display.mode == ViewMode::SignedDifference);
    const auto mapped = std::ranges::find_if(scene.tiles, [](const TileContent& tile) { return tile.map != nullptr; });
    return mapped != scene.tiles.end() ? mapped->map->scale : ColorScale();
}

/// Rank 0 has the largest error. Equal errors are ranked by their place, so that no block comes twice.
QPoint blockOfRank(const FloatPlane& errors, size_t rank) {
    std::vector<uint32_t> order(errors.values().size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::nth_element(order, order.begin() + static_cast<ptrdiff_t>(rank), {},
                             [&](uint32_t block) { return std::pair(-errors.values()[block], block); });
    return {static_cast<int>(order[rank] % errors.width()), static_cast<int>(order[rank] / errors.width())};
}

} // namespace

Viewport::Viewport(Current<OpenTexture> texture, Current<ViewState> view, GlSupport support)
    : texture_(std::move(texture)), view_(std::move(view)), support_(std::move(support)),
      reference_(coloredLabel("reference", colors::kQuietText)), viewLine_(coloredLabel("viewLine", colors::kText)),
      offer_(new QPushButton), legend_(new Legend), notice_(coloredLabel("notice", colors::kCaution)),
      headline_(coloredLabel("headline", colors::kText)), explanation_(coloredLabel("explanation", colors::kQuietText)),
      codebooks_(new QPushButton(tr("Choose Codebooks…"))), pages_(new QStackedLayout) {
    fillWith(*this, colors::kGutter);
    fillWith(*notice_, QColor(0x3A, 0x2E, 0x14));
    notice_->setContentsMargins(12, 6, 12, 6);
    viewLine_->setContentsMargins(12, 0, 4, 2);
    setMinimumSize(320, 200);
    pages_->addWidget(makePlaceholder());

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(notice_);
    column->addLayout(makeBar());
    column->addWidget(viewLine_);
    column->addLayout(pages_, 1);
    column->addWidget(legend_);
    if (support_.problem.isEmpty())
        addCanvas();

    view_.follow({&ViewState::displayChanged}, this, [this] {
        chooseDecoder();
        refresh();
    });
    texture_.on(&OpenTexture::changed, this, [this] { refresh(); });
    texture_.on(&OpenTexture::activityChanged, this, [this] {
        if (isWaitingForTiles_)
            refresh();
    });
    texture_.onSwitch(this, [this] { worstBlock_ = {}; });
    qApp->installEventFilter(this);
}

QWidget* Viewport::makePlaceholder() {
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
    return placeholder;
}

QLayout* Viewport::makeBar() {
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(12, 4, 4, 0);
    bar->setSpacing(4);
    reference_->setMinimumHeight(offer_->sizeHint().height());
    bar->addWidget(reference_, 1);
    offer_->setObjectName("offeredSource");
    offer_->setFocusPolicy(Qt::TabFocus);
    offer_->setToolTip(tr("This image lies beside the texture and has its name"));
    connect(offer_, &QPushButton::clicked, this, [this] { texture_->setSources(texture_->sources().offeredPaths()); });
    bar->addWidget(offer_);
    for (size_t i = 0; i < 2; ++i) {
        QComboBox* choice = tileChoices_[i] = new QComboBox;
        choice->setObjectName(i == 0 ? "tileA" : "tileB");
        choice->setFocusPolicy(Qt::TabFocus);
        choice->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        choice->setToolTip(tr("One of the two tiles that are compared"));
        connect(choice, &QComboBox::activated, this, [this, i](int tile) {
            view_->change([&](Display& display) { (i == 0 ? display.tileA : display.tileB) = tile; });
        });
        bar->addWidget(choice);
    }
    return bar;
}

void Viewport::addCanvas() {
    canvas_ = new TileCanvas(view_, support_.largestTexture);
    pages_->addWidget(canvas_);
    // Both come from inside drawing, which must not be re-entered.
    connect(
        canvas_, &TileCanvas::formatRefused, this,
        [this](uint32_t glFormat) {
            support_.formats.erase(glFormat);
            chooseDecoder();
        },
        Qt::QueuedConnection);
    connect(
        canvas_, &TileCanvas::failed, this,
        [this](const QString& problem) {
            support_.problem = problem;
            refresh();
        },
        Qt::QueuedConnection);
    connect(canvas_, &TileCanvas::clicked, this, &Viewport::focusOnTexel);
}

void Viewport::focusOnTexel(size_t tile, const TexelHit& hit) {
    const PreparedSurface& surface = canvas_->scene().surface->selfOrSibling(hit.surfaceIndex);
    const QSize block = toQt(blockExtentOf(surface.symbols));
    const Focus focus =
        focusOnBlock(surface.image, surface.level, {hit.texel.x() / block.width(), hit.texel.y() / block.height()});
    // The format that was clicked last is the one that a wipe, a toggle and the walk through the worst blocks use.
    if (tile != 0 && view_->display().arrangement == Arrangement::Grid)
        view_->change([tile](Display& display) { display.tileB = static_cast<int>(tile); });
    texture_->selection().setFocus(focus);
}

void Viewport::chooseDecoder() {
    texture_->targets().setGpuFormats(view_->display().decodesOnCpu ? GpuFormats() : support_.formats);
}

QString Viewport::showNextWorstBlock() {
    const std::vector<const TargetResult*> tiles = texture_->targets().tiles();
    const PreparedSurface* surface = texture_->targets().surface();
    if (tiles.empty() || surface == nullptr)
        return tr("No format has a tile.");
    const TargetFigures& figures = tiles[std::clamp<size_t>(view_->display().tileB, 1, tiles.size()) - 1]->figures;
    const QString name = toQt(figures.label());
    if (!figures.appraisal || figures.appraisal->histogram.empty())
        return tr("%1 has not been measured yet.").arg(name);
    const FloatPlane& errors = figures.appraisal->blockErrors;
    const bool goesOn = !worstBlock_.isNull() && texture_->selection().focus().blocks == worstBlock_;
    const size_t rank = goesOn ? (worstRank_ + 1) % errors.values().size() : 0;
    const QPoint block = blockOfRank(errors, rank);
    const float error = errors.row(block.y())[block.x()];
    if (error == 0) {
        worstBlock_ = {};
        return rank == 0 ? tr("%1 is identical to the reference.").arg(name)
                         : tr("No other block of %1 has an error.").arg(name);
    }
    texture_->selection().setFocus(focusOnBlock(surface->image, surface->level, block));
    worstBlock_ = QRect(block, QSize(1, 1));
    worstRank_ = rank;
    if (canvas_ != nullptr)
        canvas_->showBlock(block);
    return tr("Worst block %1 of %2: (%3, %4), with %5")
        .arg(rank + 1)
        .arg(name)
        .arg(block.x())
        .arg(block.y())
        .arg(toQt(formatPsnr(decibelsOf(error))));
}

bool Viewport::eventFilter(QObject* /*watched*/, QEvent* event) {
    const bool isKey = event->type() == QEvent::KeyPress || event->type() == QEvent::KeyRelease;
    if (!isKey && event->type() != QEvent::WindowDeactivate)
        return false;
    const auto* key = isKey ? static_cast<QKeyEvent*>(event) : nullptr;
    const QWidget* focused = QApplication::focusWidget();
    const bool isTyping = focused != nullptr && focused->testAttribute(Qt::WA_InputMethodEnabled);
    const bool peeks = key != nullptr && key->key() == Qt::Key_Shift && key->type() == QEvent::KeyPress &&
                       !key->modifiers().testFlag(Qt::ControlModifier) && isActiveWindow() && !isTyping;
    if (std::exchange(peeksAtReference_, peeks) != peeks)
        refresh();
    return false;
}

void Viewport::showTileChoices(const Scene& scene) {
    for (size_t i = 0; i < 2; ++i) {
        QComboBox& choice = *tileChoices_[i];
        choice.setVisible(scene.surface && scene.display.arrangement != Arrangement::Grid);
        const auto count = static_cast<int>(scene.tiles.size());
        while (choice.count() > count)
            choice.removeItem(count);
        for (int tile = 0; tile < count; ++tile) {
            const QString text = (i == 0 ? "A: " : "B: ") + scene.tiles[tile].title;
            if (tile == choice.count())
                choice.addItem(text);
            else if (choice.itemText(tile) != text)
                choice.setItemText(tile, text);
        }
        choice.setCurrentIndex(std::min(i == 0 ? scene.display.tileA : scene.display.tileB, count - 1));
    }
}

/// The pictures of a new surface come one by one. Blank tiles in between would make a video flicker, and old pictures
/// beside new ones would mislead. So where only the surface has changed, all that is on screen stays, with its scores
/// and its texts, until every tile has the new one.
bool Viewport::waitsForTiles(const Scene& next) const {
    if (canvas_ == nullptr)
        return false;
    const Scene& shown = canvas_->scene();
    if (!shown.surface || !next.surface || shown.surface == next.surface)
        return false;
    const bool hasSameTiles = shown.display == next.display && shown.shown == next.shown &&
                              shown.sheet.size() == next.sheet.size() &&
                              std::ranges::equal(shown.tiles, next.tiles, {}, &TileContent::title, &TileContent::title);
    const TargetResults& targets = texture_->targets();
    // An encode can take minutes, and the other codecs' tiles should not wait for it.
    const bool isComing =
        targets.encodes().empty() && (!targets.areTilesDone() || !texture_->inspector().jobs().isIdle());
    return hasSameTiles && isComing;
}

void Viewport::refresh() {
    Scene scene = sceneOf(*texture_, view_->display());
    if (peeksAtReference_)
        std::ranges::fill(scene.shown, 0);
    isWaitingForTiles_ = waitsForTiles(scene);
    if (isWaitingForTiles_)
        return;
    const bool showsTiles = scene.surface && support_.problem.isEmpty();
    showTileChoices(scene);
    legend_->setScale(scaleOf(scene));
    legend_->setVisible(showsTiles && scene.display.mode != ViewMode::Plain);
    offer_->setText(
        tr("Use %1").arg(fontMetrics()
                             .elidedText(describeSources(texture_->sources().offeredPaths()), Qt::ElideMiddle, 200)
                             .replace('&', "&&")));
    offer_->setVisible(scene.surface && texture_->sources().paths().isEmpty() &&
                       !texture_->sources().offeredPaths().isEmpty());
    if (canvas_ != nullptr)
        canvas_->setScene(std::move(scene));
    pages_->setCurrentIndex(showsTiles ? 1 : 0);
    if (showsTiles && hasFocus())
        canvas_->setFocus();

    const Placeholder placeholder = placeholderFor(*texture_, support_.problem);
    headline_->setText(placeholder.headline);
    explanation_->setText(placeholder.explanation);
    codebooks_->setVisible(placeholder.asksForCodebooks);
    reference_->setText(referenceText(*texture_, view_->display()));
    viewLine_->setText(
        showsTiles ? viewText(*texture_->targets().surface(), texture_->surfaceLayout(), view_->display()) : QString());
    notice_->setText(noticeText(*texture_));
    notice_->setVisible(!notice_->text().isEmpty());
}

} // namespace texscope
