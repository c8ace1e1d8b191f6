// Exports a texture in two steps. The first surface alone decides the format, the shape and the marks of the file, so a
// container that cannot hold them refuses before anything is transcoded. Then every surface is transcoded and written.
#include "transcode/export/whole_texture.h"

#include "core/finding_code.h"
#include "document/format_codes/stand_ins.h"
#include "document/payload.h"
#include "transcode/export/carried_marks.h"

#include <fmt/core.h>

namespace texscope {
namespace {

/// The whole file is built in memory.
constexpr uint64_t kMostFileBytes = uint64_t{1} << 32;

/// Which of a document's surfaces go into the file.
struct SurfaceRange {
    uint32_t firstImage = 0;
    uint32_t firstLevel = 0;
    uint32_t levels = 1;
};

uint32_t imagesAt(const GpuTexture& texture, uint32_t level) {
    return texture.layers.value_or(1) * texture.faces * sizeAtLevel(texture.depth.value_or(1), level);
}

void setShape(GpuTexture& texture, const Document& document, const SurfaceRange& selection) {
    const auto images = static_cast<uint32_t>(document.images);
    const auto layersIfSeveral = [](uint32_t count) { return count > 1 ? std::optional(count) : std::nullopt; };
    if (document.shape == Shape::Cubemap && images % 6 == 0 && texture.width == texture.height) {
        texture.setImages(images, true, false);
    } else if (document.depth > 1) {
        texture.depth = sizeAtLevel(document.depth, selection.firstLevel);
        texture.layers = layersIfSeveral(images / document.depth);
    } else if (document.shape == Shape::Volume && selection.levels == 1 && document.container == ContainerKind::Basis) {
        // With mips, a .basis volume keeps its depth at every level, so only an array can hold it.
        texture.depth = images;
    } else {
        texture.setImages(images, false, document.shape == Shape::Array);
    }
}

/// .basis lets each image have its own size and number of levels.
Status checkOneMipChain(const Document& document, const GpuTexture& texture, const SurfaceRange& selection,
                        TexturePart part) {
    const auto refuse = [](const std::string& what) {
        return unsupported(FindingCode::ContainerCannotHold,
                           what + ", but all images of one output share one chain of mips; choose an image or a level");
    };
    if (selection.levels > fullChainOf({texture.width, texture.height}, texture.depth.value_or(1)))
        return refuse(fmt::format("{} levels are too many for {}×{}", selection.levels, texture.width, texture.height));
    uint64_t bytes = 0;
    for (const SurfaceEntry& surface : part.image ? document.surfacesOf(*part.image) : document.surfaces) {
        if (part.level && surface.level != *part.level)
            continue;
        const uint32_t level = surface.level - selection.firstLevel;
        if (level >= selection.levels || surface.width != sizeAtLevel(texture.width, level) ||
            surface.height != sizeAtLevel(texture.height, level))
            return refuse(fmt::format("image {} has a level {} of {}×{}", surface.image, surface.level, surface.width,
                                      surface.height));
        bytes += texture.format->gpuBytesFor(surface.width, surface.height);
    }
    if (bytes > kMostFileBytes)
        return unsupported(FindingCode::Limit,
                           fmt::format("the output would take {} bytes, past the limit of 4 GiB a file", bytes));
    return {};
}

std::vector<std::string> marksLostBy(const GpuWriter& writer, const GpuTexture& texture) {
    return describeLostMarks(texture.marks, writer.heldMarks(texture), *texture.format,
                             fmt::format("the .{} file", writer.extension));
}

GpuTexture storedAs(GpuTexture texture, const StandIn& standIn) {
    texture.format = standIn.format;
    texture.marks.layout.swizzle = chained(standIn.places, texture.marks.layout.swizzle);
    return texture;
}

/// Of the stand-ins that the writer takes, the one that loses the fewest marks, and then the smallest.
std::optional<StandIn> chooseStandIn(const GpuTexture& texture, const GpuWriter& writer) {
    std::optional<StandIn> best;
    std::pair<size_t, uint32_t> leastCost;
    for (const StandIn& standIn : standInsFor(*texture.format)) {
        const GpuTexture stored = storedAs(texture, standIn);
        if (!writer.check(stored))
            continue;
        const std::pair cost(marksLostBy(writer, stored).size(), standIn.format->blockBytes);
        if (!best || cost < leastCost) {
            best = standIn;
            leastCost = cost;
        }
    }
    return best;
}

/// The images of a model or of a layered picture each have their own marks, but a container has one set.
void warnOfMixedMarks(const Document& document, std::vector<std::string>& warnings) {
    const Marks first = marksOf(document, 0);
    for (uint32_t image = 1; image < document.traits.size(); ++image) {
        if (marksOf(document, image) != first) {
            warnings.push_back(
                fmt::format("image {} has other marks than image 0, but all are written with those of image 0", image));
            return;
        }
    }
}

/// The file without its surfaces: its size, its shape, and the marks that it should have.
GpuTexture describeOutput(const Document& document, TexturePart part, const SurfaceRange& selection, Extent extent,
                          const BlockFormat& format, const Marks& marks) {
    GpuTexture texture{.format = &format, .width = extent.width, .height = extent.height, .marks = marks};
    if (!part.image)
        setShape(texture, document, selection);
    if (!texture.depth)
        texture.marks.zFlipped = false;
    return texture;
}

} // namespace

Result<SymbolicSurface> SurfaceSource::decode(uint32_t image, uint32_t level, Progress& progress) {
    TRY_ASSIGN(auto surface, decodeSurface(document_, image, level, progress, onDamage_));
    if (const std::optional<Damage> damage = damageOf(surface)) {
        if (onDamage_ == OnDamage::Fail)
            return damage->cause;
        salvaged_.insert({{image, level}, *damage});
    }
    return std::move(surface.symbols);
}

Result<ExportedTexture> exportTexture(SurfaceSource& source, TexturePart part, const Target& target,
                                      const TranscodeOptions& options, const GpuWriter& writer, Progress& progress) {
    const Document& document = source.document();
    SurfaceRange selection{.firstImage = part.image.value_or(0), .firstLevel = part.level.value_or(0)};
    TRY_ASSIGN(const SymbolicSurface first, source.decode(selection.firstImage, selection.firstLevel, progress));
    TRY_ASSIGN(const BlockFormat* format, formatFor(first, target, options));
    if (format->blockDepth > 1)
        return unsupported(FindingCode::ContainerCannotHold, "blocks of three dimensions are written only as .raw");
    // One depth slice of a volume has no levels of its own, since each smaller level mixes several.
    if (part.image && document.depth > 1)
        part.level = selection.firstLevel;
    if (!part.level)
        selection.levels = document.surfacesOf(selection.firstImage).back().level + 1;

    CarriedMarks carried = carryMarks(marksOf(document, selection.firstImage), first, target, options, *format);
    GpuTexture texture = describeOutput(document, part, selection, extentOf(first), *format, carried.marks);
    std::vector<std::string> warnings = std::move(carried.warnings);
    if (!part.image)
        warnOfMixedMarks(document, warnings);

    const std::optional<StandIn> standIn = writer.check(texture) ? std::nullopt : chooseStandIn(texture, writer);
    if (standIn) {
        texture = storedAs(texture, *standIn);
        warnings.push_back(fmt::format("the .{} file holds the values of {} as {}, which its readers know",
                                       writer.extension, format->name, texture.format->name));
    }
    TRY(writer.check(texture));
    TRY(checkOneMipChain(document, texture, selection, part));
    for (std::string& lost : marksLostBy(writer, texture))
        warnings.push_back(std::move(lost));

    return guardMemory([&]() -> Result<ExportedTexture> {
        texture.levels.resize(selection.levels);
        for (uint32_t level = 0; level < selection.levels; ++level) {
            for (uint32_t image = 0; image < imagesAt(texture, level); ++image) {
                TRY_ASSIGN(const SymbolicSurface surface,
                           source.decode(selection.firstImage + image, selection.firstLevel + level, progress));
                TRY_ASSIGN(BlockImage blocks, transcode(surface, target, options, progress));
                if (blocks.format != format)
                    return unsupported(FindingCode::ContainerCannotHold, "the images differ in format; choose one");
                texture.levels[level].push_back(standIn ? repacked(blocks, *standIn) : std::move(blocks));
            }
        }
        return ExportedTexture{.bytes = writer.write(texture), .warnings = std::move(warnings)};
    });
}

} // namespace texscope
