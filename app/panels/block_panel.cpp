#include "io/images/thumbnail.h"
#include "io/text/wording.h"
#include "panels/block_text.h"
#include "panels/panels.h"
#include "workspace/selection.h"
#include "workspace/target_results.h"
#include "workspace/view_state.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QSplitter>
#include <QToolButton>

namespace texscope {
namespace {

constexpr int kIconSide = 48;

QPlainTextEdit* makeText(const char* name) {
    auto* text = new QPlainTextEdit;
    text->setObjectName(name);
    text->setReadOnly(true);
    text->setFrameShape(QFrame::NoFrame);
    return text;
}

/// Opaque, since the colour under low alpha is part of what is inspected.
QIcon iconOf(const Image& texels, const Document& document, const Display& display) {
    const QImage upright = viewOf(texels).mirrored(display.honoursOrientation && document.xFlipped,
                                                   display.honoursOrientation && document.yFlipped);
    const QPixmap large = QPixmap::fromImage(
        upright.convertToFormat(QImage::Format_RGBX8888).scaled(2 * kIconSide, 2 * kIconSide, Qt::KeepAspectRatio));
    QIcon icon(large);
    icon.addPixmap(large, QIcon::Selected);
    return icon;
}

class BlockPanel : public QSplitter {
public:
    BlockPanel(Current<BlockInspector> inspector, Current<TargetResults> targets, Current<Selection> selection,
               Current<ViewState> view)
        : inspector_(std::move(inspector)), targets_(std::move(targets)), selection_(std::move(selection)),
          view_(std::move(view)), title_(new QLabel), links_(new QHBoxLayout), stored_(makeText("storedBlock")),
          formats_(new QListWidget), fields_(makeText("blockFields")) {
        auto* left = new QWidget;
        auto* column = new QVBoxLayout(left);
        column->setContentsMargins({});
        column->setSpacing(0);
        links_->setContentsMargins(6, 0, 0, 0);
        title_->setObjectName("blockTitle");
        links_->addWidget(title_, 1);
        column->addLayout(links_);
        column->addWidget(stored_);
        stored_->setPlaceholderText(tr("Click a block in a tile, or press N for the worst one."));

        formats_->setObjectName("blockFormats");
        formats_->setViewMode(QListView::IconMode);
        formats_->setMovement(QListView::Static);
        formats_->setResizeMode(QListView::Adjust);
        formats_->setIconSize({kIconSide, kIconSide});
        formats_->setGridSize({94, kIconSide + fontMetrics().height() + 6});
        formats_->setFrameShape(QFrame::NoFrame);
        for (QWidget* part : std::initializer_list<QWidget*>{left, formats_, fields_})
            addWidget(part);
        setSizes({470, 510, 380});

        connect(formats_, &QListWidget::currentRowChanged, this, [this](int row) {
            const auto& samples = inspector_->answer().samples;
            fields_->setPlainText(row >= 0 && row < std::ssize(samples) ? describeSample(samples[row].sample)
                                                                        : QString());
        });
        inspector_.follow({&BlockInspector::changed}, this, [this] { refresh(); });
    }

private:
    void addLink(const QString& text, const QString& toolTip, const Focus& focus) {
        auto* button = new QToolButton;
        button->setText(text);
        button->setToolTip(toolTip);
        // Queued, because a new focus deletes this button.
        connect(
            button, &QToolButton::clicked, this, [this, focus] { selection_->setFocus(focus); }, Qt::QueuedConnection);
        links_->addWidget(button);
    }

    void addLinks(const TracedPlane& plane, QPoint place, const QString& prefix) {
        const TracedBlock& block = plane.blocks.row(place.y())[place.x()];
        const Focus base{.bytes = bytesOfBlock(plane, place), .blocks = QRect(place, QSize(1, 1))};
        const auto addEntryLink = [&](const QString& text, CodebookEntry entry) {
            Focus focus = base;
            focus.entry = entry;
            focus.panel = Focus::Panel::Codebooks;
            addLink(prefix + text, tr("Go to this entry, and highlight every block that uses it"), focus);
        };
        if (plane.codebook && block.kind != TracedBlock::kUnreached) {
            // A plane's selector codebook follows its endpoint codebook.
            addEntryLink(tr("Endpoint"), {.codebook = *plane.codebook, .index = block.endpoint});
            addEntryLink(tr("Selector set"), {.codebook = *plane.codebook + 1, .index = block.selector});
        }
        if (base.bytes) {
            Focus focus = base;
            focus.panel = Focus::Panel::Hex;
            addLink(prefix + tr("Bytes"), tr("Go to the bytes that hold this block"), focus);
        }
    }

    void refresh() {
        const BlockInspector::Answer& answer = inspector_->answer();
        const PreparedSurface* surface = targets_->surface();
        const int row = formats_->currentRow();
        formats_->clear();
        qDeleteAll(title_->parentWidget()->findChildren<QToolButton*>(Qt::FindDirectChildrenOnly));
        if (surface == nullptr || !answer.block) {
            title_->clear();
            return stored_->clear();
        }
        const QPoint block = *answer.block;
        title_->setText(tr("Block (%1, %2)").arg(block.x()).arg(block.y()));
        stored_->setPlainText(describeStoredBlock(*surface, answer, block));
        if (answer.trace) {
            for (const TracedPlane& plane : answer.trace->planes) {
                const bool isFirst = &plane == &answer.trace->planes.front();
                addLinks(plane, block, isFirst ? QString() : toQt(plane.name).left(1) + ": ");
            }
        }
        for (const auto& [target, sample] : answer.samples) {
            const QString label = toQt(targets_->of(*target).figures.label());
            (new QListWidgetItem(iconOf(sample.texels, *surface->document, view_->display()), label, formats_))
                ->setToolTip(label);
        }
        // The first sample is plain RGBA32, which has no fields to show.
        formats_->setCurrentRow(std::min(row < 0 ? 1 : row, formats_->count() - 1));
    }

    Current<BlockInspector> inspector_;
    Current<TargetResults> targets_;
    Current<Selection> selection_;
    Current<ViewState> view_;
    QLabel* title_;
    QHBoxLayout* links_;
    QPlainTextEdit* stored_;
    QListWidget* formats_;
    QPlainTextEdit* fields_;
};

} // namespace

QWidget* makeBlockPanel(const Current<BlockInspector>& inspector, const Current<TargetResults>& targets,
                        const Current<Selection>& selection, const Current<ViewState>& view) {
    return new BlockPanel(inspector, targets, selection, view);
}

} // namespace texscope
