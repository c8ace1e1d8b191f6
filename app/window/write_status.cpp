#include "window/write_status.h"

#include "core/finding_code.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "viewport/plain_label.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "workspace/write_queue.h"

#include <QBoxLayout>
#include <QMainWindow>
#include <QProgressBar>
#include <QStatusBar>
#include <QTimer>
#include <QToolButton>

namespace texscope {
namespace {

constexpr int kPollMilliseconds = 50;
constexpr int kWidestLabel = 260;
constexpr int kBarWidth = 90;

QWidget* makeProgress(WriteQueue& writes) {
    auto* progress = new QWidget;
    QLabel* label = makePlainLabel("writing");
    auto* bar = new QProgressBar;
    auto* stop = new QToolButton;
    const int height = progress->fontMetrics().height() + 2;
    bar->setFixedSize(kBarWidth, height);
    bar->setTextVisible(false);
    stop->setObjectName("stopWriting");
    stop->setText(tr("Stop"));
    stop->setToolTip(tr("Cancel every save that has not finished"));
    stop->setFixedHeight(height);
    auto* row = new QHBoxLayout(progress);
    row->setContentsMargins({});
    for (QWidget* part : std::initializer_list<QWidget*>{label, bar, stop})
        row->addWidget(part);

    auto* poll = new QTimer(progress);
    const auto show = [=, &writes] {
        const QString name = label->fontMetrics().elidedText(writes.label(), Qt::ElideMiddle, kWidestLabel);
        label->setText(writes.pending() > 1 ? tr("%1, and %2 more").arg(name, QString::number(writes.pending() - 1))
                                            : name);
        bar->setValue(qRound(writes.fraction() * bar->maximum()));
        progress->setVisible(!writes.isIdle());
        if (writes.isIdle())
            poll->stop();
        else
            poll->start(kPollMilliseconds);
    };
    QObject::connect(poll, &QTimer::timeout, progress, show);
    QObject::connect(&writes, &WriteQueue::changed, progress, show);
    QObject::connect(stop, &QToolButton::clicked, &writes, &WriteQueue::stopAll);
    return progress;
}

} // namespace

void addWriteStatus(QMainWindow& window, WriteQueue& writes) {
    QStatusBar* status = window.statusBar();
    QWidget* progress = makeProgress(writes);
    status->addPermanentWidget(progress);
    progress->hide();
    QObject::connect(&writes, &WriteQueue::written, status, [status](const QString& path) {
        status->showMessage(tr("Saved %1").arg(displayName(path)), kStatusMessageMilliseconds);
    });
    QObject::connect(&writes, &WriteQueue::stopped, status, [status](const QString& path) {
        status->showMessage(tr("Stopped: nothing was written for %1").arg(displayName(path)),
                            kStatusMessageMilliseconds);
    });
    QObject::connect(&writes, &WriteQueue::failed, &window, [&window](const QString& path, const Failure& failure) {
        showMessage(
            window, tr("%1 was not saved").arg(displayName(path)),
            toQt(asSentence(failure.code == FindingCode::Unwritable ? "it " + failure.message : failure.message)));
    });
}

} // namespace texscope
