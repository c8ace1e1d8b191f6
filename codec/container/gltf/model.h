#pragma once

#include "container/gltf/slots.h"
#include "core/result.h"

/// What a glTF file's JSON says about its images. Indices are as stored, and may name nothing.
namespace texscope::gltf {

using Index = std::optional<uint64_t>;

struct ImageEntry {
    std::string name;
    std::string uri;
    std::string mimeType;
    Index view;
};

struct BufferView {
    Index buffer;
    ByteRange range;
};

struct Sampler {
    Index minFilter;
    Index wrapS;
    Index wrapT;
};

struct Texture {
    Index sampler;
    Index fallback;
    Index ktx2Image;                 ///< By KHR_texture_basisu.
    std::vector<const Slot*> uses{}; ///< Each slot of a material that reads it, once.
};

struct Model {
    std::string version;
    std::string generator;
    bool usesExtension = false;
    bool requiresExtension = false;
    std::vector<ImageEntry> images;
    std::vector<BufferView> views;
    std::vector<std::string> bufferUris;
    std::vector<Sampler> samplers;
    std::vector<Texture> textures;
};

/// `place` is where the JSON lies in `file`. UTF-16 and UTF-32 are read too; `checkEncoding` reports them.
Result<Model> parseModel(Bytes file, ByteRange place);

} // namespace texscope::gltf
