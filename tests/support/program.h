#pragma once

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

#include <stdexcept>

namespace texscope::test {

struct Outcome {
    int exitCode = -1; ///< -1 for a crash or a hang.
    QString out;
    QString err;

    [[nodiscard]] QJsonObject json(qsizetype line = 0) const {
        QJsonParseError error{};
        const QJsonDocument document = QJsonDocument::fromJson(out.split('\n').value(line).toUtf8(), &error);
        if (!document.isObject())
            throw std::runtime_error("no JSON object: " + error.errorString().toStdString());
        return document.object();
    }
};

/// Runs the executable under test. `environment` holds pairs of a name and a value.
inline Outcome run(const QStringList& words, const QList<std::pair<QString, QString>>& environment = {}) {
    QProcess process;
    QProcessEnvironment variables = QProcessEnvironment::systemEnvironment();
    for (const auto& [name, value] : environment)
        variables.insert(name, value);
    process.setProcessEnvironment(variables);
    process.start(PROGRAM, words);
    const bool ended = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

} // namespace texscope::test
