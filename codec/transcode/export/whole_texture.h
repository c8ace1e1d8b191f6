#pragma once

#include "document/document.h"
#include "document/payload.h"
#include "document/writing/gpu_texture.h"
#include "transcode/target.h"

#include <map>

namespace texscope {

/// One image or all of them, at one level or all of them. A field that is not set means all.
struct TexturePart {
    std::optional<uint32_t> image;
    std::optional<uint32_t> level;
};

/// Decodes the surfaces that are to be written. With `OnDamage::Fail`, a damaged surface is a failure, even if only
/// its checksum is wrong. With salvage, what can be decoded of it is used, and the damage is recorded.
class SurfaceSource {
public:
    explicit SurfaceSource(const Document& document, OnDamage onDamage = OnDamage::Fail)
        : document_(document), onDamage_(onDamage) {}

    Result<SymbolicSurface> decode(uint32_t image, uint32_t level, Progress& progress);

    [[nodiscard]] const Document& document() const { return document_; }
    /// What was wrong with each surface that was salvaged, by image and level.
    [[nodiscard]] const std::map<std::pair<uint32_t, uint32_t>, Damage>& salvaged() const { return salvaged_; }

private:
    const Document& document_;
    OnDamage onDamage_;
    std::map<std::pair<uint32_t, uint32_t>, Damage> salvaged_;
};

struct ExportedTexture {
    ByteBuffer bytes;
    /// A sentence for each mark of the texture that the file lacks, and for a change in the order of a texel's bits.
    std::vector<std::string> warnings;
};

/// Transcodes every surface of the part, and gives a file that holds them with the marks that it can record. An
/// uncompressed format that the container cannot name is repacked, without loss, as one that it can.
Result<ExportedTexture> exportTexture(SurfaceSource& source, TexturePart part, const Target& target,
                                      const TranscodeOptions& options, const GpuWriter& writer, Progress& progress);

} // namespace texscope
