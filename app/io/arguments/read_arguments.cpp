#include "io/arguments/read_arguments.h"

#include "io/files/files.h"
#include "io/text/wording.h"

#include <fmt/core.h>

namespace texscope {

QList<QCommandLineOption> readingOptions() {
    return {{"gltf", "Also hold KTX2 files to KHR_texture_basisu."},
            {"codebooks", "The .basis file that holds the codebooks, for files without their own.", "FILE"},
            {"crn-bitstream", "binomial or unity, in place of the one that is detected.", "NAME"}};
}

std::optional<crn::Bitstream> readCrnBitstream(Arguments& arguments) {
    const std::optional<size_t> choice = arguments.choice("crn-bitstream", {"binomial", "unity"});
    return choice ? std::optional(static_cast<crn::Bitstream>(*choice)) : std::nullopt;
}

ReadOptions readReadOptions(Arguments& arguments) {
    ReadOptions options{.checksGltf = arguments.has("gltf"), .crnBitstream = readCrnBitstream(arguments)};
    if (arguments.has("codebooks")) {
        Progress progress;
        if (const auto other = openTexture(arguments.text("codebooks"), {}, progress))
            options.codebookFile = other->storage;
        else
            arguments.reject(fmt::format("{} {}", displayText(arguments.text("codebooks")), other.failure().message));
    }
    return options;
}

} // namespace texscope
