// A glTF 2.0 model, of which only the KTX2 images are read (the extension KHR_texture_basisu). A .gltf file is JSON. A
// .glb file wraps that, and is little-endian:
//
//   header, 12 bytes   "glTF", the version and the length of the file
//   chunk 0            its length, its type, and the JSON
//   chunk 1            optional: its length, its type, and the bytes of the first buffer
//
// In the JSON a material names textures, a texture names a sampler and an image, and an image names either a URI or a
// view into a buffer. Each KTX2 image is read as a document of its own, and becomes one image of the model's document
// (document/payloads/embedded_textures.cpp).

#include "container/container.h"
#include "container/gltf/gltf.h"
#include "container/gltf/rules.h"
#include "container/gltf/uri.h"
#include "container/open.h"
#include "container/recognition/ktx_identifier.h"
#include "container/recognition/non_textures.h"
#include "container/recognition/wide_text.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace texscope {
namespace {

using namespace gltf;

/// Each is a whole document in memory.
constexpr size_t kMostImages = 4096;
constexpr size_t kMostBytesOfLabel = 60;
constexpr size_t kMostBytesShown = 120;
constexpr uint64_t kChunkHeaderBytes = 8;
constexpr uint64_t kJsonChunk = 0x4E4F534A;
constexpr uint64_t kBinaryChunk = 0x004E4942;
constexpr auto kChunkTypes = std::to_array<Named>({{kJsonChunk, "JSON"}, {kBinaryChunk, "binary"}});

std::string nameOfImage(const ImageEntry& image, size_t index) {
    const bool isNamedByUri = image.name.empty() && !image.uri.starts_with("data:");
    const std::string label = printable(asBytes(isNamedByUri ? image.uri : image.name), kMostBytesOfLabel);
    return label.empty() ? fmt::format("images[{}]", index) : fmt::format("images[{}] “{}”", index, label);
}

bool claimsToBeKtx2(const ImageEntry& image) {
    return image.mimeType == "image/ktx2" || image.uri.ends_with(".ktx2") || image.uri.starts_with("data:image/ktx2");
}

Status checkInBuffer(ByteRange view, uint64_t bufferBytes) {
    if (!view.fitsIn(bufferBytes))
        return damaged(FindingCode::GltfSource, "its bufferView runs past the end of its buffer", {});
    return {};
}

class ImageLoader {
public:
    ImageLoader(DocumentBuilder& builder, const Model& model, std::optional<ByteRange> binary)
        : builder_(builder), model_(model), binary_(binary) {}

    EmbeddedTexture load(size_t index, ByteRange reference) {
        const ImageEntry& image = model_.images[index];
        std::optional<uint64_t> offset;
        auto bytes = image.view ? bytesOfView(*image.view, offset) : loadUri(image.uri, builder_.document());
        const size_t size = bytes ? bytes->size() : 0;
        EmbeddedTexture embedded{.name = nameOfImage(image, index),
                                 .document = bytes ? open(std::move(*bytes)) : bytes.failure(),
                                 .reference = reference};
        // Where damage in transport was undone, or that was tried, its offsets are not the file's.
        if (embedded.document && (*embedded.document)->undone.empty() && (*embedded.document)->fileSize == size)
            embedded.offset = offset;
        return embedded;
    }

private:
    /// Sets `offset` if the bytes lie in the file itself.
    Result<ByteBuffer> bytesOfView(uint64_t index, std::optional<uint64_t>& offset) {
        const Index buffer = index < model_.views.size() ? model_.views[index].buffer : std::nullopt;
        if (!buffer || *buffer >= model_.bufferUris.size())
            return damaged(FindingCode::GltfSource, "its bufferView, or the buffer of that, does not exist", {});
        const ByteRange range = model_.views[index].range;
        if (*buffer == 0 && model_.bufferUris[0].empty())
            return bytesInChunk(range, offset);
        if (!buffers_.contains(*buffer))
            buffers_.emplace(*buffer, loadUri(model_.bufferUris[*buffer], builder_.document()));
        const Result<ByteBuffer>& whole = buffers_.at(*buffer);
        TRY(whole);
        TRY(checkInBuffer(range, whole->size()));
        const Bytes bytes = clip(*whole, range);
        return ByteBuffer(bytes.begin(), bytes.end());
    }

