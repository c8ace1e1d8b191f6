#pragma once

#include "io/text/console.h"

#include <QCommandLineParser>

namespace texscope {

struct Target;

/// For `Arguments::paths`.
inline constexpr qsizetype kAnyNumber = INT32_MAX;

/// The arguments of one command, with `--help` and `--threads` already provided. A getter that meets a wrong value
/// notes it and returns a harmless one, so a command reads all that it needs and then asks `check` once.
class Arguments {
public:
    /// `usage` follows the program's name.
    Arguments(QString usage, QString description, const QList<QCommandLineOption>& options);

    /// `words` begin after the command's name. Returns the exit code if the run ends here: with help or a mistake.
    [[nodiscard]] std::optional<ExitCode> parse(const QStringList& words);

    [[nodiscard]] bool has(const QString& option) const { return parser_.isSet(option); }
    [[nodiscard]] QString text(const QString& option) const { return parser_.value(option); }
    /// Every value of an option that may be given several times.
    [[nodiscard]] QStringList texts(const QString& option) const { return parser_.values(option); }
    QString requiredText(const QString& option);
    uint32_t number(const QString& option, uint32_t lowest, uint32_t highest, uint32_t otherwise);
    /// Empty if the option is absent. A comma may stand for the decimal point.
    std::optional<double> decimal(const QString& option, double lowest, double highest);
    /// The place of its value among `names`. Empty if the option is absent.
    std::optional<size_t> choice(const QString& option, const QStringList& names);
    /// Split at commas, without repeats. Empty if the option is absent.
    QStringList list(const QString& option);
    std::vector<const Target*> targets(const QString& option);
    QStringList paths(qsizetype fewest, qsizetype most);

    /// Notes a mistake. Only the first is told.
    void reject(const std::string& message);
    /// Tells the first mistake, if any, and returns the exit code for it.
    [[nodiscard]] std::optional<ExitCode> check() const;

private:
    [[nodiscard]] std::string help() const;

    QString usage_;
    QString description_;
    QList<QCommandLineOption> options_;
    QCommandLineParser parser_;
    std::string mistake_;
};

/// "rgba32, native, …".
[[nodiscard]] QString targetNames();

} // namespace texscope
