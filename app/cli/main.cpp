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
    {"info", "Show a file's structure and statistics", runInfo},
    {"validate", "Say what is wrong with a file, where, and what to do", runValidate},
    {"repair", "Undo damage where that is certain", runRepair},
    {"extract", "Write a surface or a whole texture in a target format", runExtract},
    {"compare", "Score each target format against a reference", runCompare},
    {"deploy", "Say which format each kind of device should get", runDeploy},
    {"encode", "Encode images as a texture", runEncode},
    {"thumbnail", "Write a small picture for a file manager", runThumbnail},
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
                                   fmt::format("“{}” is no command; see --help", displayText(words.first()))));
    try {
        const ExitCode code = command->run(words.mid(1));
        return std::ferror(stdout) != 0
                   ? fail({}, badRequest(FindingCode::Unwritable, "standard output cannot be written"))
                   : code;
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
