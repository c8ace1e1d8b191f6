#pragma once

#include <QImage>
#include <QWidget>

namespace texscope {

/// The colour scale of the difference view, labelled in 8-bit steps.
class Legend : public QWidget {
    Q_OBJECT

public:
    explicit Legend(QWidget* parent = nullptr);

    void setGain(int gain);
    /// From the scale's bottom to its top.
    [[nodiscard]] QStringList labels() const;
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QImage scale_;
    int gain_ = 1;
};

} // namespace texscope