    Result<ByteBuffer> bytesInChunk(ByteRange range, std::optional<uint64_t>& offset) const {
        if (!binary_)
            return damaged(builder_.isCutShort() ? FindingCode::Truncated : FindingCode::GltfSource,
                           "its buffer has no uri, and there is no binary chunk", {});
        TRY(checkInBuffer(range, binary_->length));
        const Bytes bytes = clip(clip(builder_.file(), *binary_), range);
        if (bytes.empty() && range.length != 0)
            return damaged(FindingCode::Truncated, "the file ends before it", {});
        offset = binary_->offset + range.offset;
        return ByteBuffer(bytes.begin(), bytes.end());
    }

    Result<std::shared_ptr<const Document>> open(ByteBuffer bytes) {
        // Many images may name the same bytes.
        loaded_ += bytes.size();
        TRY(limits::checkStreamSize("the images together", loaded_, {}));
        if (bytes.empty() || !kKtx2Signature.starts_with(asText(clip(bytes, {0, kKtx2Signature.size()})))) {
            const Failure nonTexture = explainNonTexture(bytes);
            return nonTexture.code == FindingCode::UnknownFormat || nonTexture.code == FindingCode::ForeignTexture
                       ? damaged(FindingCode::Gltf, "it is no KTX2 file", {})
                       : nonTexture;
        }
        return std::make_shared<const Document>(readDocument(std::move(bytes), {.checksGltf = true}));
    }

