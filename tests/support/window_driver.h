#pragma once

#include "support/fixtures.h"
#include "viewport/tile_canvas.h"
#include "window/main_window.h"

#include <QTemporaryDir>

class QAbstractItemView;

namespace texscope::test {

/// Handles events until `isDone`, and sleeps only while there are none. It throws if that takes a minute.
void runUntil(const std::function<bool()>& isDone);

/// The real window, shown and active, with settings of its own.
class WindowDriver {
public:
    explicit WindowDriver(const GlSupport& gl = probeGl(), const QString& settingsPath = {});

    /// Each of these returns once the window has finished the work that follows.
    void open(const QString& texture, const QString& source = {});
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void drop(const QStringList& paths);
    void click(QAbstractItemView& view, const QModelIndex& index);
    /// Places are in the canvas.
    void drag(QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton);
    void clickAt(QPoint place) { drag(place, place); }
    void activate();
    /// Chooses the menu entry with this text.
    void trigger(const QString& text);
    void answerDialog(const QString& path);
    /// Runs the window until no job and no write is left, and all is drawn.
    void settle();

    /// Writes a file into `scratch`, and gives its path.
    QString saved(const QString& name, Bytes bytes);

    template <class Widget>
    Widget& child(const QString& name = {}) {
        auto* found = window.findChild<Widget*>(name);
        if (found == nullptr)
            throw std::runtime_error("no widget " + name.toStdString());
        return *found;
    }
    QString label(const QString& name);
    /// Brings a dock's tab to the front.
    void showDock(const QString& name);

    // The models of the tab in view.
    OpenTexture& texture() { return window.tabs().current().texture(); }
    Selection& selection() { return texture().selection(); }
    ViewState& view() { return window.tabs().current().view(); }
    const std::shared_ptr<const Document>& document() { return texture().file().document(); }

    TileCanvas& canvas() { return child<TileCanvas>(); }
    const TileContent& tile(size_t index) { return canvas().frames().at(index)->content(); }
    QStringList tileTitles();
    /// The middle of a texel in a tile, in the canvas's coordinates.
    QPoint placeOf(size_t tile, QPoint texel);
    /// The picture that a tile shows at 1:1, texel for pixel.
    QImage shownAtActualSize(size_t tile);

    /// Otherwise `settle` draws only the state in which the work ends.
    bool drawsEveryStep = false;
    QTemporaryDir scratch;
    MainWindow window;

private:
    [[nodiscard]] bool isIdle() { return !window.isBusy() && window.writes().isIdle(); }
    void finishWork();
};

} // namespace texscope::test
