#include "viewport/tile_programs.h"

#include <QFile>

namespace texscope {
namespace {

QByteArray preambleOf(const TileVariant& variant) {
    QByteArray source = "#version 330 core\n";
    const auto number = [&](const char* name, auto value) {
        source += QString("const int %1 = %2;\n").arg(name).arg(static_cast<int>(value)).toLatin1();
    };
    const auto flag = [&](const char* name, bool value) {
        source += QString("const bool %1 = %2;\n").arg(name, value ? "true" : "false").toLatin1();
    };
    number("mode", variant.mode);
    number("packing", variant.packing);
    number("sampling", variant.sampling);
    number("shading", variant.shading);
    number("coding", variant.coding);
    number("toneMap", variant.toneMap);
    number("alphaMode", variant.alphaMode);
    flag("isHdr", variant.isHdr);
    flag("isSigned", variant.isSigned);
    flag("isMap", variant.isMap);
    flag("comparesRestored", variant.comparesRestored);
    flag("filtersInLight", variant.filtersInLight);
    flag("isLinear", variant.isLinear);
    flag("wraps", variant.wraps);
    flag("hasDamage", variant.hasDamage);
    flag("hasHighlight", variant.hasHighlight);
    flag("hasSkipped", variant.hasSkipped);
    return source;
}

QByteArray fragmentBody() {
    QByteArray body;
    for (const char* name : {":/shaders/channel_coding.glsl", ":/shaders/tile.frag"}) {
        if (QFile file(name); file.open(QIODevice::ReadOnly))
            body += file.readAll();
    }
    return body;
}

} // namespace

QOpenGLShaderProgram* TilePrograms::bind(const TileVariant& variant) {
    const auto [entry, isNew] = programs_.try_emplace(preambleOf(variant));
    QOpenGLShaderProgram& program = entry->second;
    if (isNew && program.addCacheableShaderFromSourceFile(QOpenGLShader::Vertex, ":/shaders/tile.vert") &&
        program.addCacheableShaderFromSourceCode(QOpenGLShader::Fragment, entry->first + fragmentBody()) &&
        program.link()) {
        program.bind();
        // In the order of `TileRenderer::Unit`.
        int unit = 0;
        for (const char* name : {"picture", "second", "reference", "ramp", "damage", "highlighted", "skipped"})
            program.setUniformValue(name, unit++);
    }
    if (program.isLinked() && program.bind())
        return &program;
    problem_ = program.log();
    return nullptr;
}

} // namespace texscope
