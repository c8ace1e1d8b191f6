#include "window/tab_bar.h"

#include "io/text/wording.h"
#include "workspace/tab_list.h"

#include <QTabBar>

namespace texscope {

QTabBar* makeTabBar(TabList& tabs) {
    auto* bar = new QTabBar;
    bar->setObjectName("tabs");
    bar->setTabsClosable(true);
    bar->setMovable(true);
    bar->setExpanding(false);
    bar->setDocumentMode(true);
    bar->setAutoHide(true);
    bar->setFocusPolicy(Qt::TabFocus);
    bar->setElideMode(Qt::ElideMiddle);
    QObject::connect(bar, &QTabBar::currentChanged, &tabs, &TabList::show);
    QObject::connect(bar, &QTabBar::tabCloseRequested, &tabs, &TabList::close);
    QObject::connect(bar, &QTabBar::tabMoved, &tabs, &TabList::move);

    // The bar is silent while it follows the list, so that only the user's own changes go back to it.
    QObject::connect(&tabs, &TabList::added, bar, [bar, &tabs] {
        const QSignalBlocker quiet(bar);
        const QString& path = tabs.at(tabs.count() - 1).path();
        const int index = bar->addTab(displayName(path).replace('&', "&&"));
        bar->setTabToolTip(index, plainToolTip(toQt(displayText(path))));
    });
    QObject::connect(&tabs, &TabList::removed, bar, [bar](int index) {
        const QSignalBlocker quiet(bar);
        bar->removeTab(index);
    });
    QObject::connect(&tabs, &TabList::currentChanged, bar, [bar, &tabs] {
        const QSignalBlocker quiet(bar);
        bar->setCurrentIndex(tabs.currentIndex());
    });
    return bar;
}

} // namespace texscope
