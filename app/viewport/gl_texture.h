#pragma once

#include "blocks/block_format.h"

class QOpenGLFunctions;

namespace texscope {

/// Blocks on the GPU, uploaded as they are. Its context must be current when it is made and destroyed.
class GlTexture {
public:
    enum class State : uint8_t { Ready, FormatRefused, OutOfMemory };

    GlTexture(QOpenGLFunctions& gl, BlockImage blocks);
    GlTexture(const GlTexture&) = delete;
    GlTexture& operator=(const GlTexture&) = delete;
    ~GlTexture();

    [[nodiscard]] State state() const { return state_; }
    [[nodiscard]] bool holds(const BlockView& blocks) const { return blocks.bytes.data() == blocks_.bytes.data(); }
    void bind(unsigned unit) const;

private:
    QOpenGLFunctions& gl_;
    BlockImage blocks_; ///< Kept so that no other image can come to have its address.
    unsigned name_ = 0;
    State state_ = State::Ready;
};

} // namespace texscope
