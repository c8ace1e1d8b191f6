#include "bench/bench.h"

#include "blocks/block_bits.h"
#include "container/basis/basis.h"
#include "container/ktx2/ktx2.h"
#include "container/open.h"
#include "document/payload.h"
#include "encode/codec.h"
#include "quality/comparison.h"

#include <random>

namespace texscope::bench {
namespace {

SymbolicSurface firstSurfaceOf(const Document& document) {
    Progress progress;
    return must(decodeSurface(document, 0, 0, progress)).symbols;
}

/// The file as it is when it has just been opened. An ETC1S document keeps the plans that a transcode makes for its
/// codebooks, so a run that shared one with the run before would be spared that work.
Document reopened(const Document& document) {
    return readDocument(*document.storage, document.options);
}

/// From a slice's bytes to the target's blocks, for the first time. As in basisu's figure for a level, reading the
/// codebooks is left out. So is Zstandard: the document keeps the level that is inflated before the clock runs.
void transcodeOnOneThread(benchmark::State& state, const Document& document, const Target& target) {
    setThreadLimit(1);
    Progress progress;
    std::optional<Document> fresh;
    while (state.KeepRunning()) {
        state.PauseTiming();
        fresh.emplace(reopened(document));
        if (fresh->codecKind == CodecKind::Uastc)
            std::ignore = firstSurfaceOf(*fresh);
        state.ResumeTiming();
        benchmark::DoNotOptimize(must(transcode(firstSurfaceOf(*fresh), target, {}, progress)));
    }
    setThreadLimit(0);
}

void decodeOnAllThreads(benchmark::State& state, const Document& document) {
    while (state.KeepRunning())
        benchmark::DoNotOptimize(firstSurfaceOf(document));
}

void scoreOnOneThread(benchmark::State& state, const Document& document, const Target& target) {
    Progress progress;
    const Reference reference = must(referenceFromDecode(document, firstSurfaceOf(document), progress));
    setThreadLimit(1);
    while (state.KeepRunning()) {
        state.PauseTiming();
        const Document fresh = reopened(document);
        const SymbolicSurface surface = firstSurfaceOf(fresh);
        state.ResumeTiming();
        benchmark::DoNotOptimize(must(compare(surface, {&target}, reference, progress)));
    }
    setThreadLimit(0);
}

/// A window of 256×256 that drifts over the picture.
Document videoOf(const Document& document, uint32_t frames) {
    Progress progress;
    const Image picture = must(decodeTexels(firstSurfaceOf(document), progress));
    std::vector<std::shared_ptr<const Image>> images;
    for (uint32_t frame = 0; frame < frames; ++frame) {
        auto image = std::make_shared<Image>(256, 256);
        for (uint32_t i = 0; i < image->extent().area(); ++i)
            image->values()[i] = picture.row(i / 256 % picture.height())[(i % 256 + frame) % picture.width()];
        images.push_back(std::move(image));
    }
    const SourceTexture source = must(prepareSource(images, {Shape::Video, false}, progress));
    return readDocument(must(encode(*findCodec("etc1s"), source, {.isDraft = true}, progress)));
}

} // namespace

void addTranscodes(const std::string& name, const std::shared_ptr<const Document>& document) {
    const SymbolicSurface surface = firstSurfaceOf(*document);
    add(name + "/decode-on-all-threads", [document](benchmark::State& state) { decodeOnAllThreads(state, *document); });
    for (const Target& target : allTargets()) {
        if (!formatFor(surface, target) || isReencoded(surface, target))
            continue;
        add(name + "/transcode/" + std::string(target.name),
            [document, &target](benchmark::State& state) { transcodeOnOneThread(state, *document, target); });
        add(name + "/score/" + std::string(target.name),
            [document, &target](benchmark::State& state) { scoreOnOneThread(state, *document, target); });
    }
}

void addScrubbing(const std::string& name, const std::shared_ptr<const Document>& document) {
    add(name + "/scrub", [document](benchmark::State& state) {
        constexpr uint32_t kFrames = 1000;
        const Document video = videoOf(*document, kFrames);
        Progress progress;
        const auto start = std::chrono::steady_clock::now();
        std::ignore = must(decodeSurface(video, kFrames - 1, 0, progress));
        state.counters["from_the_start_ms"] =
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
        std::mt19937 random(1);
        while (state.KeepRunning())
            benchmark::DoNotOptimize(
                must(decodeSurface(video, static_cast<uint32_t>(random() % kFrames), 0, progress)));
    })->Iterations(200);
}

ByteBuffer tenfold(const Document& document) {
    const SymbolicSurface surface = firstSurfaceOf(document);
    const Extent blocks = extentOf(surface).inCellsOf({4, 4});
    const Extent larger{blocks.width * 4, blocks.height * 5 / 2};
    const auto sourceOf = [&](size_t i) { return i / larger.width % blocks.height * blocks.width + i % blocks.width; };
    UniversalTexture texture{.extent = {larger.width * 4, larger.height * 4}, .isSrgb = document.isSrgb};
    if (const auto* stored = std::get_if<uastc::PackedSurface>(&surface)) {
        ByteBuffer bytes(larger.area() * uastc::kBlockBytes);
        for (size_t i = 0; i < larger.area(); ++i)
            store(&bytes[i * uastc::kBlockBytes], load<Bits128>(&stored->blocks[sourceOf(i) * uastc::kBlockBytes]));
        texture.slices.push_back({std::move(bytes)});
        return writeKtx2(texture, 1);
    }
    const auto& indices = std::get<etc1s::IndexedSurface>(surface);
    IndexedBooks books;
    for (const etc1s::Endpoint& endpoint : indices.codebooks->endpoints)
        books.endpoints.push_back({endpoint.base[0], endpoint.base[1], endpoint.base[2], endpoint.table});
    for (const etc1s::SelectorSet& selector : indices.codebooks->selectors)
        books.selectors.push_back(selector.values());
    IndexedPlane plane(larger);
    for (size_t i = 0; i < larger.area(); ++i) {
        const etc1s::Indices block = indices.color->blocks[sourceOf(i)];
        plane.values()[i] = {block.endpoint, block.endpoint, block.selector};
    }
    etc1s::Written written = etc1s::write(books, std::array{etc1s::SliceToWrite{&plane}}, false);
    texture.codebooks = std::move(written.codebooks);
    texture.slices = std::move(written.slices);
    return writeKtx2(texture, 1);
}

} // namespace texscope::bench
