#pragma once

#include <QStringList>

#include <functional>

class QWidget;

/// None of these blocks: the answer comes to a function, and only if the user gives one.
namespace texscope {

struct Failure;

using PathUser = std::function<void(const QString&)>;

/// The dialog starts in the folder of `near`.
void askForFile(QWidget& parent, const QString& title, const QString& filter, const QString& near, const PathUser& use);
void askForFiles(QWidget& parent, const QString& title, const QString& filter, const QString& near,
                 const std::function<void(const QStringList&)>& use);
void askForFolder(QWidget& parent, const QString& title, const QString& near, const PathUser& use);
/// A name without an extension gets that of `proposal`.
void askWhereToSave(QWidget& parent, const QString& title, const QString& filter, const QString& proposal,
                    const PathUser& use);

/// Both texts are shown as plain text.
void showMessage(QWidget& parent, const QString& headline, const QString& details);

/// Says why a file could not be read or written.
void showFileFailure(QWidget& parent, const QString& path, const Failure& failure);

/// `path` with `suffix` in place of its extension. A bundled file's is in the home folder.
[[nodiscard]] QString siblingPath(const QString& path, const QString& suffix);

} // namespace texscope
