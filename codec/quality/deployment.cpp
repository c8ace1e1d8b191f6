// The routes follow Basis Universal's guide "How to Deploy ETC1S Texture Content Using Basis Universal". Each use has a
// list of routes, which is then corrected for a size that PVRTC1 cannot have, and for the transcodes that the other
// codecs lack. A device that has the format of the file's own blocks gets those. HDR has a list of its own.
#include "quality/deployment.h"

#include "core/finding_code.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

constexpr Device kBc7{.name = "bc7", .label = "BC7 desktop"};
constexpr Device kBc1To5{.name = "bc1-5", .label = "BC1–5 only"};
constexpr Device kAstc{.name = "astc", .label = "ASTC"};
constexpr Device kEtc2{.name = "etc2", .label = "ETC2"};
constexpr Device kEtc1{.name = "etc1", .label = "ETC1 only"};
constexpr Device kPvrtc1{.name = "pvrtc1", .label = "PVRTC1"};
constexpr Device kPvrtc2{.name = "pvrtc2", .label = "PVRTC2"};
constexpr Device kAtc{.name = "atc", .label = "ATC"};
constexpr Device kAstcHdr{.name = "astc-hdr", .label = "ASTC HDR"};
constexpr Device kNone{.name = "none", .label = "Uncompressed"};

Route route(Device device, std::string_view target, std::string_view why, Packing packing = Packing::Whole) {
    const Recipe recipe{.target = findTarget(target), .packing = packing};
    ASSERT(recipe.target != nullptr);
    return {.device = device, .recipe = recipe, .why = why};
}

Route alternative(Route route) {
    route.isAlternative = true;
    return route;
}

std::vector<Route> colorRoutes() {
    return {route(kBc7, "bc7", "The desktop's best format. BC1 would take half the memory."),
            route(kBc1To5, "bc1", "Without alpha, BC3 would only double the memory."),
            route(kAstc, "astc", "Far better than PVRTC, for twice the memory."),
            route(kEtc2, "etc1", "ETC2 devices read ETC1, at half the memory of ETC2 RGBA."),
            route(kEtc1, "etc1", "The one format that these devices have."),
            route(kPvrtc1, "pvrtc1-rgb", "All that older iOS has. Check the edges: colours bleed."),
            alternative(
                route(kPvrtc1, "rgb565", "PVRTC1's memory, with blur in place of its artefacts.", Packing::HalfSize)),
            route(kPvrtc2, "pvrtc2-rgb", "Near BC1 in quality and memory, at any size."),
            route(kAtc, "atc-rgb", "Adreno's equivalent of BC1."),
            route(kNone, "rgba32", "Loses nothing more. RGB565 would take half the memory.")};
}

std::vector<Route> alphaRoutes() {
    return {
        route(kBc7, "bc7", "The desktop's best format, with good alpha."),
        route(kBc1To5, "bc3", "Alpha has a block of its own, so both stay clean."),
        route(kAstc, "astc", "Each block picks an encoding that suits its alpha."),
        route(kEtc2, "etc2", "Alpha has a block of its own, as good as BC3's."),
        route(kEtc1, "etc1", "ETC1 has no alpha, so a second texture carries it.", Packing::SplitAlpha),
        route(kPvrtc1, "pvrtc1-rgba", "Enough for simple alpha. Complex alpha harms the colour too."),
        alternative(
            route(kPvrtc1, "pvrtc1-rgb", "For complex alpha: twice the memory, sampled twice.", Packing::SplitAlpha)),
        alternative(route(kPvrtc1, "rgba32", "The memory of two PVRTC1 textures, blurred instead.", Packing::HalfSize)),
        route(kPvrtc2, "pvrtc2-rgba", "Only for simple alpha. Prefer ASTC where the device has it."),
        route(kAtc, "atc-rgba", "Adreno's equivalent of BC3."),
        route(kNone, "rgba32", "Loses nothing more. RGBA4444 would take half the memory.")};
}

