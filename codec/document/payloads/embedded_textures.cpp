// A model's textures are each read as a document of their own, here called the inner one. The outer document gets a
// copy of what each describes, with its ranges and indices moved to where they lie in the outer file, and its payload
// passes each request on to the inner document of that image.

#include "document/payloads/embedded_textures.h"

#include "core/finding_code.h"
#include "document/payload.h"

#include <algorithm>

namespace texscope {
namespace {

/// An embedded texture, and where its lists start in those of the outer document.
struct AdoptedTexture : EmbeddedTexture {
    std::vector<uint32_t> slices{}; ///< The inner index of each slice that the outer document has.
    size_t firstSlice = 0;
    size_t firstTable = 0;
    size_t firstCodebook = 0;

    [[nodiscard]] Failure movedToOuter(const Failure& failure) const {
        Failure moved = failure.within(name);
        moved.range = failure.range ? inFile(*failure.range) : reference;
        moved.spot.slice.reset();
        return moved;
    }
};

Field movedToOuter(Field field, const std::shared_ptr<const EmbeddedTexture>& inner) {
    field.range = inner->inFile(field.range);
    for (Field& child : field.children)
        child = movedToOuter(std::move(child), inner);
    if (field.readRecord)
        field.readRecord = [inner, read = field.readRecord](size_t index) { return movedToOuter(read(index), inner); };
    return field;
}

/// Analyses one inner document after the other, and copies their counts into the outer document's statistics.
class EmbeddedAnalyzer {
public:
    EmbeddedAnalyzer(const Document& document, std::span<const AdoptedTexture> textures, Statistics& statistics)
        : document_(document), textures_(textures), outerStatistics_(statistics) {}

    Result<StreamEnd> analyze(uint32_t index) {
        const AdoptedTexture& texture = textures_[document_.slices[index].image.value_or(0)];
        const Document& inner = **texture.document;
        if (current_ != &texture) {
            current_ = &texture;
            innerStatistics_ = inner.codebookStatistics;
            earlierModes_ = outerStatistics_.uastcModes;
            // A decoder adds to the tallies that it is given, so these run on over all textures.
            innerStatistics_.tallies = outerStatistics_.tallies;
            analyzeInner_ = inner.payload->makeSliceAnalyzer(inner, innerStatistics_);
        }
        auto end = analyzeInner_(texture.slices[index - texture.firstSlice]);
        copyCounts(texture);
        return end ? end : texture.movedToOuter(end.failure());
    }

private:
    void copyCounts(const AdoptedTexture& texture) {
        const Statistics& inner = innerStatistics_;
        Statistics& outer = outerStatistics_;
        for (size_t i = 0; i < inner.huffmanTables.size(); ++i)
            outer.huffmanTables[texture.firstTable + i].counts = inner.huffmanTables[i].counts;
        for (size_t i = 0; i < inner.codebooks.size(); ++i)
            outer.codebooks[texture.firstCodebook + i].uses = inner.codebooks[i].uses;
        outer.tallies = inner.tallies;
        // Each texture has its own tables and codebooks, but the modes of UASTC are added up over all.
        if (!inner.uastcModes.empty())
            outer.uastcModes = inner.uastcModes;
        for (size_t i = 0; i < std::min(inner.uastcModes.size(), earlierModes_.size()); ++i)
            outer.uastcModes[i].blocks += earlierModes_[i].blocks;
    }

    const Document& document_;
    std::span<const AdoptedTexture> textures_;
    Statistics& outerStatistics_;
    const AdoptedTexture* current_ = nullptr;
    Statistics innerStatistics_;
    std::vector<ModeCount> earlierModes_;
    SliceAnalyzer analyzeInner_;
};

class EmbeddedPayload final : public Payload {
public:
    explicit EmbeddedPayload(std::vector<AdoptedTexture> textures) : textures_(std::move(textures)) {}

    Result<DecodedSurface> decode(const Document& /*document*/, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& progress) const override {
        const AdoptedTexture& texture = textures_[surface.image];
        auto decoded = texture.document ? decodeSurface(**texture.document, 0, surface.level, progress, onDamage)
                                        : texture.document.failure();
        if (!decoded)
            return texture.movedToOuter(decoded.failure());
        if (auto& fault = decoded->fault)
            fault = texture.movedToOuter(*fault);
        if (auto& fault = decoded->checksumFault)
            fault = texture.movedToOuter(*fault);
        return decoded;
    }

