#pragma once

#include "document/document.h"
#include "support/must.h"

#include <QString>
#include <benchmark/benchmark.h>

namespace texscope::bench {

using test::must;

template <class Body>
benchmark::internal::Benchmark* add(const std::string& name, const Body& body) {
    return benchmark::RegisterBenchmark(name.c_str(), body)->Unit(benchmark::kMillisecond)->UseRealTime();
}

/// Each registers benchmarks whose names start with `name`.
void addTranscodes(const std::string& name, const std::shared_ptr<const Document>& document);
void addWindow(const std::string& name, const QString& path);
/// These make their own input from the texture's first surface.
void addScrubbing(const std::string& name, const std::shared_ptr<const Document>& document);
void addDrafting(const std::string& name, const std::shared_ptr<const Document>& document);

/// A KTX2 file with the first surface of an ETC1S or UASTC texture four times across, and two and a half times down.
[[nodiscard]] ByteBuffer tenfold(const Document& document);

} // namespace texscope::bench
