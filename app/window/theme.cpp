#include "window/theme.h"

#include "io/text/wording.h"
#include "window/commands.h"

#include <QActionGroup>
#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

namespace texscope {
namespace {

/// Fusion outlines a check box in a darker shade of the window, which a dark palette hides.
class Fusion : public QProxyStyle {
public:
    Fusion() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element != PE_IndicatorCheckBox || option->palette.window().color().lightness() > 127)
            return;
        painter->save();
        painter->setPen(option->palette.color(option->state.testFlag(State_Enabled) ? QPalette::PlaceholderText
                                                                                    : QPalette::Button));
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
};

void apply(Theme theme) {
    if (theme == Theme::System)
        return QApplication::setPalette(QPalette());
    const bool isDark = theme == Theme::Dark;
    QPalette palette(isDark ? QColor(0x3A, 0x3C, 0x41) : QColor(0xEF, 0xEF, 0xEF),
                     isDark ? QColor(0x2B, 0x2D, 0x31) : QColor(0xEF, 0xEF, 0xEF));
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, isDark ? QColor(0xE4, 0xE5, 0xE8) : Qt::black);
        palette.setColor(QPalette::Disabled, role, QColor(0x86, 0x88, 0x8C));
    }
    palette.setColor(QPalette::Base, isDark ? QColor(0x1F, 0x20, 0x23) : Qt::white);
    palette.setColor(QPalette::AlternateBase, isDark ? QColor(0x26, 0x28, 0x2B) : QColor(0xF7, 0xF7, 0xF7));
    palette.setColor(QPalette::PlaceholderText, isDark ? QColor(0x9A, 0x9D, 0xA3) : QColor(0x70, 0x70, 0x70));
    palette.setColor(QPalette::Highlight, QColor(0x30, 0x7C, 0xC6));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    QApplication::setStyle(new Fusion); // Native styles ignore much of a palette.
    QApplication::setPalette(palette);
}

} // namespace

void addThemeChoice(Settings& settings, QMenu& menu) {
    auto* group = new QActionGroup(&menu);
    const auto add = [&](Theme theme, const Command& command) {
        QAction* action = group->addAction(addCommand(menu, command, [&settings, theme] {
            settings.setTheme(theme);
            apply(theme);
        }));
        action->setCheckable(true);
        action->setChecked(settings.theme() == theme);
    };
    add(Theme::System, {tr("&System"), tr("Follow the desktop's colours")});
    add(Theme::Light, {tr("&Light"), tr("Dark text on light panels")});
    add(Theme::Dark, {tr("&Dark"), tr("Light text on dark panels")});
    if (settings.theme() != Theme::System)
        apply(settings.theme());
}

} // namespace texscope
