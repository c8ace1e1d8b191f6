#include "document/payloads/embedded_textures.h"

#include "core/finding_code.h"
#include "document/payload.h"

#include <algorithm>

namespace texscope {
namespace {

/// A part, and where its lists start in the whole document's.
struct Member : EmbeddedTexture {
    std::vector<uint32_t> slices{}; ///< Its own numbers of those that were taken.
    size_t firstSlice = 0;
    size_t firstTable = 0;
    size_t firstCodebook = 0;

    [[nodiscard]] Failure placed(const Failure& failure) const {
        Failure moved = failure.within(name);
        moved.range = failure.range ? inFile(*failure.range) : mention;
        moved.spot.slice.reset();
        return moved;
    }
};

Field placed(Field field, const std::shared_ptr<const EmbeddedTexture>& part) {
    field.range = part->inFile(field.range);
    for (Field& child : field.children)
        child = placed(std::move(child), part);
    if (field.readRecord)
        field.readRecord = [part, read = field.readRecord](size_t index) { return placed(read(index), part); };
    return field;
}

/// Meters one part after the other, and copies their counts into the whole document's.
class PartsMeter {
public:
    PartsMeter(const Document& document, std::span<const Member> members, Statistics& statistics)
        : document_(document), members_(members), all_(statistics) {}

    Result<StreamEnd> measure(uint32_t index) {
        const Member& member = members_[document_.slices[index].image.value_or(0)];
        const Document& part = **member.document;
        if (std::exchange(current_, &member) != &member) {
            own_ = part.codebookStatistics;
            earlierModes_ = all_.uastcModes;
            meter_ = part.payload->meter(part, own_);
        }
        auto end = meter_(member.slices[index - member.firstSlice]);
        for (size_t i = 0; i < own_.huffmanTables.size(); ++i)
            all_.huffmanTables[member.firstTable + i].counts = own_.huffmanTables[i].counts;
        for (size_t i = 0; i < own_.codebooks.size(); ++i)
            all_.codebooks[member.firstCodebook + i].uses = own_.codebooks[i].uses;
        if (!own_.uastcModes.empty())
            all_.uastcModes = own_.uastcModes;
        for (size_t i = 0; i < std::min(own_.uastcModes.size(), earlierModes_.size()); ++i)
            all_.uastcModes[i].blocks += earlierModes_[i].blocks;
        return end ? end : member.placed(end.failure());
    }

private:
    const Document& document_;
    std::span<const Member> members_;
    Statistics& all_;
    const Member* current_ = nullptr;
    Statistics own_;
    std::vector<ModeCount> earlierModes_;
    SliceMeter meter_;
};

class PartsPayload final : public Payload {
public:
    explicit PartsPayload(std::vector<Member> members) : members_(std::move(members)) {}

    Result<DecodedSurface> decode(const Document& /*document*/, const SurfaceEntry& surface, Effort effort,
                                  Progress& progress) const override {
        const Member& member = members_[surface.image];
        auto decoded = member.document ? decodeSurface(**member.document, 0, surface.level, progress, effort)
                                       : member.document.failure();
        if (!decoded)
            return member.placed(decoded.failure());
        for (std::optional<Failure>* fault : {&decoded->fault, &decoded->checksumFault})
            *fault = *fault ? std::optional(member.placed(**fault)) : std::nullopt;
        return decoded;
    }

    Result<Trace> trace(const Document& /*document*/, const SurfaceEntry& surface, Progress& progress) const override {
        const Member& member = members_[surface.image];
        auto traced = traceSurface(**member.document, 0, surface.level, progress);
        for (TracedPlane& plane : traced ? std::span(traced->planes) : std::span<TracedPlane>()) {
            plane.offset = plane.offset && member.offset ? std::optional(*plane.offset + *member.offset) : std::nullopt;
            plane.codebook = plane.codebook ? std::optional(*plane.codebook + member.firstCodebook) : std::nullopt;
        }
        return traced;
    }

