#include "viewport/gl_texture.h"

#include "blocks/uncompressed/plain.h"
#include "document/format_codes/format_codes.h"

#include <QOpenGLFunctions>

namespace texscope {
namespace {

ByteBuffer copyOf(const BlockImage& blocks, const Area& area) {
    const BlockFormat& format = *blocks.format;
    const size_t rowBytes = format.bytesFor(area.extent.width, 1);
    ByteBuffer copy;
    for (uint32_t row = 0; row < format.blocksDown(area.extent.height); ++row) {
        const uint8_t* start = blocks.blockRow(area.y / format.blockHeight + row) + format.bytesFor(area.x, 1);
        copy.insert(copy.end(), start, start + rowBytes);
    }
    return copy;
}

} // namespace

GlTexture::GlTexture(QOpenGLFunctions& gl, BlockImage blocks, const Area& area)
    : gl_(gl), blocks_(std::move(blocks)), area_(area) {
    // Errors left by others would be taken for ours. A lost context reports one for ever, hence the bound.
    for (int i = 0; i < 16 && gl_.glGetError() != GL_NO_ERROR; ++i) {
    }
    gl_.glGenTextures(1, &name_);
    gl_.glBindTexture(GL_TEXTURE_2D, name_);
    gl_.glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl_.glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl_.glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);

    const BlockFormat& format = *blocks_.format;
    const auto width = static_cast<GLsizei>(area.extent.width);
    const auto height = static_cast<GLsizei>(area.extent.height);
    const ByteBuffer part = area.extent == Extent{blocks_.width, blocks_.height} ? ByteBuffer() : copyOf(blocks_, area);
    const Bytes bytes = part.empty() ? blocks_.bytes : part;
    // Rows of 16-bit texels are not padded to the 4 bytes that OpenGL expects by default.
    gl_.glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
    if (format.isCompressed())
        gl_.glCompressedTexImage2D(GL_TEXTURE_2D, 0, format.glFormat, width, height, 0,
                                   static_cast<GLsizei>(bytes.size()), bytes.data());
    else
        gl_.glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format.glFormat), width, height, 0,
                         format.channels == 4 ? GL_RGBA : GL_RGB, codesOf(format)->glType, bytes.data());
    gl_.glPixelStorei(GL_UNPACK_ALIGNMENT, 4);

    if (const GLenum error = gl_.glGetError(); error != GL_NO_ERROR) {
        // A refused format is decoded on the CPU into one of these two, so for them there is nothing to fall back on.
        const bool isFallback = format.glFormat == GL_RGBA8 || &format == &kRgba32fFormat;
        state_ = error == GL_OUT_OF_MEMORY || isFallback ? State::OutOfMemory : State::FormatRefused;
    }
}

GlTexture::~GlTexture() {
    gl_.glDeleteTextures(1, &name_);
}

void GlTexture::bind(unsigned unit) const {
    gl_.glActiveTexture(GL_TEXTURE0 + unit);
    gl_.glBindTexture(GL_TEXTURE_2D, name_);
}

} // namespace texscope
