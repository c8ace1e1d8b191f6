#include "cli/commands.h"
#include "core/finding_code.h"
#include "io/text/wording.h"

#include <QCoreApplication>
#include <fmt/core.h>

#include <algorithm>

namespace texscope::cli {
namespace {

struct Command {
    std::string_view name;
    std::string_view summary;
    ExitCode (*run)(const QStringList&);
};

constexpr auto kCommands = std::to_array<Command>({
    {.name = "info", .summary = "Show a file's structure and statistics", .run = runInfo},
    {.name = "validate", .summary = "Say what is wrong with a file, where, and what to do", .run = runValidate},
    {.name = "repair", .summary = "Undo damage where that is certain", .run = runRepair},
    {.name = "extract", .summary = "Write a surface or a whole texture in a target format", .run = runExtract},
    {.name = "compare", .summary = "Score each target format against a reference", .run = runCompare},
    {.name = "deploy", .summary = "Say which format each kind of device should get", .run = runDeploy},
    {.name = "encode", .summary = "Encode images as a texture", .run = runEncode},
    {.name = "thumbnail", .summary = "Write a small picture for a file manager", .run = runThumbnail},
});

std::string overview() {
    std::string text = "Usage: texscope-cli COMMAND [OPTION]...\n\nInspects and encodes GPU textures.\n\nCommands:\n";
    for (const Command& command : kCommands)
        text += fmt::format("  {:<11}{}\n", command.name, command.summary);
    return text + "\nEach command has --help. --version shows the version.\n";
}

ExitCode run(const QStringList& words) {
    if (words.isEmpty()) {
        std::fputs(overview().c_str(), stderr);
        return ExitCode::WrongUsage;
    }
    const std::string name = words.first().toStdString();
    if (name == "--help" || name == "-h" || name == "--version") {
        print(name == "--version" ? "texscope-cli " TEXSCOPE_VERSION "\n" : overview());
        return ExitCode::Done;
    }
    const auto* command = std::ranges::find(kCommands, name, &Command::name);
    if (command == kCommands.end())
        return fail({}, badRequest(FindingCode::Usage,
                                   fmt::format("“{}” is not a command; see --help", displayText(words.first()))));
    try {
        const ExitCode code = command->run(words.mid(1));
        if (std::ferror(stdout) != 0)
            return fail({}, badRequest(FindingCode::Unwritable, "standard output cannot be written"));
        return code;
    } catch (const std::bad_alloc&) {
        return fail({}, outOfMemory());
    }
}

} // namespace
} // namespace texscope::cli

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    QCoreApplication::setApplicationName("texscope-cli");
    return static_cast<int>(texscope::cli::run(QCoreApplication::arguments().mid(1)));
}
