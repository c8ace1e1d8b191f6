#include "panels/panels.h"

#include "panels/follow.h"
#include "panels/table_view.h"

#include <QSplitter>

namespace texscope {

QWidget* makeStatisticsPanel(Workspace& workspace) {
    auto* panel = new QSplitter;
    auto* shares = new TableView("byteShares");
    auto* modes = new TableView("uastcModes");
    panel->addWidget(shares);
    panel->addWidget(modes);
    panel->setStretchFactor(0, 2);
    panel->setStretchFactor(1, 3);
    followFile(workspace, panel, [shares, modes](const Inspection& file) {
        shares->setTable(tableOf(file, byteSharesTable));
        const bool hasCommands = file.document && !file.statistics().commands.empty();
        modes->setTable(tableOf(file, hasCommands ? commandsTable : uastcModesTable));
        modes->setVisible(hasCommands || (file.document && !file.statistics().uastcModes.empty()));
    });
    return panel;
}

} // namespace texscope
