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

constexpr size_t kMostImages = 4096;
constexpr uint64_t kJsonChunk = 0x4E4F534A;
constexpr uint64_t kBinaryChunk = 0x004E4942;
constexpr auto kChunkTypes = std::to_array<Named>({{kJsonChunk, "JSON"}, {kBinaryChunk, "binary"}});

class ImageLoader {
public:
    ImageLoader(DocumentBuilder& builder, const Model& model, std::optional<ByteRange> binary)
        : builder_(builder), model_(model), binary_(binary) {}

    EmbeddedTexture load(size_t index, ByteRange mention) {
        const ImageEntry& image = model_.images[index];
        const std::string label =
            printable(asBytes(image.name.empty() && !image.uri.starts_with("data:") ? image.uri : image.name), 60);
        std::optional<uint64_t> offset;
        auto bytes = image.view ? bytesOfView(*image.view, offset) : loadUri(image.uri, builder_.document());
        const size_t size = bytes ? bytes->size() : 0;
        EmbeddedTexture part{fmt::format("images[{}]{}", index, label.empty() ? "" : " “" + label + "”"),
                             bytes ? open(std::move(*bytes)) : bytes.failure(),
                             {},
                             mention};
        // Where damage in transport was undone, or that was tried, its offsets are not the file's.
        if (part.document && (*part.document)->undone.empty() && (*part.document)->fileSize == size)
            part.offset = offset;
        return part;
    }

private:
    Result<ByteBuffer> bytesOfView(uint64_t index, std::optional<uint64_t>& offset) {
        const uint64_t buffer =
            index < model_.views.size() ? model_.views[index].buffer.value_or(UINT64_MAX) : UINT64_MAX;
        if (buffer >= model_.bufferUris.size())
            return damaged(FindingCode::GltfSource, "its bufferView, or the buffer of that, does not exist", {});
        const bool isChunk = buffer == 0 && model_.bufferUris[0].empty();
        if (isChunk && !binary_)
            return damaged(builder_.isCutShort() ? FindingCode::Truncated : FindingCode::GltfSource,
                           "its buffer has no uri, and there is no binary chunk", {});
        if (!isChunk && !buffers_.contains(buffer))
            buffers_.emplace(buffer, loadUri(model_.bufferUris[buffer], builder_.document()));
        if (!isChunk && !buffers_.at(buffer))
            return buffers_.at(buffer).failure();
        const Bytes whole = isChunk ? clip(builder_.file(), *binary_) : Bytes(*buffers_.at(buffer));
        const ByteRange range = model_.views[index].range;
        if (!range.fitsIn(isChunk ? binary_->length : whole.size()))
            return damaged(FindingCode::GltfSource, "its bufferView runs past the end of its buffer", {});
        const Bytes bytes = clip(whole, range);
        if (isChunk && bytes.empty() && range.length != 0)
            return damaged(FindingCode::Truncated, "the file ends before it", {});
        offset = isChunk ? std::optional(binary_->offset + range.offset) : std::nullopt;
        return ByteBuffer(bytes.begin(), bytes.end());
    }

    Result<std::shared_ptr<const Document>> open(ByteBuffer bytes) {
        // Many images may name the same bytes.
        if (const Status size = limits::checkStreamSize("the images together", loaded_ += bytes.size(), {}); !size)
            return size.failure();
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
        group.children.push_back(
            {std::move(name), printable(asBytes(value), 120), printable(asBytes(meaning), 120), place});
    };
    add("asset.version", model.version, "");
    add("asset.generator", model.generator, "");
    for (size_t i = 0; i < std::min(model.images.size(), kMostImages); ++i) {
        const ImageEntry& image = model.images[i];
        add(fmt::format("images[{}]", i), image.view ? fmt::format("bufferView {}", *image.view) : image.uri,
            image.mimeType);
    }
}

