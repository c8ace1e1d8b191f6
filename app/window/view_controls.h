#pragma once

#include "viewport/display.h"

#include <QObject>

class QComboBox;
class QMenu;
class QToolBar;

namespace texscope {

class Viewport;

/// The controls for how tiles are drawn: image or difference, gain, channels and zoom.
class ViewControls : public QObject {
    Q_OBJECT

public:
    ViewControls(Viewport& viewport, QToolBar& toolBar, QMenu& menu);

private:
    void addModes(QToolBar& toolBar, QMenu& menu);
    void addGain(QToolBar& toolBar, QMenu& menu);
    void addChannels(QToolBar& toolBar, QMenu& menu);
    void addZoom(QToolBar& toolBar, QMenu& menu);
    void apply();

    Viewport& viewport_;
    Display display_;
    QComboBox* gain_;
};

} // namespace texscope
