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
    {.extension = nullptr, .first = GL_RGBA8, .last = GL_RGBA8},
    {.extension = nullptr, .first = 0x881A, .last = 0x881A},                           // RGBA16F
    {.extension = nullptr, .first = 0x8814, .last = 0x8814},                           // RGBA32F
    {.extension = nullptr, .first = 0x8056, .last = 0x8056},                           // RGBA4444
    {.extension = "GL_ARB_ES2_compatibility", .first = 0x8D62, .last = 0x8D62},        // RGB565
    {.extension = nullptr, .first = 0x8DBB, .last = 0x8DBE},                           // BC4 and BC5
    {.extension = "GL_EXT_texture_compression_s3tc", .first = 0x83F0, .last = 0x83F3}, // BC1 to BC3
    {.extension = "GL_ARB_texture_compression_bptc", .first = 0x8E8C, .last = 0x8E8F}, // BC6H and BC7
    {.extension = "GL_ARB_ES3_compatibility", .first = 0x9270, .last = 0x9279},        // ETC2 and EAC
    {.extension = "GL_KHR_texture_compression_astc_ldr", .first = 0x93B0, .last = 0x93BD},
    {.extension = "GL_3DFX_texture_compression_FXT1", .first = 0x86B0, .last = 0x86B1},
    {.extension = "GL_AMD_compressed_ATC_texture", .first = 0x8C92, .last = 0x8C93},
    {.extension = "GL_AMD_compressed_ATC_texture", .first = 0x87EE, .last = 0x87EE},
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
