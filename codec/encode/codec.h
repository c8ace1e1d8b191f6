#pragma once

#include "encode/source_texture.h"

namespace texscope {

struct Codec;

struct EncodeRequest {
    const Codec& codec;
    const SourceTexture& source;
    /// Its container is one of the codec's.
    const EncodeOptions& options;
    Progress& progress;
};

/// A way to encode a texture.
struct Codec {
    enum class Kind : uint8_t {
        Universal, ///< ETC1S and UASTC, which are transcoded before a GPU gets them.
        Crn,
        Clustered, ///< GPU blocks that are built from codebooks, so that they compress well in an archive.
        Blocks,    ///< GPU blocks that are each encoded on their own.
    };

    std::string_view name; ///< On the command line.
    std::string_view label;
    Kind kind;
    Result<ByteBuffer> (*encode)(const EncodeRequest& request);
    /// The usual one comes first.
    std::span<const ContainerKind> containers;
    const BlockFormat* blocks = nullptr; ///< Null for `Universal`.
    uint8_t crnFormat = 0;               ///< For `Crn` and `Clustered`, the number that `crn::findFormat` takes.

    [[nodiscard]] bool hasQuality() const { return kind != Kind::Blocks; }
    [[nodiscard]] bool holdsAlpha() const;
    /// Those of its containers, without dots.
    [[nodiscard]] std::vector<std::string_view> extensions() const;
};

[[nodiscard]] std::span<const Codec> allCodecs();
[[nodiscard]] const Codec* findCodec(std::string_view name);

/// Fails if the codec is not stored in that container, or has no such bitstream.
Status checkOptions(const Codec& codec, const EncodeOptions& options);
/// The bytes of a file. They are the same for any number of threads.
Result<ByteBuffer> encode(const Codec& codec, const SourceTexture& source, EncodeOptions options, Progress& progress);

// The encoders of the table.
Result<ByteBuffer> encodeEtc1s(const EncodeRequest& request);
Result<ByteBuffer> encodeUastc(const EncodeRequest& request);
Result<ByteBuffer> encodeCrn(const EncodeRequest& request);
Result<ByteBuffer> encodeClustered(const EncodeRequest& request);
Result<ByteBuffer> encodePlainBlocks(const EncodeRequest& request);

/// Gives the blocks of each surface of a source.
using SurfaceEncoder = std::function<Result<std::vector<BlockImage>>(const SourceTexture&)>;
/// Writes a file of GPU blocks. `encodeSurfaces` is given the source the way up that the container stores it, and is
/// called only once the container is known to hold such a texture.
Result<ByteBuffer> storeBlocks(const EncodeRequest& request, const SurfaceEncoder& encodeSurfaces);

} // namespace texscope
