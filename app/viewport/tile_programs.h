#pragma once

#include "document/document.h"
#include "transcode/recipe.h"
#include "workspace/display.h"

#include <QOpenGLShaderProgram>

#include <map>

namespace texscope {

/// What the tile shader has as constants. A software driver runs both sides of every branch that is left in it.
struct TileVariant {
    ViewMode mode;
    Packing packing;
    Sampling sampling;
    Shading shading;
    ChannelCoding coding;
    ToneMap toneMap;
    AlphaMode alphaMode;
    bool isHdr;
    bool isSigned;
    bool isMap;
    bool comparesRestored;
    bool filtersInLight;
    bool isLinear;
    bool wraps;
    bool hasDamage;
    bool hasHighlight;
    bool hasSkipped;
};

/// Builds each variant of the tile shader when it is first needed. Its context must be current in every call.
class TilePrograms {
public:
    /// Null if it does not build.
    QOpenGLShaderProgram* bind(const TileVariant& variant);
    /// The compiler's words about one that did not build, otherwise empty.
    [[nodiscard]] const QString& problem() const { return problem_; }

private:
    std::map<QByteArray, QOpenGLShaderProgram> programs_; ///< By their constants.
    QString problem_;
};

} // namespace texscope