    DocumentBuilder& builder_;
    const Model& model_;
    std::optional<ByteRange> binary_;
    std::map<uint64_t, Result<ByteBuffer>> buffers_;
    uint64_t loaded_ = 0;
};

void listModel(DocumentBuilder& builder, const Model& model, ByteRange place) {
    Field& group = builder.addGroup("glTF");
    group.range = place;
    const auto add = [&](std::string name, std::string_view value, std::string_view meaning) {
        group.children.push_back({.name = std::move(name),
                                  .value = printable(asBytes(value), kMostBytesShown),
                                  .meaning = printable(asBytes(meaning), kMostBytesShown),
                                  .range = place});
    };
    add("asset.version", model.version, "");
    add("asset.generator", model.generator, "");
    for (size_t i = 0; i < std::min(model.images.size(), kMostImages); ++i) {
        const ImageEntry& image = model.images[i];
        add(fmt::format("images[{}]", i), image.view ? fmt::format("bufferView {}", *image.view) : image.uri,
            image.mimeType);
    }
}

/// Returns the ranges of the binary chunk that hold images.
std::vector<ByteRange> readModel(DocumentBuilder& builder, ByteRange json, std::optional<ByteRange> binary) {
    checkEncoding(builder, json);
    const auto model = parseModel(builder.file(), json);
    if (!model) {
        builder.refuse(model.failure());
        return {};
    }
    listModel(builder, *model, json);
    checkModel(builder, *model, json);
    std::set<uint64_t> namedByExtension;
    for (const Texture& texture : model->textures)
        namedByExtension.insert(texture.ktx2Image.value_or(UINT64_MAX));
    ImageLoader loader(builder, *model, binary);
    std::vector<EmbeddedTexture> textures;
    std::vector<ByteRange> imageRanges;
    for (size_t i = 0; i < model->images.size() && textures.size() <= kMostImages; ++i) {
        const ImageEntry& image = model->images[i];
        if (!namedByExtension.contains(i) && !claimsToBeKtx2(image))
            continue;
        const EmbeddedTexture& embedded = textures.emplace_back(loader.load(i, {json.offset, 0}));
        checkUses(builder, *model, i, embedded);
        if (embedded.offset)
            imageRanges.push_back({*embedded.offset, (*embedded.document)->fileSize});
    }
    if (textures.empty()) {
        builder.refuse(unsupported(
            FindingCode::GltfNoKtx2,
            fmt::format("the model has {}, and none is KTX2", counted(model->images.size(), "image")), json));
        return {};
    }
    if (textures.size() > kMostImages) {
        builder.refuse(
            unsupported(FindingCode::Limit, fmt::format("the model has more than {} KTX2 images", kMostImages), json));
        return {};
    }
    if (const size_t others = model->images.size() - textures.size(); others != 0)
        builder.report(FindingCode::GltfOtherImages,
                       fmt::format("{} of the model's {} images {} not KTX2", others, model->images.size(),
                                   others == 1 ? "is" : "are"),
                       {json.offset, 0});
    adoptEmbeddedTextures(builder, std::move(textures));
    return imageRanges;
}

/// Names what lies between the images in the binary chunk, so that it is not taken for trailing bytes.
void claimRest(DocumentBuilder& builder, ByteRange binary, std::vector<ByteRange> imageRanges) {
    std::ranges::sort(imageRanges, {}, &ByteRange::offset);
    imageRanges.push_back({binary.end(), 0});
    for (uint64_t at = binary.offset; const ByteRange& image : imageRanges) {
        builder.claim("other data of the model", RegionKind::Unknown, {at, std::max(at, image.offset) - at});
        at = std::max(at, image.end());
    }
}

/// Whether the text begins as JSON does and has glTF's one required key.
bool looksLikeGltf(Bytes text) {
    if (!beginsAsJsonObject(text))
        return false;
    const auto hasKey = [](Bytes utf8) { return asText(utf8).find("\"asset\"") != std::string_view::npos; };
    const std::optional<WideEncoding> wide = wideEncodingOf(text);
    return wide ? hasKey(toUtf8(text, *wide)) : hasKey(text);
}

/// The document's images are the model's KTX2 images, in order.
void readGlb(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"));
    reader.bytes("magic", 4, "“glTF”");
    const Located version = reader.number("version", 4);
    const Located length = reader.number("length", 4, "bytes of the whole file");
    if (!builder.require("the header", RegionKind::Header, {0, reader.offset()}))
        return;
    builder.declareEnd(length);
    if (version != 2)
        return builder.refuse(unsupported(
            FindingCode::GltfNoKtx2,
            fmt::format("the file has version {}, and only glTF 2 has KTX2 images", version.value), version.range));
    std::array<std::optional<ByteRange>, 2> chunks;
    const uint64_t headerEnd = reader.offset();
    uint64_t offset = headerEnd;
    for (size_t i = 0; i < chunks.size() && (i == 0 || offset < length); ++i) {
        reader = FieldReader(builder.file(), offset, &builder.addGroup(fmt::format("Chunk {}", i)));
        const Located size = reader.number("chunkLength", 4, "bytes");
        const Located type = reader.choice("chunkType", 4, kChunkTypes);
        builder.claim(fmt::format("the header of chunk {}", i), RegionKind::Index, {offset, kChunkHeaderBytes});
        if (type == (i == 0 ? kJsonChunk : kBinaryChunk))
            chunks[i] = type.range.following(size);
        else if (i == 0 && reader.isWhole())
            return builder.refuse(damaged(FindingCode::GltfJson, "the first chunk is not JSON", type.range));
        offset = type.range.end() + size;
    }
    const auto& [json, binary] = chunks;
    if (!builder.require("the JSON", RegionKind::Metadata, json.value_or(ByteRange{headerEnd, kChunkHeaderBytes})) ||
        !json)
        return;
    const std::vector<ByteRange> imageRanges = readModel(builder, *json, binary);
    if (binary)
        claimRest(builder, *binary, imageRanges);
}

void readGltf(DocumentBuilder& builder) {
    const ByteRange all{0, builder.file().size()};
    builder.claim("the JSON", RegionKind::Metadata, all);
    readModel(builder, all, std::nullopt);
}

} // namespace

extern const Container kGlbContainer{.kind = ContainerKind::Glb, .signature = kGlbSignature, .read = readGlb};
extern const Container kGltfContainer{
    .kind = ContainerKind::Gltf, .signature = "", .read = readGltf, .confirms = looksLikeGltf};

} // namespace texscope
