#pragma once

#include "blocks/block_format.h"

class QOpenGLFunctions;

namespace texscope {

/// Blocks on the GPU, uploaded as they are. Its context must be current when it is made and destroyed.
class GlTexture {
public:
    enum class State : uint8_t { Ready, FormatRefused, OutOfMemory };

    /// `area` starts on a block. The texture is left bound to the active unit.
    GlTexture(QOpenGLFunctions& gl, BlockImage blocks, const Area& area);
    GlTexture(QOpenGLFunctions& gl, const BlockImage& blocks)
        : GlTexture(gl, blocks, {0, 0, {blocks.width, blocks.height}}) {}
    GlTexture(const GlTexture&) = delete;
    GlTexture& operator=(const GlTexture&) = delete;
    ~GlTexture();

    [[nodiscard]] State state() const { return state_; }
    [[nodiscard]] const uint8_t* source() const { return blocks_.bytes.data(); }
    [[nodiscard]] bool holds(const BlockView& blocks, const Area& area) const {
        return blocks.bytes.data() == source() && blocks.format == blocks_.format && area.x == area_.x &&
               area.y == area_.y;
    }
    void bind(unsigned unit) const;

private:
    QOpenGLFunctions& gl_;
    BlockImage blocks_; ///< Kept so that no other image can come to have its address.
    Area area_;
    unsigned name_ = 0;
    State state_ = State::Ready;
};

} // namespace texscope
