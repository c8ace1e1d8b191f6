#include "window/close_guard.h"

#include "workspace/write_queue.h"

#include <QGuiApplication>
#include <QMessageBox>
#include <QPushButton>
#include <QSessionManager>

namespace texscope {

CloseGuard::CloseGuard(QWidget& window, WriteQueue& writes) : QObject(&window), window_(window), writes_(writes) {
    connect(&writes, &WriteQueue::failed, this, &CloseGuard::stayOpen);
    connect(&writes, &WriteQueue::aboutToAsk, this, &CloseGuard::stayOpen);
    connect(&writes, &WriteQueue::changed, this, &CloseGuard::followWrites);
#ifndef QT_NO_SESSIONMANAGER
    // Logging out ends the program without closing its window first.
    connect(qGuiApp, &QGuiApplication::commitDataRequest, this, [this](QSessionManager& session) {
        if (!writes_.isIdle() && session.allowsInteraction() && !allowsClosing())
            session.cancel();
    });
#endif
}

bool CloseGuard::allowsClosing() {
    if (writes_.isIdle())
        return true;
    closesWhenIdle_ = true;
    if (!notice_)
        showNotice();
    followWrites();
    return false;
}

void CloseGuard::showNotice() {
    notice_ = new QMessageBox(QMessageBox::Information, "Texscope", {}, QMessageBox::NoButton, &window_);
    notice_->setObjectName("closingNotice");
    notice_->setTextFormat(Qt::PlainText);
    const QPushButton* stop = notice_->addButton(tr("Stop Saving and Close"), QMessageBox::DestructiveRole);
    QPushButton* stay = notice_->addButton(tr("Keep the Window Open"), QMessageBox::RejectRole);
    notice_->setDefaultButton(stay);
    connect(notice_, &QDialog::finished, this, [this, stop] {
        QMessageBox* answered = std::exchange(notice_, nullptr);
        answered->deleteLater();
        closesWhenIdle_ = answered->clickedButton() == stop;
        if (closesWhenIdle_)
            writes_.stopAll();
    });
    notice_->open();
}

void CloseGuard::followWrites() {
    if (!closesWhenIdle_)
        return;
    if (writes_.isIdle()) {
        stayOpen();
        window_.close();
    } else if (notice_) {
        const size_t waiting = writes_.pending() - 1;
        const QString work =
            waiting == 0 ? writes_.label() : tr("%1, and %2 more").arg(writes_.label(), QString::number(waiting));
        notice_->setText(tr("%1…\n\nThe window closes when that is done.").arg(work));
    }
}

void CloseGuard::stayOpen() {
    if (notice_)
        notice_->reject();
    closesWhenIdle_ = false;
}

} // namespace texscope