    SliceMeter meter(const Document& document, Statistics& statistics) const override {
        return [meter = std::make_shared<PartsMeter>(document, members_, statistics)](uint32_t index) {
            return meter->measure(index);
        };
    }

private:
    std::vector<Member> members_;
};

void addDescription(DocumentBuilder& builder, Member& member, const Document& part) {
    const auto owner = std::make_shared<const EmbeddedTexture>(member);
    Field& group = builder.addGroup(member.name);
    group.value = part.codecLabel;
    group.range = member.inFile({0, part.fileSize});
    for (const Field& field : part.structure)
        group.children.push_back(placed(field, owner));
    for (const Region& region : member.offset ? std::span(part.regions) : std::span<const Region>())
        builder.claim(member.name + ": " + region.name, region.kind, member.inFile(region.range));
    for (const Finding& finding : part.findings) {
        // A cut through the whole file is reported once.
        if (finding.code != FindingCode::Truncated || !builder.isCutShort())
            builder.report({finding.severity, finding.code, member.name + ": " + finding.message,
                            member.inFile(finding.range), finding.khronosId});
    }
    Statistics& all = builder.document().codebookStatistics;
    const auto append = [&](auto& list, const auto& own) {
        for (const auto& entry : own) {
            list.push_back(entry);
            list.back().name = member.name + ": " + entry.name;
            list.back().range = member.inFile(entry.range);
        }
        return list.size() - own.size();
    };
    member.firstTable = append(all.huffmanTables, part.codebookStatistics.huffmanTables);
    member.firstCodebook = append(all.codebooks, part.codebookStatistics.codebooks);
}

void addSurfaces(Document& document, Member& member, const Document& part, uint32_t image) {
    const auto addSlice = [&](uint32_t own) {
        Slice& slice = document.slices.emplace_back(part.slices[own]);
        slice.image = image;
        slice.range = member.inFile(slice.range);
        slice.entry = member.inFile(slice.entry);
        slice.fault = slice.fault ? std::make_shared<const Failure>(member.placed(*slice.fault)) : nullptr;
        member.slices.push_back(own);
        return static_cast<uint32_t>(document.slices.size() - 1);
    };
    for (const SurfaceEntry& own : part.surfacesOf(0))
        document.surfaces.push_back({image, own.level, own.width, own.height, addSlice(own.slice),
                                     own.alphaSlice ? std::optional(addSlice(*own.alphaSlice)) : std::nullopt});
}

} // namespace

void adoptParts(DocumentBuilder& builder, std::vector<EmbeddedTexture> parts) {
    Document& document = builder.document();
    std::vector<Member> members;
    for (EmbeddedTexture& given : parts) {
        const auto image = static_cast<uint32_t>(members.size());
        Member& member = members.emplace_back(Member{std::move(given), {}, document.slices.size()});
        const Document* part = member.document ? member.document->get() : nullptr;
        document.traits.push_back(part != nullptr ? part->traitsOf(0) : ImageTraits{});
        document.traits.back().name = member.name;
        if (part != nullptr)
            addDescription(builder, member, *part);
        else if (member.document.failure().code != FindingCode::Truncated)
            builder.report(member.placed(member.document.failure()).asFinding());
        if (const std::optional<Failure> refusal = part != nullptr ? part->refusal : member.document.failure()) {
            document.surfaces.push_back({image, 0, 1, 1, static_cast<uint32_t>(document.slices.size()), {}});
            document.slices.push_back({.image = image,
                                       .width = 1,
                                       .height = 1,
                                       .range = member.mention,
                                       .fault = std::make_shared<const Failure>(member.placed(*refusal))});
        } else {
            addSurfaces(document, member, *part, image);
        }
        if (part != nullptr && document.codec.empty()) {
            std::tie(document.codec, document.codecLabel, document.width, document.height, document.levels,
                     document.nativeFormat, document.endpointCount, document.selectorCount) =
                std::tie(part->codec, part->codecLabel, part->width, part->height, part->levels, part->nativeFormat,
                         part->endpointCount, part->selectorCount);
            document.sizeFields = member.inFile(part->sizeFields);
            document.statesTransfer = true;
        }
    }
    document.images = members.size();
    document.payload = std::make_shared<PartsPayload>(std::move(members));
}

} // namespace texscope
