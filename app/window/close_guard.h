#pragma once

#include <QObject>
#include <QPointer>

class QMessageBox;
class QWidget;

namespace texscope {

class WriteQueue;

/// Keeps the window open while files are being written, and closes it once they all are. If one fails, or needs an
/// answer, the window stays.
class CloseGuard : public QObject {
    Q_OBJECT

public:
    CloseGuard(QWidget& window, WriteQueue& writes);

    /// To be asked when the user closes the window. If it may not close yet, this says why and offers the choices.
    [[nodiscard]] bool allowsClosing();

private:
    void showNotice();
    void followWrites();
    void stayOpen();

    QWidget& window_;
    WriteQueue& writes_;
    bool closesWhenIdle_ = false;
    QPointer<QMessageBox> notice_;
};

} // namespace texscope
