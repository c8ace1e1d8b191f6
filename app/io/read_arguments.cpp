#include "io/read_arguments.h"

#include "io/files.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope {

QList<QCommandLineOption> readingOptions() {
    return {{"gltf", "Also hold KTX2 files to KHR_texture_basisu."},
            {"codebooks", "The .basis file that holds the codebooks, for files without their own.", "FILE"},
            {"crn-bitstream", "binomial or unity, in place of the one that is detected.", "NAME"}};
}

ReadOptions readReadOptions(Arguments& arguments) {
    ReadOptions options{.checksGltf = arguments.has("gltf")};
    const QString bitstream = arguments.text("crn-bitstream").trimmed().toLower();
    if (bitstream == "binomial" || bitstream == "unity")
        options.crnBitstream = bitstream == "unity" ? crn::Bitstream::Unity : crn::Bitstream::Binomial;
    else if (arguments.has("crn-bitstream"))
        arguments.reject(fmt::format("--crn-bitstream takes binomial or unity, not “{}”", displayText(bitstream)));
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
