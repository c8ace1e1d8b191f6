// The public library. Its types are copies of the inner ones, so that those can change while these stay as released.
#include "texscope/texture.h"

#include "container/open.h"
#include "core/finding_code.h"
#include "diagnose/diagnosis.h"
#include "document/payload.h"
#include "transcode/target.h"

#include <algorithm>

namespace texscope::v1 {
namespace {

Error::Kind publicKindOf(FailureKind kind) {
    if (kind == FailureKind::Damaged)
        return Error::Kind::Damaged;
    return kind == FailureKind::BadRequest ? Error::Kind::BadRequest : Error::Kind::Unsupported;
}

Finding::Severity publicSeverityOf(Severity severity) {
    if (severity == Severity::Error)
        return Finding::Severity::Error;
    return severity == Severity::Warning ? Finding::Severity::Warning : Finding::Severity::Note;
}

Error errorOf(const Failure& failure) {
    return {publicKindOf(failure.kind), std::string(nameOf(failure.code)), failure.describe()};
}

Finding findingOf(const texscope::Finding& finding) {
    return {publicSeverityOf(finding.severity), std::string(nameOf(finding.code)), finding.message,
            finding.range.offset, finding.range.length};
}

/// Runs work that returns one of the library's own results, and gives that as a public one.
template <class T, class Work>
Result<T> published(const Work& work) {
    auto result = guardMemory([&]() -> texscope::Result<T> { return work(); });
    return result ? Result<T>(std::move(*result)) : errorOf(result.failure());
}

} // namespace

struct Texture::Content {
    Document document;
};

Result<Texture> Texture::open(const std::filesystem::path& path) {
    return published<Texture>([&]() -> texscope::Result<Texture> {
        Progress progress;
        TRY_ASSIGN(auto document, openDocument(path, {}, progress));
        return Texture(std::make_shared<const Content>(Content{std::move(document)}));
    });
}

Result<Texture> Texture::read(std::span<const std::uint8_t> bytes) {
    return published<Texture>([&] {
        return Texture(std::make_shared<const Content>(Content{readDocument(ByteBuffer(bytes.begin(), bytes.end()))}));
    });
}

Header Texture::header() const {
    const Document& document = content_->document;
    return {std::string(nameOf(document.container)),
            document.codec,
            document.width,
            document.height,
            document.levels,
            document.images};
}

Result<std::vector<Finding>> Texture::validate() const {
    return published<std::vector<Finding>>([&] {
        Progress progress;
        const Analysis analysis = diagnose(content_->document, progress);
        std::vector<Finding> findings(analysis.findings.size());
        std::ranges::transform(analysis.findings, findings.begin(), findingOf);
        return findings;
    });
}

Result<Surface> Texture::transcode(std::string_view target, std::uint32_t image, std::uint32_t level) const {
    return published<Surface>([&]() -> texscope::Result<Surface> {
        const Target* found = findTarget(target);
        if (found == nullptr)
            return badRequest(FindingCode::Usage, "there is no target of that name");
        Progress progress;
        TRY_ASSIGN(const auto decoded, decodeSurface(content_->document, image, level, progress));
        if (decoded.checksumFault)
            return *decoded.checksumFault;
        TRY_ASSIGN(const auto blocks, texscope::transcode(decoded.symbols, *found, {}, progress));
        return Surface{std::string(blocks.format->name), blocks.width, blocks.height,
                       std::vector(blocks.bytes.begin(), blocks.bytes.end())};
    });
}

std::vector<std::string> targets() {
    std::vector<std::string> names;
    for (const Target& target : allTargets())
        names.emplace_back(target.name);
    return names;
}

} // namespace texscope::v1
