#pragma once

#include "workspace/camera.h"
#include "workspace/display.h"

#include <QObject>

namespace texscope {

/// How one tab is looked at. It knows nothing of the file, so it stays as it is when the file is read again or the
/// tab turns to another of its textures.
class ViewState : public QObject {
    Q_OBJECT

public:
    explicit ViewState(const Display& display) : display_(display) {}

    [[nodiscard]] const Display& display() const { return display_; }
    /// `edit` is given a `Display&`.
    template <class Edit>
    void change(const Edit& edit) {
        Display edited = display_;
        edit(edited);
        if (edited == display_)
            return;
        display_ = edited;
        emit displayChanged();
    }

    /// Only the canvas uses it, so it needs no signal.
    [[nodiscard]] Camera& camera() { return camera_; }

signals:
    void displayChanged();

private:
    Display display_;
    Camera camera_;
};

} // namespace texscope
