#include "core/finding_list.h"
#include "io/arguments/arguments.h"
#include "io/arguments/read_arguments.h"
#include "io/arguments/transcode_arguments.h"
#include "io/files/destination.h"
#include "io/images/write_png.h"
#include "window/file_actions.h"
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
            {"reference", "The source image that formats are compared with, or one for each face, layer or frame.",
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
    Launch launch{.paths = arguments.paths(0, INT32_MAX),
                  .references = arguments.texts("reference"),
                  .targets = arguments.targets("targets"),
                  .screenshot = arguments.text("screenshot"),
                  .opensSample = arguments.has("sample"),
                  .options = readTranscodeOptions(arguments),
                  .use = readUse(arguments),
                  .reading = readReadOptions(arguments),
                  .codebooks = arguments.text("codebooks")};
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

ExitCode outcomeOf(const OpenTexture& texture) {
    const DocumentModel& file = texture.file();
    if (const auto& failure = texture.failure())
        return fail(file.path(), *failure);
    const ExitCode code = file.document() ? tellFindings(file.path(), file.inspection().findings()) : ExitCode::Done;
    if (const auto failure = texture.sourceFailure())
        return worse(code, fail(texture.sources().pathOf(texture.selection().image()), *failure));
    return code;
}

/// Saves the window, and ends the event loop, once it is on screen and has had no work for two polls. The second
/// lets layouts settle, and a refused upload start its decode on the CPU.
void saveWhenDrawn(MainWindow& window, const Destination& destination) {
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, &window, [&window, destination, poll, wasReady = false]() mutable {
        const bool isReady = !window.isBusy() && window.windowHandle() != nullptr;
        const bool staysReady = wasReady && isReady;
        wasReady = isReady;
        if (!staysReady)
            return;
        poll->stop();
        const OpenTexture& texture = window.tabs().current().texture();
        const Status saved =
            writePng({destination.path, destination.inputs + window.tabs().inputs()}, window.grab().toImage());
        QApplication::exit(static_cast<int>(saved ? outcomeOf(texture) : fail(destination.path, saved.failure())));
    });
    constexpr int kPollMilliseconds = 40;
    poll->start(kPollMilliseconds);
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
    // What is chosen in the blank tab applies to the files that are opened from it.
    OpenTexture& blank = window.tabs().current().texture();
    blank.setReadOptions(launch.reading);
    blank.targets().setChosen(launch.targets);
    blank.targets().setOptions(launch.options);
    blank.targets().chooseUse(launch.use);
    blank.targets().setShowsDevices(launch.use.has_value());
    if (!launch.paths.isEmpty())
        window.fileActions().openAny(launch.paths, launch.references);
    else if (launch.opensSample)
        window.fileActions().openSample();
    // The options are for the files that were named. Where none was, as with a folder, they are for all to come.
    if (window.tabs().count() == 0)
        window.tabs().setDefaults(window.tabs().current().choices());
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