    Result<Trace> trace(const Document& /*document*/, const SurfaceEntry& surface, Progress& progress) const override {
        const AdoptedTexture& texture = textures_[surface.image];
        TRY_ASSIGN(Trace traced, traceSurface(**texture.document, 0, surface.level, progress));
        for (TracedPlane& plane : traced.planes) {
            if (plane.offset && texture.offset)
                plane.offset = *plane.offset + *texture.offset;
            else
                plane.offset.reset();
            if (plane.codebook)
                plane.codebook = *plane.codebook + texture.firstCodebook;
        }
        return traced;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        return [analyzer = std::make_shared<EmbeddedAnalyzer>(document, textures_, statistics)](uint32_t index) {
            return analyzer->analyze(index);
        };
    }

private:
    std::vector<AdoptedTexture> textures_;
};

void addDescription(DocumentBuilder& builder, AdoptedTexture& texture, const Document& inner) {
    const auto owner = std::make_shared<const EmbeddedTexture>(texture);
    Field& group = builder.addGroup(texture.name);
    group.value = inner.codecLabel;
    group.range = texture.inFile({0, inner.fileSize});
    for (const Field& field : inner.structure)
        group.children.push_back(movedToOuter(field, owner));
    if (texture.offset) {
        for (const Region& region : inner.regions)
            builder.claim(texture.name + ": " + region.name, region.kind, texture.inFile(region.range));
    }
    for (const Finding& finding : inner.findings) {
        // A cut through the whole file is reported once.
        if (finding.code != FindingCode::Truncated || !builder.isCutShort())
            builder.report({.severity = finding.severity,
                            .code = finding.code,
                            .message = texture.name + ": " + finding.message,
                            .range = texture.inFile(finding.range),
                            .khronosId = finding.khronosId});
    }
    Statistics& all = builder.document().codebookStatistics;
    // Returns the index of the first entry that it appends.
    const auto append = [&](auto& list, const auto& own) {
        for (const auto& entry : own) {
            list.push_back(entry);
            list.back().name = texture.name + ": " + entry.name;
            list.back().range = texture.inFile(entry.range);
        }
        return list.size() - own.size();
    };
    texture.firstTable = append(all.huffmanTables, inner.codebookStatistics.huffmanTables);
    texture.firstCodebook = append(all.codebooks, inner.codebookStatistics.codebooks);
}

void addSurfaces(Document& document, AdoptedTexture& texture, const Document& inner, uint32_t image) {
    const auto addSlice = [&](uint32_t own) {
        Slice& slice = document.slices.emplace_back(inner.slices[own]);
        slice.image = image;
        slice.range = texture.inFile(slice.range);
        slice.entry = texture.inFile(slice.entry);
        slice.fault = slice.fault ? std::make_shared<const Failure>(texture.movedToOuter(*slice.fault)) : nullptr;
        texture.slices.push_back(own);
        return static_cast<uint32_t>(document.slices.size() - 1);
    };
    for (const SurfaceEntry& own : inner.surfacesOf(0)) {
        SurfaceEntry surface = own;
        surface.image = image;
        surface.slice = addSlice(own.slice);
        if (own.alphaSlice)
            surface.alphaSlice = addSlice(*own.alphaSlice);
        document.surfaces.push_back(surface);
    }
}

/// An image that cannot be decoded keeps its number, as one texel whose slice says why.
void addUndecodableSurface(Document& document, const AdoptedTexture& texture, const Failure& why, uint32_t image) {
    document.surfaces.push_back(
        {.image = image, .width = 1, .height = 1, .slice = static_cast<uint32_t>(document.slices.size())});
    document.slices.push_back({.image = image,
                               .width = 1,
                               .height = 1,
                               .range = texture.reference,
                               .fault = std::make_shared<const Failure>(texture.movedToOuter(why))});
}

/// The outer document has one codec and one size, which are those of its first texture that has a codec.
void takeSummaryFrom(Document& document, const AdoptedTexture& texture, const Document& inner) {
    document.codecKind = inner.codecKind;
    document.codec = inner.codec;
    document.codecLabel = inner.codecLabel;
    document.width = inner.width;
    document.height = inner.height;
    document.levels = inner.levels;
    document.nativeFormat = inner.nativeFormat;
    document.universal = inner.universal;
    document.endpointCount = inner.endpointCount;
    document.selectorCount = inner.selectorCount;
    document.sizeFields = texture.inFile(inner.sizeFields);
    document.statesTransfer = true;
}

void adopt(DocumentBuilder& builder, AdoptedTexture& texture, uint32_t image) {
    Document& document = builder.document();
    if (!texture.document) {
        const Failure& why = texture.document.failure();
        document.traits.push_back({.name = texture.name});
        if (why.code != FindingCode::Truncated)
            builder.report(texture.movedToOuter(why).asFinding());
        addUndecodableSurface(document, texture, why, image);
        return;
    }
    const Document& inner = **texture.document;
    document.traits.push_back(inner.traitsOf(0));
    document.traits.back().name = texture.name;
    addDescription(builder, texture, inner);
    if (inner.refusal)
        addUndecodableSurface(document, texture, *inner.refusal, image);
    else
        addSurfaces(document, texture, inner, image);
    if (document.codec.empty())
        takeSummaryFrom(document, texture, inner);
}

} // namespace

void adoptEmbeddedTextures(DocumentBuilder& builder, std::vector<EmbeddedTexture> textures) {
    Document& document = builder.document();
    std::vector<AdoptedTexture> adopted;
    for (uint32_t image = 0; image < textures.size(); ++image) {
        adopted.push_back({std::move(textures[image]), {}, document.slices.size()});
        adopt(builder, adopted.back(), image);
    }
    document.images = adopted.size();
    document.payload = std::make_shared<EmbeddedPayload>(std::move(adopted));
}

} // namespace texscope
