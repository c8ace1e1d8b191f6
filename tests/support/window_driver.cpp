#include "support/window_driver.h"

#include <QAbstractItemView>
#include <QAction>
#include <QDockWidget>
#include <QDropEvent>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QTest>
#include <QTimer>

namespace texscope::test {
namespace {

/// Holds back the drawing of a window for as long as it lives. Without a GPU, a frame takes far longer than most jobs,
/// and the window would draw one after each of them.
class DrawingPause : public QObject {
public:
    explicit DrawingPause(QWidget& window) : window_(window) { window.installEventFilter(this); }
    ~DrawingPause() override {
        if (!isFrameDue_)
            return;
        auto request = std::make_unique<QEvent>(QEvent::UpdateRequest);
        QCoreApplication::postEvent(&window_, request.release(), Qt::LowEventPriority);
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() != QEvent::UpdateRequest)
            return false;
        isFrameDue_ = true;
        return true;
    }

private:
    QWidget& window_;
    bool isFrameDue_ = false;
};

void handlePendingEvents() {
    QCoreApplication::processEvents();
    // Outside a real event loop, Qt leaves these alone.
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

} // namespace

void runUntil(const std::function<bool()>& isDone) {
    QTimer deadline;
    deadline.setSingleShot(true);
    deadline.start(std::chrono::minutes(1));
    while (!isDone()) {
        if (!deadline.isActive())
            throw std::runtime_error("what was waited for did not happen");
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

WindowDriver::WindowDriver(const GlSupport& gl, const QString& settingsPath) : window(Settings(settingsPath), gl) {
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowExposed(&window) || !QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("the window did not come up");
}

void WindowDriver::finishWork() {
    std::optional<DrawingPause> pause;
    if (!drawsEveryStep)
        pause.emplace(window);
    // A queued signal can start more work.
    do {
        runUntil([this] { return isIdle(); });
        handlePendingEvents();
    } while (!isIdle());
}

void WindowDriver::settle() {
    // Drawing can start more work too.
    do {
        finishWork();
        // First the frame, and then what it has queued.
        handlePendingEvents();
        handlePendingEvents();
    } while (!isIdle());
}

void WindowDriver::open(const QString& texture, const QString& source) {
    window.tabs().open(texture, source.isEmpty() ? QStringList() : QStringList{source});
    settle();
}

void WindowDriver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    {
        // Qt Test handles events after the key, which would draw a frame before the work is done.
        const DrawingPause pause(window);
        QTest::keyClick(window.windowHandle(), key, modifiers);
    }
    settle();
}

void WindowDriver::drop(const QStringList& paths) {
    QList<QUrl> urls;
    for (const QString& path : paths)
        urls << QUrl::fromLocalFile(path);
    QMimeData data;
    data.setUrls(urls);
    const QPoint middle = window.rect().center();
    QDragEnterEvent enter(middle, Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
    QDropEvent release(middle, Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(window.windowHandle(), &enter);
    QCoreApplication::sendEvent(window.windowHandle(), &release);
    settle();
}

void WindowDriver::click(QAbstractItemView& view, const QModelIndex& index) {
    view.scrollTo(index);
    const QRect cell = view.visualRect(index);
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, {cell.left() + 10, cell.center().y()});
    settle();
}

void WindowDriver::drag(QPoint from, QPoint to, Qt::MouseButton button) {
    QTest::mousePress(window.windowHandle(), button, {}, canvas().mapTo(&window, from));
    QTest::mouseMove(window.windowHandle(), canvas().mapTo(&window, to));
    QTest::mouseRelease(window.windowHandle(), button, {}, canvas().mapTo(&window, to));
    settle();
}

void WindowDriver::activate() {
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("the window is not active");
    settle();
}

void WindowDriver::trigger(const QString& text) {
    for (QAction* action : window.findChildren<QAction*>()) {
        if (action->text().remove('&') == text && action->isEnabled()) {
            action->trigger();
            return settle();
        }
    }
    throw std::runtime_error("no usable menu entry " + text.toStdString());
}

void WindowDriver::answerDialog(const QString& path) {
    auto& name = *child<QFileDialog>().findChild<QLineEdit*>("fileNameEdit");
    name.setText(path);
    QTest::keyClick(&name, Qt::Key_Return);
    activate();
}

QString WindowDriver::saved(const QString& name, Bytes bytes) {
    writeFile(scratch.filePath(name), bytes);
    return scratch.filePath(name);
}

QString WindowDriver::label(const QString& name) {
    const auto& found = child<QLabel>(name);
    return found.isVisible() ? found.text() : QString();
}

void WindowDriver::showDock(const QString& name) {
    child<QDockWidget>(name).raise();
    settle();
}

QStringList WindowDriver::tileTitles() {
    QStringList titles;
    for (const TileFrame* frame : canvas().frames())
        titles << frame->content().title;
    return titles;
}

QPoint WindowDriver::placeOf(size_t tile, QPoint texel) {
    const ViewTransform& view = canvas().view();
    const QPointF place = view.imageCorner() + (QPointF(texel) + QPointF(0.5, 0.5)) * view.zoom();
    return canvas().frames().at(tile)->pictureRect().topLeft() + QPoint(qFloor(place.x()), qFloor(place.y()));
}

QImage WindowDriver::shownAtActualSize(size_t tile) {
    {
        // Grabbing draws the tiles, so the window need not.
        const DrawingPause pause(window);
        finishWork();
        QTest::keyClick(window.windowHandle(), Qt::Key_F);
        QTest::keyClick(window.windowHandle(), Qt::Key_0, Qt::ControlModifier);
        finishWork();
    }
    const QSize size = canvas().scene().sheet.size();
    return canvas().grabFramebuffer().copy({placeOf(tile, {0, 0}), size}).convertToFormat(QImage::Format_RGBA8888);
}

} // namespace texscope::test
