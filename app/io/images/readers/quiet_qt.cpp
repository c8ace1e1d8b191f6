#include "io/images/readers/quiet_qt.h"

#include <QtGlobal>

#include <atomic>
#include <mutex>

namespace texscope::images {
namespace {

// Qt has one handler for the process, so ours is in place for as long as any thread wants quiet.
std::mutex mutex;
int guardsInProcess = 0;
thread_local int guardsOnThread = 0;
std::atomic<QtMessageHandler> usualHandler = nullptr;

void handle(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    const QtMessageHandler usual = usualHandler;
    if (usual != nullptr && (guardsOnThread == 0 || type == QtFatalMsg))
        usual(type, context, message);
}

} // namespace

QuietQt::QuietQt() {
    ++guardsOnThread;
    const std::lock_guard lock(mutex);
    if (guardsInProcess++ == 0)
        usualHandler = qInstallMessageHandler(handle);
}

QuietQt::~QuietQt() {
    --guardsOnThread;
    const std::lock_guard lock(mutex);
    if (--guardsInProcess == 0)
        qInstallMessageHandler(usualHandler);
}

} // namespace texscope::images
