#include "window/status_line.h"

#include "io/text/wording.h"
#include "viewport/plain_label.h"
#include "viewport/tile_canvas.h"
#include "workspace/open_texture.h"

#include <QLabel>
#include <QProgressBar>
#include <QTimer>

namespace texscope {
namespace {

/// A job only counts its progress, and sends no signal for it.
constexpr int kPollMilliseconds = 50;

QLabel* makeLabel(const char* name) {
    QLabel* label = makePlainLabel(name);
    label->setContentsMargins(6, 0, 6, 0);
    return label;
}

} // namespace

StatusLine::StatusLine(const Current<DocumentModel>& file, const Current<OpenTexture>& texture,
                       const JobQueue& folderJobs, TileCanvas* canvas) {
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

    file.follow({&DocumentModel::documentChanged}, this, [file, summary] {
        const auto& document = file->document();
        summary->setText(document ? toQt(summarize(*document)) : QString());
    });
    auto* poll = new QTimer(this);
    poll->setInterval(kPollMilliseconds);
    const auto showProgress = [texture, &folderJobs, progress, poll] {
        const bool isBusy = texture->isBusy() || !folderJobs.isIdle();
        const JobQueue::Activity activity = texture->isBusy() ? texture->activity() : folderJobs.activity();
        progress->setFormat(activity.label);
        progress->setValue(qRound(activity.fraction * 100));
        progress->setVisible(isBusy);
        if (!isBusy)
            poll->stop();
        else if (!poll->isActive())
            poll->start();
    };
    connect(poll, &QTimer::timeout, this, showProgress);
    connect(&folderJobs, &JobQueue::changed, this, showProgress);
    texture.follow({&OpenTexture::activityChanged}, this, showProgress);

    if (canvas == nullptr)
        return;
    connect(canvas, &TileCanvas::probed, texel, &QLabel::setText);
    connect(canvas, &TileCanvas::viewChanged, zoom, [canvas, zoom] {
        const double percent = canvas->view().zoom() * 100;
        zoom->setText(canvas->frames().empty() ? QString() : tr("%1%").arg(percent, 0, 'f', percent < 10 ? 1 : 0));
    });
}

} // namespace texscope
