#include "window/status_line.h"

#include "io/text/wording.h"
#include "viewport/plain_label.h"
#include "viewport/tile_canvas.h"

#include <QLabel>
#include <QProgressBar>
#include <QTimer>

namespace texscope {
namespace {

QLabel* makeLabel(const char* name) {
    QLabel* label = makePlainLabel(name);
    label->setContentsMargins(6, 0, 6, 0);
    return label;
}

} // namespace

StatusLine::StatusLine(Workspace& workspace, TileCanvas* canvas) {
    QLabel* summary = makeLabel("summary");
    QLabel* texel = makeLabel("texel");
    QLabel* zoom = makeLabel("zoom");
    auto* progress = new QProgressBar;
    summary->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    progress->setObjectName("progress");
    progress->setFixedSize(240, fontMetrics().height() + 2);
    setSizeGripEnabled(false);
    addWidget(summary, 1);
    for (QWidget* part : std::initializer_list<QWidget*>{progress, texel, zoom})
        addPermanentWidget(part);
    progress->hide();

    connect(&workspace, &Workspace::documentChanged, this, [&workspace, summary] {
        summary->setText(workspace.file().document ? toQt(summarize(*workspace.file().document)) : QString());
    });
    auto* poll = new QTimer(this);
    poll->setInterval(50);
    const auto showProgress = [&workspace, progress, poll] {
        const JobQueue::Activity activity = workspace.activity();
        progress->setFormat(activity.label);
        progress->setValue(qRound(activity.fraction * 100));
        progress->setVisible(workspace.isBusy());
        if (!workspace.isBusy())
            poll->stop();
        else if (!poll->isActive())
            poll->start();
    };
    connect(poll, &QTimer::timeout, this, showProgress);
    connect(&workspace, &Workspace::activityChanged, this, showProgress);

    if (canvas == nullptr)
        return;
    connect(canvas, &TileCanvas::probed, texel, &QLabel::setText);
    connect(canvas, &TileCanvas::viewChanged, zoom, [canvas, zoom] {
        const double percent = canvas->view().zoom() * 100;
        zoom->setText(canvas->frames().empty() ? QString() : tr("%1%").arg(percent, 0, 'f', percent < 10 ? 1 : 0));
    });
}

} // namespace texscope