/// X is in the colour and Y in the alpha.
std::vector<Route> normalRoutes() {
    return {
        route(kBc7, "bc5", "X and Y each get a block, which errs less than BC7."),
        route(kBc1To5, "bc5", "X and Y each get a block."),
        route(kAstc, "astc", "Blocks hold X as luminance and Y as alpha."),
        route(kEtc2, "eac-rg11", "X and Y each get a block, and one sample reads both."),
        route(kEtc1, "etc1", "A texture each for X and Y keeps them apart.", Packing::SplitAlpha),
        route(kPvrtc1, "pvrtc1-rgb", "One PVRTC1 texture cannot follow two unrelated channels.", Packing::SplitAlpha),
        alternative(route(kPvrtc1, "rgba32", "The memory of two PVRTC1 textures, blurred instead.", Packing::HalfSize)),
        route(kPvrtc2, "pvrtc2-rgb", "One PVRTC2 texture cannot follow two unrelated channels.", Packing::SplitAlpha),
        route(kAtc, "atc-rgba", "X goes to the colour block and Y to the alpha block."),
        route(kNone, "rgba32", "Loses nothing more. Sixteen bits would show bands.")};
}

/// The first route of a device, which is never an alternative.
const Route& routeOf(const std::vector<Route>& routes, Device device) {
    const auto found = std::ranges::find_if(routes, [&](const Route& each) { return each.device.name == device.name; });
    ASSERT(found != routes.end());
    return *found;
}

/// X is in red and Y in green. ETC1S does not let the two-channel formats take green.
std::vector<Route> redGreenRoutes(bool isEtc1s) {
    std::vector<Route> routes = colorRoutes();
    if (isEtc1s)
        return routes;
    const std::vector<Route> forNormals = normalRoutes();
    for (Route& usual : routes) {
        const Route& better = routeOf(forNormals, usual.device);
        if (better.recipe.target->format->channels == 2) {
            usual = better;
            usual.recipe.options.channels = {kRed, kGreen};
        }
    }
    return routes;
}

/// The half-size alternative becomes the PVRTC1 device's route.
void replacePvrtc1(std::vector<Route>& routes) {
    const auto isPvrtc1 = [](const Route& each) {
        return each.device.name == kPvrtc1.name && each.recipe.packing != Packing::HalfSize;
    };
    std::erase_if(routes, isPvrtc1);
    for (Route& each : routes) {
        if (each.recipe.packing == Packing::HalfSize) {
            each.why = "On iOS, PVRTC1 needs a square power of two, which this is not.";
            each.isAlternative = false;
        }
    }
}

void replace(std::vector<Route>& routes, const Route& better) {
    for (Route& usual : routes) {
        if (usual.device.name == better.device.name)
            usual = better;
    }
}

/// For the formats that only ETC1S can become.
void fallBackOnEtc1(std::vector<Route>& routes, std::string_view why) {
    const Recipe etc1 = routeOf(routes, kEtc1).recipe;
    for (const Device device : {kPvrtc2, kAtc})
        replace(routes, {.device = device, .recipe = etc1, .why = why});
}

void adaptToUastc(std::vector<Route>& routes) {
    replace(routes, route(kBc7, "bc7", "UASTC was made to turn into BC7 with almost no loss."));
    fallBackOnEtc1(routes, "UASTC has no transcode to it, but these devices have ETC1.");
}

void adaptToBlocks(std::vector<Route>& routes, UniversalCodec codec) {
    if (codec == UniversalCodec::Xubc7) {
        replace(routes, route(kBc7, "native", "The file stands for BC7 blocks, so nothing more is lost."));
        replace(routes, route(kAstc, "astc", "Most BC7 blocks have an ASTC block of the same shape."));
    } else {
        replace(routes, route(kAstc, "native", "The file's own blocks. Only a shader could deblock them."));
    }
    fallBackOnEtc1(routes, "This codec has no transcode to it, but these devices have ETC1.");
}

Deployment planForHdr(Use use) {
    return {.use = use,
            .channels = {kRed, kGreen, kBlue},
            .routes = {route(kBc7, "bc6h", "Every desktop with BC7 also has BC6H, its format for HDR."),
                       route(kAstcHdr, "native", "The file's own blocks, so nothing more is lost."),
                       route(kNone, "rgba16f", "For all other devices, which have no compressed HDR.")}};
}