/// Returns the parts of the binary chunk that images have named.
std::vector<ByteRange> readModel(DocumentBuilder& builder, ByteRange json, std::optional<ByteRange> binary) {
    checkEncoding(builder, json);
    const auto model = parseModel(builder.file(), json);
    if (!model) {
        builder.refuse(model.failure());
        return {};
    }
    listModel(builder, *model, json);
    checkModel(builder, *model, json);
    std::set<uint64_t> named;
    for (const Texture& texture : model->textures)
        named.insert(texture.ktx2Image.value_or(UINT64_MAX));
    ImageLoader loader(builder, *model, binary);
    std::vector<EmbeddedTexture> parts;
    std::vector<ByteRange> taken;
    for (size_t i = 0; i < model->images.size() && parts.size() <= kMostImages; ++i) {
        const ImageEntry& image = model->images[i];
        if (!named.contains(i) && image.mimeType != "image/ktx2" && !image.uri.ends_with(".ktx2") &&
            !image.uri.starts_with("data:image/ktx2"))
            continue;
        const EmbeddedTexture& part = parts.emplace_back(loader.load(i, {json.offset, 0}));
        checkUses(builder, *model, i, part);
        if (part.offset)
            taken.push_back({*part.offset, (*part.document)->fileSize});
    }
    if (parts.empty() || parts.size() > kMostImages) {
        builder.refuse(
            parts.empty()
                ? unsupported(FindingCode::GltfNoKtx2,
                              fmt::format("the model has {}, and none is KTX2", counted(model->images.size(), "image")),
                              json)
                : unsupported(FindingCode::Limit, fmt::format("the model has more than {} KTX2 images", kMostImages),
                              json));
        return {};
    }
    if (const size_t others = model->images.size() - parts.size(); others != 0)
        builder.report({Severity::Note,
                        FindingCode::GltfOtherImages,
                        fmt::format("{} of the model's {} images {} not KTX2", others, model->images.size(),
                                    others == 1 ? "is" : "are"),
                        {json.offset, 0}});
    adoptParts(builder, std::move(parts));
    return taken;
}

void claimRest(DocumentBuilder& builder, ByteRange binary, std::vector<ByteRange> taken) {
    std::ranges::sort(taken, {}, &ByteRange::offset);
    taken.push_back({binary.end(), 0});
    for (uint64_t at = binary.offset; const ByteRange& image : taken) {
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
    uint64_t offset = reader.offset();
    for (size_t i = 0; i < chunks.size() && (i == 0 || offset < length); ++i) {
        reader = FieldReader(builder.file(), offset, &builder.addGroup(fmt::format("Chunk {}", i)));
        const Located size = reader.number("chunkLength", 4, "bytes");
        const Located type = reader.choice("chunkType", 4, kChunkTypes);
        builder.claim(fmt::format("the header of chunk {}", i), RegionKind::Index, {offset, 8});
        if (type == (i == 0 ? kJsonChunk : kBinaryChunk))
            chunks[i] = type.range.following(size);
        else if (i == 0 && reader.isWhole())
            return builder.refuse(damaged(FindingCode::GltfJson, "the first chunk is not JSON", type.range));
        offset = type.range.end() + size;
    }
    const auto& [json, binary] = chunks;
    if (!builder.require("the JSON", RegionKind::Metadata, json.value_or(ByteRange{12, 8})) || !json)
        return;
    const std::vector<ByteRange> taken = readModel(builder, *json, binary);
    if (binary)
        claimRest(builder, *binary, taken);
}

void readGltf(DocumentBuilder& builder) {
    const ByteRange all{0, builder.file().size()};
    builder.claim("the JSON", RegionKind::Metadata, all);
    readModel(builder, all, std::nullopt);
}

} // namespace

extern const Container kGlbContainer{ContainerKind::Glb, kGlbSignature, readGlb};
extern const Container kGltfContainer{ContainerKind::Gltf, "", readGltf, looksLikeGltf};

} // namespace texscope
