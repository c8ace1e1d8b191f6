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
    enum class Kind : uint8_t { Universal, Crn, Clustered, Blocks };

    std::string_view name; ///< On the command line.
    std::string_view label;
    Kind kind;
    Result<ByteBuffer> (*encode)(const EncodeRequest& request);
    /// The usual one comes first.
    std::span<const ContainerKind> containers;
    const BlockFormat* blocks = nullptr;
    uint8_t crnFormat = 0;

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

/// For the last two. `blocksOf` is given the source as the container stores it, and gives each surface's blocks.
Result<ByteBuffer> storeBlocks(const EncodeRequest& request,
                               const std::function<Result<std::vector<BlockImage>>(const SourceTexture&)>& blocksOf);

} // namespace texscope
