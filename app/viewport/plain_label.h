#pragma once

#include <QLabel>

namespace texscope {

/// For text that may come from a file: it is never taken for markup.
[[nodiscard]] inline QLabel* makePlainLabel(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    return label;
}

/// The same for a panel: it wraps, can be selected, and asks for no width.
[[nodiscard]] inline QLabel* makeDetailLabel(const char* name) {
    QLabel* label = makePlainLabel(name);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setWordWrap(true);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

} // namespace texscope
