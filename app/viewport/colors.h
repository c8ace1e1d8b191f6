#pragma once

#include <QColor>

/// The pictures' surround is the same neutral dark under any palette, because it changes how they look.
namespace texscope::colors {

inline constexpr QColor kGutter{0x14, 0x15, 0x17};
inline constexpr QColor kBackdrop{0x1F, 0x20, 0x23};
inline constexpr QColor kCaption{0x2B, 0x2D, 0x31};
inline constexpr QColor kText{0xEC, 0xED, 0xEF};
inline constexpr QColor kQuietText{0xA4, 0xA8, 0xB0};
inline constexpr QColor kAccent{0x7C, 0xC4, 0xFF};
inline constexpr QColor kCaution{0xFF, 0xC8, 0x6B};

} // namespace texscope::colors
