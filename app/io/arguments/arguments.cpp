#include "io/arguments/arguments.h"

#include "core/parallel.h"
#include "io/text/wording.h"
#include "transcode/target.h"

#include <fmt/core.h>

namespace texscope {
namespace {

/// Breaks `text` at spaces; lines after the first begin with `indent` spaces.
std::string wrapped(const QString& text, qsizetype indent) {
    constexpr qsizetype kColumns = 100;
    QString result;
    qsizetype column = indent;
    for (const QString& word : text.split(' ')) {
        if (column > indent && column + word.size() >= kColumns) {
            result += '\n' + QString(indent, ' ');
            column = indent;
        } else if (column > indent) {
            result += ' ';
        }
        result += word;
        column += word.size() + 1;
    }
    return result.toStdString();
}

} // namespace

Arguments::Arguments(QString usage, QString description, const QList<QCommandLineOption>& options)
    : usage_(std::move(usage)), description_(std::move(description)), options_(options) {
    options_.append({"threads", "Use at most N threads. The default is one for each core.", "N"});
    options_.append({QStringList{"h", "help"}, "Show this help."});
    parser_.addOptions(options_);
}

std::optional<ExitCode> Arguments::parse(const QStringList& words) {
    if (!parser_.parse(QStringList{"program"} + words)) {
        QString error = parser_.errorText();
        reject(displayText(error.endsWith('.') ? error.chopped(1) : error));
        return check();
    }
    if (has("help")) {
        print(help());
        return ExitCode::Done;
    }
    constexpr uint32_t kMostThreads = 1024;
    constexpr uint32_t kOneForEachCore = 0;
    setThreadLimit(number("threads", 1, kMostThreads, kOneForEachCore));
    return check();
}

std::string Arguments::help() const {
    constexpr int kIndent = 26;
    std::string text =
        fmt::format("Usage: {} {}\n\n{}\n\nOptions:\n", QCoreApplication::applicationName().toStdString(),
                    usage_.toStdString(), wrapped(description_, 0));
    for (const QCommandLineOption& option : options_) {
        QStringList names;
        for (const QString& name : option.names())
            names << (name.size() == 1 ? "-" : "--") + name;
        const QString label = names.join(", ") + ' ' + option.valueName();
        text += fmt::format("  {:<{}}{}\n", label.toStdString(), kIndent - 2, wrapped(option.description(), kIndent));
    }
    return text;
}

QString Arguments::requiredText(const QString& option) {
    if (text(option).isEmpty())
        reject(fmt::format("--{} is required", option.toStdString()));
    return text(option);
}

uint32_t Arguments::number(const QString& option, uint32_t lowest, uint32_t highest, uint32_t otherwise) {
    if (!has(option))
        return otherwise;
    bool isNumber = false;
    const uint32_t value = text(option).toUInt(&isNumber);
    if (isNumber && value >= lowest && value <= highest)
        return value;
    reject(fmt::format("--{} takes a whole number from {} to {}, not “{}”", option.toStdString(), lowest, highest,
                       displayText(text(option))));
    return otherwise;
}

std::optional<size_t> Arguments::choice(const QString& option, const QStringList& names) {
    if (const qsizetype place = names.indexOf(text(option).trimmed().toLower()); place >= 0)
        return place;
    if (has(option))
        reject(fmt::format("--{} takes {}, not “{}”", option.toStdString(), names.join(" or ").toStdString(),
                           displayText(text(option))));
    return std::nullopt;
}

std::optional<double> Arguments::decimal(const QString& option, double lowest, double highest) {
    bool isNumber = false;
    const double value = text(option).replace(',', '.').toDouble(&isNumber);
    if (isNumber && value >= lowest && value <= highest)
        return value;
    if (has(option))
        reject(fmt::format("--{} takes a number from {} to {}, not “{}”", option.toStdString(), lowest, highest,
                           displayText(text(option))));
    return std::nullopt;
}

QStringList Arguments::list(const QString& option) {
    QStringList items;
    for (const QString& item : parser_.values(option).join(',').split(',')) {
        if (!item.trimmed().isEmpty())
            items << item.trimmed().toLower();
    }
    items.removeDuplicates();
    if (has(option) && items.isEmpty())
        reject(fmt::format("--{} names nothing", option.toStdString()));
    return items;
}

std::vector<const Target*> Arguments::targets(const QString& option) {
    std::vector<const Target*> found;
    for (const QString& name : list(option)) {
        if (const Target* target = findTarget(name.toStdString()))
            found.push_back(target);
        else
            reject(fmt::format("“{}” is not a target; choose from {}", displayText(name), targetNames().toStdString()));
    }
    return found;
}

QStringList Arguments::paths(qsizetype fewest, qsizetype most) {
    QStringList given = parser_.positionalArguments();
    if (given.size() < fewest)
        reject("no file is given");
    if (given.size() > most)
        reject(fmt::format("“{}” is one file too many", displayText(given[most])));
    if (given.contains(QString()))
        reject("a file's name is empty");
    return given;
}

void Arguments::reject(const std::string& message) {
    if (mistake_.empty())
        mistake_ = message;
}

std::optional<ExitCode> Arguments::check() const {
    if (mistake_.empty())
        return std::nullopt;
    tell({}, mistake_ + "; see --help");
    return ExitCode::WrongUsage;
}

QString targetNames() {
    QStringList names;
    for (const Target& target : allTargets())
        names << toQt(target.name);
    return names.join(", ");
}

} // namespace texscope
