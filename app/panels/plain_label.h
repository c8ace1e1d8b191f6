#pragma once

#include <QLabel>

namespace texscope {

/// For text that may come from a file: it wraps, can be selected, and is never taken for markup.
[[nodiscard]] inline QLabel* makePlainLabel(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setWordWrap(true);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

} // namespace texscope
