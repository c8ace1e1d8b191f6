#include "window/help_menu.h"

#include "io/text/wording.h"
#include "window/commands.h"

#include <QBoxLayout>
#include <QDialog>
#include <QMainWindow>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>

namespace texscope {
namespace {

QString row(const QString& keys, const QString& what) {
    return QString("<tr><td align='right'><b>%1</b>&nbsp;&nbsp;</td><td>%2</td></tr>")
        .arg(keys.toHtmlEscaped(), what.toHtmlEscaped());
}

void addRows(const QList<QAction*>& actions, QStringList& rows) {
    for (const QAction* action : actions) {
        if (const auto* submenu = action->menu<QMenu*>())
            addRows(submenu->actions(), rows);
        else if (!action->shortcut().isEmpty())
            rows << row(action->shortcut().toString(QKeySequence::NativeText), action->text().remove('&').remove("…"));
    }
}

/// Made from the menus, so that it cannot fall behind them.
void showShortcuts(QMainWindow& window) {
    QStringList rows = {row(tr("Wheel"), tr("Zoom at the cursor")), row(tr("Drag, arrows"), tr("Pan")),
                        row(tr("Click"), tr("Inspect a block")), row(tr("Right drag"), tr("Move the light")),
                        row(tr("Hold Shift"), tr("Show the reference"))};
    addRows(window.menuBar()->actions(), rows);
    QString html = "<table width='100%' cellpadding='4'><tr>";
    constexpr qsizetype kColumns = 3;
    const qsizetype rowsInColumn = (rows.size() + kColumns - 1) / kColumns;
    for (qsizetype first = 0; first < rows.size(); first += rowsInColumn)
        html += "<td><table cellpadding='2'>" + rows.mid(first, rowsInColumn).join(QString()) + "</table></td>";
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Shortcuts"));
    auto* sheet = new QTextBrowser;
    sheet->setObjectName("shortcuts");
    sheet->setHtml(html + "</tr></table>");
    (new QVBoxLayout(dialog))->addWidget(sheet);
    dialog->resize(940, 480);
    dialog->show();
}

} // namespace

void addHelp(QMainWindow& window, QMenu& menu, const QString& graphics) {
    addCommand(menu, {tr("&Shortcuts"), tr("All keys on one sheet"), Qt::Key_F1}, [&window] { showShortcuts(window); });
    addCommand(menu, {tr("&About Texscope"), tr("The version, and the graphics driver in use")}, [&window, graphics] {
        QMessageBox::about(&window, tr("About Texscope"),
                           tr("<h3>Texscope %1</h3><p>Inspects compressed textures.</p><p>Qt %2<br>OpenGL: %3</p>")
                               .arg(TEXSCOPE_VERSION, qVersion(), graphics.toHtmlEscaped()));
    });
}

} // namespace texscope
