#include "workspace/settings.h"

#include "io/text/wording.h"
#include "transcode/target.h"

#include <QSettings>

namespace texscope {
namespace {

/// Calls `visit(key, preference, last)` for each preference. It is stored as a number from 0 to `last`.
template <class Visit>
void visitPreferences(Preferences& preferences, const Visit& visit) {
    visit("view/sampling", preferences.sampling, Sampling::Trilinear);
    visit("view/background", preferences.background, Background::Magenta);
    visit("view/orientation", preferences.honoursOrientation, true);
    visit("view/restore", preferences.restoresChannels, true);
    visit("view/grid", preferences.showsBlockGrid, true);
    visit("view/values", preferences.showsValues, true);
    visit("view/skipped", preferences.marksSkippedBlocks, true);
    visit("view/everything", preferences.scoresEverything, true);
    visit("view/gain", preferences.gain, Preferences::kLargestGain);
}

QString keyOf(FileKind kind) {
    constexpr std::array kKeys = {"tiles/transcodable", "tiles/native", "tiles/astc", "tiles/bc7", "tiles/hdr"};
    return kKeys[static_cast<size_t>(kind)];
}

QStringList defaultTargetsOf(FileKind kind) {
    switch (kind) {
    case FileKind::Transcodable:
        return {"bc7", "astc", "etc2", "bc3", "bc1"};
    case FileKind::TranscodableAstc:
        return {"native", "bc7", "etc2", "bc3", "bc1"};
    case FileKind::TranscodableBc7:
        return {"native", "astc", "etc2", "bc3", "bc1"};
    case FileKind::TranscodableHdr:
        return {"native", "bc6h"};
    case FileKind::Native:
        break;
    }
    return {"native"};
}

} // namespace

Settings::Settings()
    : Settings(QSettings(QSettings::IniFormat, QSettings::UserScope, "texscope", "texscope").fileName()) {}

Settings::Settings(const QString& path) : path_(path) {}

QVariant Settings::value(const QString& key, const QVariant& otherwise) const {
    if (unsaved_.contains(key) || path_.isEmpty())
        return unsaved_.value(key, otherwise);
    return QSettings(path_, QSettings::IniFormat).value(key, otherwise);
}

void Settings::set(const QString& key, const QVariant& value) {
    // A later release's settings may mean other things, and it must find them as it left them.
    if (path_.isEmpty() || this->value("version", kVersion).toInt() > kVersion) {
        unsaved_[key] = value;
        return;
    }
    QSettings file(path_, QSettings::IniFormat);
    file.setValue("version", kVersion);
    file.setValue(key, value);
}

QStringList Settings::recentFiles() const {
    QStringList files = value("recent/files").toStringList().mid(0, kMostRecentFiles);
    files.removeAll(QString());
    return files;
}

void Settings::addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    set("recent/files", files.mid(0, kMostRecentFiles));
}

void Settings::clearRecentFiles() {
    set("recent/files", QStringList());
}

std::vector<const Target*> Settings::chosenTargets(FileKind kind) const {
    QStringList names = value(keyOf(kind), defaultTargetsOf(kind)).toStringList();
    names.removeDuplicates();
    std::vector<const Target*> targets;
    for (const QString& name : names) {
        if (const Target* target = findTarget(name.trimmed().toStdString()))
            targets.push_back(target);
    }
    return targets;
}

void Settings::setChosenTargets(FileKind kind, const std::vector<const Target*>& targets) {
    QStringList names;
    for (const Target* target : targets)
        names << toQt(target->name);
    set(keyOf(kind), names);
}

Preferences Settings::preferences() const {
    Preferences stored;
    visitPreferences(stored, [this]<class Value>(const char* key, Value& preference, Value last) {
        bool isNumber = false;
        const int number = value(key).toInt(&isNumber);
        if (isNumber && number >= 0 && number <= static_cast<int>(last))
            preference = static_cast<Value>(number);
    });
    stored.gain = static_cast<int>(std::bit_ceil(static_cast<unsigned>(stored.gain)));
    return stored;
}

void Settings::setPreferences(Preferences preferences) {
    visitPreferences(preferences, [this](const char* key, auto preference, auto /*last*/) {
        set(key, static_cast<int>(preference));
    });
}

Theme Settings::theme() const {
    return static_cast<Theme>(std::clamp(value("view/theme").toInt(), 0, static_cast<int>(Theme::Dark)));
}

void Settings::setTheme(Theme theme) {
    set("view/theme", static_cast<int>(theme));
}

QByteArray Settings::windowGeometry() const {
    return value("window/geometry").toByteArray();
}

QByteArray Settings::windowLayout() const {
    return value("window/layout").toByteArray();
}

void Settings::setWindow(const QByteArray& geometry, const QByteArray& layout) {
    set("window/geometry", geometry);
    set("window/layout", layout);
}

} // namespace texscope
