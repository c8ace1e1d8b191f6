#pragma once

#include <QString>

/// The words that stand above the tiles, or in their place.
namespace texscope {

class OpenTexture;
struct Display;

/// What the tiles are compared with. Empty while there is no surface.
[[nodiscard]] QString referenceText(const OpenTexture& texture, const Display& display);

/// What is wrong with the file or the reference, and what the marks in the tiles mean. It may be empty.
[[nodiscard]] QString noticeText(const OpenTexture& texture);

struct Placeholder {
    QString headline;
    QString explanation;
    bool asksForCodebooks = false;
};

[[nodiscard]] Placeholder placeholderFor(const OpenTexture& texture, const QString& graphicsProblem);

} // namespace texscope
