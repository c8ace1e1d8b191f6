#include "window/dialogs.h"

#include "io/files/files.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"

#include <QFileDialog>
#include <QMessageBox>

namespace texscope {
namespace {

QString folderOf(const QString& path) {
    return path.isEmpty() || isBundled(path) ? QDir::homePath() : QFileInfo(path).absolutePath();
}

void run(QFileDialog* dialog, QFileDialog::FileMode mode, const PathUser& use) {
    dialog->setFileMode(mode);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::fileSelected, dialog->parent(), use);
    dialog->open();
}

} // namespace

void askForFile(QWidget& parent, const QString& title, const QString& filter, const QString& near,
                const PathUser& use) {
    run(new QFileDialog(&parent, title, folderOf(near), filter), QFileDialog::ExistingFile, use);
}

void askForFiles(QWidget& parent, const QString& title, const QString& filter, const QString& near,
                 const std::function<void(const QStringList&)>& use) {
    auto* dialog = new QFileDialog(&parent, title, folderOf(near), filter);
    dialog->setFileMode(QFileDialog::ExistingFiles);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::filesSelected, &parent, use);
    dialog->open();
}

void askForFolder(QWidget& parent, const QString& title, const QString& near, const PathUser& use) {
    run(new QFileDialog(&parent, title, folderOf(near)), QFileDialog::Directory, use);
}

void askWhereToSave(QWidget& parent, const QString& title, const QString& filter, const QString& proposal,
                    const PathUser& use) {
    auto* dialog = new QFileDialog(&parent, title, folderOf(proposal), filter);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(QFileInfo(proposal).suffix());
    dialog->selectFile(QFileInfo(proposal).fileName());
    run(dialog, QFileDialog::AnyFile, use);
}

void showMessage(QWidget& parent, const QString& headline, const QString& details) {
    // The informative text cannot be made plain, so both go into the main one.
    auto* box =
        new QMessageBox(QMessageBox::Information, "Texscope", headline + "\n\n" + details, QMessageBox::Ok, &parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

void showFileFailure(QWidget& parent, const QString& path, const Failure& failure) {
    showMessage(parent, displayName(path), toQt(asSentence("it " + failure.message)));
}

QString siblingPath(const QString& path, const QString& suffix) {
    return QDir(folderOf(path)).filePath(QFileInfo(path).completeBaseName() + suffix);
}

} // namespace texscope
