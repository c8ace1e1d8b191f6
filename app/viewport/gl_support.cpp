#include "viewport/gl_support.h"

#include "io/text/wording.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include <array>

namespace texscope {
namespace {

/// Consecutive internal formats, and the extension that brings them; null for core ones.
struct FormatRun {
    const char* extension;
    std::uint32_t first;
    std::uint32_t last;
};

constexpr auto kFormatRuns = std::to_array<FormatRun>({
    {nullptr, GL_RGBA8, GL_RGBA8},
    {nullptr, 0x881A, 0x881A},                    // RGBA16F
    {nullptr, 0x8814, 0x8814},                    // RGBA32F
    {nullptr, 0x8056, 0x8056},                    // RGBA4444
    {"GL_ARB_ES2_compatibility", 0x8D62, 0x8D62}, // RGB565
    {nullptr, 0x8DBB, 0x8DBE},                    // BC4 and BC5
    {"GL_EXT_texture_compression_s3tc", 0x83F0, 0x83F3},
    {"GL_ARB_texture_compression_bptc", 0x8E8C, 0x8E8F},
    {"GL_ARB_ES3_compatibility", 0x9270, 0x9279}, // ETC2 and EAC
    {"GL_KHR_texture_compression_astc_ldr", 0x93B0, 0x93BD},
    {"GL_3DFX_texture_compression_FXT1", 0x86B0, 0x86B1},
    {"GL_AMD_compressed_ATC_texture", 0x8C92, 0x8C93},
    {"GL_AMD_compressed_ATC_texture", 0x87EE, 0x87EE},
});

} // namespace

QSurfaceFormat requiredSurfaceFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 3);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

GlSupport probeGl() {
    QOpenGLContext context;
    context.setFormat(requiredSurfaceFormat());
    if (!context.create())
        return {.problem = tr("The system gave no OpenGL context.")};
    QOffscreenSurface surface;
    surface.setFormat(context.format());
    surface.create();
    if (!context.makeCurrent(&surface))
        return {.problem = tr("The system's OpenGL context cannot be used.")};

    QOpenGLFunctions& gl = *context.functions();
    GlSupport support{.renderer = reinterpret_cast<const char*>(gl.glGetString(GL_RENDERER))};
    const QSurfaceFormat given = context.format();
    if (context.isOpenGLES() || given.version() < qMakePair(3, 3)) {
        support.problem = tr("The driver (%1) has only OpenGL%2 %3.%4.")
                              .arg(support.renderer, context.isOpenGLES() ? " ES" : "",
                                   QString::number(given.majorVersion()), QString::number(given.minorVersion()));
        return support;
    }
    gl.glGetIntegerv(GL_MAX_TEXTURE_SIZE, &support.largestTexture);
    for (const FormatRun& run : kFormatRuns) {
        if (run.extension != nullptr && !context.hasExtension(run.extension))
            continue;
        for (std::uint32_t format = run.first; format <= run.last; ++format)
            support.formats.insert(format);
    }
    return support;
}

} // namespace texscope
