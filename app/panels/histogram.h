#pragma once

#include <QWidget>

#include <cstdint>
#include <functional>
#include <vector>

namespace texscope {

/// Bars over consecutive whole numbers. Where they outnumber the pixels, a column shows its tallest.
class Histogram : public QWidget {
    Q_OBJECT

public:
    struct Data {
        QString title;
        std::vector<std::uint64_t> counts;
        size_t firstNumber = 0;
        /// The tooltip of the bar at this index.
        std::function<QString(size_t)> describe;
    };

    explicit Histogram(const char* name);

    void setData(Data data);
    [[nodiscard]] const Data& data() const { return data_; }
    [[nodiscard]] QSize sizeHint() const override { return {260, 120}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

private:
    [[nodiscard]] QRect plotRect() const;
    [[nodiscard]] size_t tallestAt(int x) const;

    Data data_;
};

} // namespace texscope
