#include "core/finding_list.h"
#include "io/arguments/arguments.h"
#include "io/arguments/read_arguments.h"
#include "io/arguments/transcode_arguments.h"
#include "io/files/destination.h"
#include "io/images/write_png.h"
#include "window/file_actions.h"
#include "window/file_tabs.h"
#include "window/main_window.h"

#include <QApplication>
#include <QSurfaceFormat>
#include <QTimer>
#include <QWindow>

#include <cstdlib>

namespace texscope {
namespace {

struct Launch {
    QStringList paths;
    QStringList references;
    std::vector<const Target*> targets;
    QString screenshot;
    bool opensSample = false;
    TranscodeOptions options;
    std::optional<Use> use;
    ReadOptions reading;
    QString codebooks;
};

/// Reads the arguments before Qt needs a display, so that help and mistakes need none.
std::variant<Launch, ExitCode> readArguments(int argc, char** argv) {
    const QCoreApplication console(argc, argv);
    Arguments arguments(
        "[FILE|FOLDER]... [--reference IMAGE] [--targets a,b] [--screenshot OUT.png]",
        "Shows a texture: its structure, and its GPU formats side by side.",
        QList<QCommandLineOption>{
            {"reference", "The source image that formats are held against, or one for each face, layer or frame.",
             "IMAGE"},
            {"targets", "The formats that get tiles: some of " + targetNames() + ".", "a,b"},
            {"screenshot", "Save the window once every tile is drawn, and exit.", "OUT.png"},
            useOption("Score for this use, and show what each kind of device should get: one of %1."),
            {"sample", "Open the bundled sample with its source."},
            {"version", "Show the version."}} +
            transcodeOptions() + readingOptions());
    if (const auto ended = arguments.parse(QCoreApplication::arguments().mid(1)))
        return *ended;
    if (arguments.has("version")) {
        print("texscope " TEXSCOPE_VERSION "\n");
        return ExitCode::Done;
    }
    const Launch launch{arguments.paths(0, INT32_MAX),
                        arguments.texts("reference"),
                        arguments.targets("targets"),
                        arguments.text("screenshot"),
                        arguments.has("sample"),
                        readTranscodeOptions(arguments),
                        readUse(arguments),
                        readReadOptions(arguments),
                        arguments.text("codebooks")};
    if (arguments.has("reference") && launch.paths.isEmpty())
        arguments.reject("--reference needs a FILE");
    if (arguments.has("screenshot") && !launch.screenshot.endsWith(".png", Qt::CaseInsensitive))
        arguments.reject("the screenshot's name must end in .png");
    if (const auto ended = arguments.check())
        return *ended;
    return launch;
}

/// Qt aborts when it finds no display. This makes that a message and an exit code.
void exitOnFatal(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    if (type == QtCriticalMsg || (type == QtWarningMsg && !message.contains("XDG_RUNTIME_DIR")))
        tell({}, message.simplified().toStdString());
    if (type != QtFatalMsg)
        return;
    tell({}, "no window can be opened, because there is no usable display; texscope-cli works without one");
    std::_Exit(static_cast<int>(ExitCode::WrongUsage));
}

ExitCode outcomeOf(const Workspace& workspace) {
    if (const auto& failure = workspace.failure())
        return fail(workspace.path(), *failure);
    const ExitCode code =
        workspace.file().document ? tellFindings(workspace.path(), workspace.file().findings()) : ExitCode::Done;
    const auto sourceFailure = workspace.sourceFailure();
    return sourceFailure ? worse(code, fail(workspace.sourcePath(workspace.image()), *sourceFailure)) : code;
}

/// Saves the window, and ends the event loop, once it is on screen and has had no work for two polls. The second
/// lets layouts settle, and a refused upload start its decode on the CPU.
void saveWhenDrawn(MainWindow& window, const Destination& destination) {
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, &window, [&window, destination, poll, wasReady = false]() mutable {
        const bool isReady = !window.workspace().isBusy() && window.windowHandle() != nullptr;
        if (!std::exchange(wasReady, isReady) || !isReady)
            return;
        poll->stop();
        const Status saved =
            writePng({destination.path, destination.inputs + window.workspace().inputs()}, window.grab().toImage());
        QApplication::exit(
            static_cast<int>(saved ? outcomeOf(window.workspace()) : fail(destination.path, saved.failure())));
    });
    poll->start(40);
}

int run(const Launch& launch, char** argv) {
    int argc = 1;
    const QtMessageHandler usual = qInstallMessageHandler(exitOnFatal);
    const QApplication application(argc, argv);
    qInstallMessageHandler(usual);

    QGuiApplication::setDesktopFileName("texscope");
    const GlSupport gl = probeGl();
    if (gl.problem.isEmpty())
        QSurfaceFormat::setDefaultFormat(requiredSurfaceFormat());
    // A screenshot neither depends on the user's settings nor changes them.
    MainWindow window(launch.screenshot.isEmpty() ? Settings() : Settings(QString()), gl);
    window.workspace().setReadOptions(launch.reading);
    window.workspace().targets().setChosen(launch.targets);
    window.workspace().targets().setOptions(launch.options);
    window.workspace().targets().chooseUse(launch.use);
    window.workspace().targets().setShowsDevices(launch.use.has_value());
    const TabState requested = window.workspace().state();
    if (!launch.paths.isEmpty())
        window.fileActions().openAny(launch.paths, launch.references);
    else if (launch.opensSample)
        window.fileActions().openSample();
    // The options are for the files that were named. Where none was, as with a folder, they are for all to come.
    if (window.tabs().count() == 0)
        window.tabs().setDefaults(requested);
    if (!launch.screenshot.isEmpty())
        saveWhenDrawn(window, {launch.screenshot, launch.paths + launch.references + QStringList{launch.codebooks}});
    window.show();
    return QApplication::exec();
}

} // namespace
} // namespace texscope

int main(int argc, char** argv) {
    QCoreApplication::setApplicationName("texscope");
    const auto launch = texscope::readArguments(argc, argv);
    if (const auto* code = std::get_if<texscope::ExitCode>(&launch))
        return static_cast<int>(*code);
    return texscope::run(*std::get_if<texscope::Launch>(&launch), argv);
}
