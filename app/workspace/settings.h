#pragma once

#include "workspace/display.h"
#include "workspace/target_choices.h"

#include <QStringList>
#include <QVariantMap>

#include <cstdint>
#include <vector>

namespace texscope {

enum class Theme : std::uint8_t { System, Light, Dark };

/// What is remembered between runs.
class Settings {
public:
    static constexpr int kVersion = 1;
    static constexpr qsizetype kMostRecentFiles = 10;

    /// The user's own settings.
    Settings();
    /// Those in one INI file. With an empty path nothing is read or kept.
    explicit Settings(const QString& path);

    [[nodiscard]] QStringList recentFiles() const;
    void addRecentFile(const QString& path);
    void clearRecentFiles();

    [[nodiscard]] std::vector<const Target*> chosenTargets(FileKind kind) const;
    void setChosenTargets(FileKind kind, const std::vector<const Target*>& targets);

    [[nodiscard]] Preferences preferences() const;
    void setPreferences(Preferences preferences);

    [[nodiscard]] Theme theme() const;
    void setTheme(Theme theme);

    [[nodiscard]] QByteArray windowGeometry() const;
    [[nodiscard]] QByteArray windowLayout() const;
    void setWindow(const QByteArray& geometry, const QByteArray& layout);

private:
    [[nodiscard]] QVariant value(const QString& key, const QVariant& otherwise = {}) const;
    void set(const QString& key, const QVariant& value);

    QString path_;
    QVariantMap unsaved_; ///< Changes that must not be written.
};

} // namespace texscope
