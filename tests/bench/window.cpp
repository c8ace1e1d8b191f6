#include "bench/bench.h"
#include "io/files/destination.h"
#include "io/images/write_png.h"

#include "core/resample.h"
#include "document/payload.h"
#include "viewport/tile_canvas.h"
#include "viewport/viewport.h"
#include "window/main_window.h"

#include <QAbstractEventDispatcher>
#include <QApplication>
#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QTimer>

namespace texscope::bench {
namespace {

double millisecondsOf(const QElapsedTimer& timer) {
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

/// Runs the window's events, and times those that draw apart from the rest, since drawing is the driver's time.
class Session : public QObject {
public:
    Session() : window(Settings(QString()), probeGl()) {
        window.show();
        QElapsedTimer warming;
        warming.start();
        runUntil([&] { return warming.elapsed() > 300; });
        qApp->installEventFilter(this);
    }

    /// Returns the milliseconds that it took.
    double runUntil(const std::function<bool()>& isDone) {
        QElapsedTimer all;
        all.start();
        QTimer waker;
        waker.start(2);
        while (!isDone()) {
            QElapsedTimer round;
            round.start();
            drawing_ = 0;
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
            longestStall = std::max(longestStall, millisecondsOf(round) - drawing_);
        }
        return millisecondsOf(all);
    }

    [[nodiscard]] bool showsPicture(size_t tile) const {
        const auto& frames = window.viewport().canvas()->frames();
        return frames.size() > tile && frames[tile]->content().picture.has_value();
    }

    MainWindow window;
    double longestStall = 0;
    double allDrawing = 0;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::UpdateRequest || isDrawing_)
            return false;
        QElapsedTimer timer;
        timer.start();
        isDrawing_ = true;
        watched->event(event);
        isDrawing_ = false;
        drawing_ += millisecondsOf(timer);
        allDrawing += millisecondsOf(timer);
        return true;
    }

private:
    double drawing_ = 0;
    bool isDrawing_ = false;
};

} // namespace

void addWindow(const std::string& name, const QString& path) {
    add(name + "/window", [path](benchmark::State& state) {
        Session session;
        session.longestStall = 0;
        while (state.KeepRunning()) {
            session.window.tabs().open(path);
            const double firstPicture = session.runUntil([&] { return session.showsPicture(0); });
            state.counters["first_picture_ms"] = firstPicture;
            state.counters["first_picture_less_drawing_ms"] = firstPicture - session.allDrawing;
            session.runUntil([&] { return !session.window.isBusy(); });
        }
        state.counters["longest_stall_ms"] = session.longestStall;
        state.counters["drawing_ms"] = session.allDrawing;
    })->Iterations(1);
}

void addDrafting(const std::string& name, const std::shared_ptr<const Document>& document) {
    add(name + "/draft", [document](benchmark::State& state) {
        Progress progress;
        const Image whole = must(decodeTexels(must(decodeSurface(*document, 0, 0, progress)).symbols, progress));
        const QTemporaryDir folder;
        if (!writePng({folder.filePath("source.png"), {}}, must(scaleDown(whole, {1024, 1024}, {}, progress))))
            return state.SkipWithError("the image cannot be written");
        Session session;
        while (state.KeepRunning()) {
            session.window.tabs().open(folder.filePath("source.png"));
            state.counters["first_draft_ms"] = session.runUntil([&] { return session.showsPicture(1); });
            session.runUntil([&] { return session.showsPicture(5); });
        }
    })->Iterations(1);
}

} // namespace texscope::bench
