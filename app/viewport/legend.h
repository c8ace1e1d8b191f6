#pragma once

#include "workspace/color_scale.h"

#include <QWidget>

namespace texscope {

/// Says what the colours of a difference or a map mean.
class Legend : public QWidget {
    Q_OBJECT

public:
    explicit Legend(QWidget* parent = nullptr);

    void setScale(ColorScale scale);
    [[nodiscard]] const QStringList& labels() const { return scale_.labels; }

    [[nodiscard]] QSize sizeHint() const override { return {320, fontMetrics().height() + 14}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    ColorScale scale_;
};

} // namespace texscope
