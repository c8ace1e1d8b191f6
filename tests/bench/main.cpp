// usage: texscope-bench [GOOGLE BENCHMARK OPTION]... FILE...
//        texscope-bench --tenfold FILE OUT
#include "bench/bench.h"
#include "io/files/destination.h"

#include "io/files/files.h"
#include "viewport/gl_support.h"

#include <QApplication>
#include <QSurfaceFormat>

using namespace texscope;

int main(int argc, char** argv) {
    Progress progress;
    if (argc == 4 && std::string_view(argv[1]) == "--tenfold")
        return writeBytes({argv[3], {argv[2]}}, bench::tenfold(bench::must(openTexture(argv[2], {}, progress)))) ? 0
                                                                                                                 : 1;

    benchmark::Initialize(&argc, argv);
    const bool hasScreen = qEnvironmentVariableIsSet("DISPLAY");
    QSurfaceFormat::setDefaultFormat(requiredSurfaceFormat());
    const auto application = hasScreen ? std::make_unique<QApplication>(argc, argv) : nullptr;
    for (const char* path : std::span(argv, argc).subspan(1)) {
        const auto document = std::make_shared<const Document>(bench::must(openTexture(path, {}, progress)));
        bench::addTranscodes(document->codec, document);
        if (document->codecKind == CodecKind::Etc1s)
            bench::addScrubbing(document->codec, document);
        if (hasScreen)
            bench::addWindow(document->codec, path);
        if (hasScreen && document->codecKind == CodecKind::Uastc)
            bench::addDrafting(document->codec, document);
    }
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return 0;
}