/// ASTC from other tools does not say whether it has alpha, so there the texels decide.
bool carriesAlpha(const SymbolicSurface& surface, const Reference& reference) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return declaresAlpha(surface) || (native != nullptr && native->universal.codec == UniversalCodec::AstcLdr &&
                                      hasAlpha(reference.isSource() ? *reference.ownDecode : *reference.image));
}

Deployment planForNormals(const SymbolicSurface& surface, const Reference& reference) {
    // A normal map with all three axes in its colour may have something else in alpha, such as a height.
    const bool hasYInGreen =
        !carriesAlpha(surface, reference) || (reference.isNormalMap && reference.layout.swizzle[kGreen] == kGreen);
    if (!hasYInGreen) {
        // A normal map's source usually has Y in green, which the encoder moved to alpha.
        const bool hasSourceYInGreen = reference.isSource() && (!reference.isAsStored || !reference.hasAlpha);
        return {.use = Use::NormalMap,
                .channels = {kRed, {}, {}, hasSourceYInGreen ? kGreen : kAlpha},
                .routes = normalRoutes()};
    }
    if (reference.layout.swizzle[kRed] == kAlpha)
        return {.use = Use::NormalMap,
                .channels = reference.counted(),
                .routes = alphaRoutes(),
                .note = "X is in the alpha, so every device gets its format for that"};
    return {.use = Use::NormalMap,
            .channels = {kRed, kGreen},
            .routes = redGreenRoutes(std::holds_alternative<etc1s::IndexedSurface>(surface)),
            .note = "Y is read from green; with X in the colour and Y in the alpha, they would not disturb each other"};
}

Deployment planForUse(const SymbolicSurface& surface, const Reference& reference, Use use) {
    if (use == Use::NormalMap)
        return planForNormals(surface, reference);
    if (use == Use::ColorAndAlpha && carriesAlpha(surface, reference))
        return {.use = use, .channels = kEveryChannel, .routes = alphaRoutes()};
    Deployment deployment{.use = use, .channels = {kRed, kGreen, kBlue}, .routes = colorRoutes()};
    if (use == Use::ColorAndAlpha)
        deployment.note = "the texture has no alpha, so every device gets its format for colour";
    return deployment;
}

} // namespace

bool declaresAlpha(const SymbolicSurface& surface) {
    if (const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface))
        return etc1s->alpha != nullptr;
    if (const auto* uastc = std::get_if<uastc::PackedSurface>(&surface))
        return uastc->hasAlpha;
    const auto& native = std::get<NativeSurface>(surface);
    return native.universal.codec != UniversalCodec::None ? native.universal.hasAlpha : native.format->channels == 4;
}

Result<Deployment> planDeployment(const Document& document, uint32_t image, const SymbolicSurface& surface,
                                  const Reference& reference, Use use, const TranscodeOptions& options) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    if (native != nullptr && !isTranscoded(surface, *findTarget(isHdr(surface) ? "bc6h" : "rgba32")))
        return unsupported(
            FindingCode::NoSuchTranscode,
            fmt::format(
                "the file holds {} blocks, so it serves only devices with that format; ETC1S and UASTC serve all",
                native->format->name));
    Deployment deployment = isHdr(surface) ? planForHdr(use) : planForUse(surface, reference, use);
    if (native != nullptr && !isHdr(surface))
        adaptToBlocks(deployment.routes, native->universal.codec);
    if (std::holds_alternative<uastc::PackedSurface>(surface))
        adaptToUastc(deployment.routes);
    const SurfaceEntry& largest = document.surfacesOf(image).front();
    if (largest.width != largest.height || !std::has_single_bit(largest.width))
        replacePvrtc1(deployment.routes);
    for (Route& each : deployment.routes) {
        each.recipe.options.highQuality = options.highQuality;
        each.recipe.options.deblocking = options.deblocking;
    }
    return deployment;
}

} // namespace texscope
