// `encode`: compresses images, at a given quality or at the one that meets a goal.
#include "cli/commands.h"
#include "cli/shared_options.h"
#include "io/arguments/read_arguments.h"
#include "io/files/destination.h"
#include "io/images/images.h"
#include "io/reports/encode_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <QFileInfo>
#include <fmt/format.h>

namespace texscope::cli {
namespace {

struct Request {
    const Codec* codec = nullptr;
    SourceOptions source;
    EncodeOptions options;
    std::optional<Goal> goal;
    Destination destination;
};

QString codecNames() {
    QStringList names;
    for (const Codec& codec : allCodecs())
        names << toQt(codec.name);
    return names.join(", ");
}

QStringList codecContainers() {
    QStringList extensions;
    for (const Codec& codec : allCodecs()) {
        for (const std::string_view extension : codec.extensions())
            extensions << toQt(extension);
    }
    extensions.removeDuplicates();
    return extensions;
}

QList<QCommandLineOption> ownOptions() {
    return {{"codec", "One of " + codecNames() + ".", "C"},
            {"quality", "From 0 to 100; the default is 75.", "Q"},
            {"bitrate", "The best quality within so many bits a texel, mips included.", "BPP"},
            {"min-psnr", "The smallest file of at least so many decibels.", "DB"},
            {"error", "perceptual (the default) or linear.", "KIND"},
            {"linear", "The values are data, and not sRGB colour."},
            {"normal-map", "Linear data and error, renormalised mips, and X and Y where the codec wants them."},
            {"no-mips", "Only the largest level."},
            {"wrap", "Mips are filtered across opposite edges."},
            {"shape", "array (the default for several images), cubemap or video.", "SHAPE"},
            {"fps", "A video's frames a second; the default is 30.", "N"},
            {"crn-bitstream", "unity (the default) or binomial.", "NAME"},
            jsonOption(),
            outputOption("The file to write. Its extension picks the container.")};
}

SourceOptions readSourceOptions(Arguments& arguments, qsizetype images) {
    constexpr std::array kShapes = {Shape::Array, Shape::Cubemap, Shape::Video};
    const std::optional<size_t> namedShape = arguments.choice("shape", {"array", "cubemap", "video"});
    const Shape usualShape = images > 1 ? Shape::Array : Shape::Flat;
    const SourceOptions options{.shape = namedShape ? kShapes[*namedShape] : usualShape,
                                .hasMips = !arguments.has("no-mips"),
                                .wraps = arguments.has("wrap"),
                                .isSrgb = !arguments.has("linear"),
                                .isNormalMap = arguments.has("normal-map"),
                                .framesPerSecond =
                                    arguments.decimal("fps", 0.1, 1000).value_or(SourceOptions().framesPerSecond)};
    if (arguments.has("fps") && options.shape != Shape::Video)
        arguments.reject("--fps needs --shape video");
    return options;
}

EncodeOptions readEncodeOptions(Arguments& arguments, const QString& output) {
    const uint32_t quality = arguments.number("quality", 0, EncodeOptions::kBestQuality, EncodeOptions().quality);
    const auto error = static_cast<ErrorKind>(arguments.choice("error", {"perceptual", "linear"}).value_or(0));
    const crn::Bitstream bitstream = readCrnBitstream(arguments).value_or(crn::Bitstream::Unity);
    const ContainerKind container = containerNamed(QFileInfo(output).suffix().toLower().toStdString());
    requireExtension(arguments, output, codecContainers());
    return {quality, error, bitstream, container};
}

std::optional<Goal> readGoal(Arguments& arguments) {
    const std::optional<double> bitrate = arguments.decimal("bitrate", 0.001, 128);
    const std::optional<double> psnr = arguments.decimal("min-psnr", 0, 200);
    if (int{arguments.has("quality")} + int{arguments.has("bitrate")} + int{arguments.has("min-psnr")} > 1)
        arguments.reject("--quality, --bitrate and --min-psnr exclude each other");
    if (psnr)
        return Goal{.kind = Goal::Kind::AtLeastPsnr, .value = *psnr};
    if (bitrate)
        return Goal{.kind = Goal::Kind::AtMostBitsPerTexel, .value = *bitrate};
    return std::nullopt;
}

Request readRequest(Arguments& arguments) {
    Request request;
    const QStringList paths = arguments.paths(1, kAnyNumber);
    const QString name = arguments.requiredText("codec").trimmed().toLower();
    request.codec = findCodec(name.toStdString());
    if (request.codec == nullptr)
        arguments.reject(
            fmt::format("“{}” is not a codec; choose from {}", displayText(name), codecNames().toStdString()));
    request.source = readSourceOptions(arguments, paths.size());
    request.destination = {.path = arguments.requiredText("output"), .inputs = paths};
    request.options = readEncodeOptions(arguments, request.destination.path);
    request.goal = readGoal(arguments);
    return request;
}

Result<std::shared_ptr<const Image>> loadInput(const QString& path) {
    TRY_ASSIGN(const Source loaded, loadPlainImage(path));
    TRY(checkEncodable(loaded));
    for (const std::string& note : loaded.notes)
        tell(path, "note: " + note);
    return loaded.image;
}

Result<Trial> encodeAndWrite(const Request& request, const SourceTexture& source, Progress& progress) {
    TRY_ASSIGN(Trial trial, request.goal
                                ? searchQuality(*request.codec, source, request.options, *request.goal, progress)
                                : runTrial(*request.codec, source, request.options, progress));
    TRY(writeBytes(request.destination, trial.document->bytes()));
    return trial;
}

void report(const Arguments& arguments, const Request& request, const Trial& trial) {
    if (!arguments.has("json"))
        return tell(request.destination.path, describeTrial(*request.codec, trial));
    JsonLine json;
    json.add("file", request.destination.path);
    json.add("codec", toQt(request.codec->name));
    json.add("quality", request.codec->hasQuality() ? jsonCount(trial.options.quality) : QJsonValue());
    json.add("bytes", jsonCount(trial.document->fileSize));
    json.add("packed_bytes", trial.packedBytes ? jsonCount(*trial.packedBytes) : QJsonValue());
    json.add("bits_per_texel", trial.bitsPerTexel);
    json.add("psnr", jsonPsnr(trial.score.psnr));
    json.add("psnr_use", jsonPsnr(trial.score.psnrUse));
    json.add("psnr_luma", jsonPsnr(trial.score.psnrLuma));
}

ExitCode run(const Arguments& arguments, const Request& request) {
    const QString& out = request.destination.path;
    for (const Status& status : {request.destination.check(), checkOptions(*request.codec, request.options)}) {
        if (!status)
            return failFile(arguments, out, status.failure());
    }
    std::vector<std::shared_ptr<const Image>> images;
    for (const QString& path : request.destination.inputs) {
        const auto image = loadInput(path);
        if (!image)
            return failFile(arguments, path, image.failure());
        images.push_back(*image);
    }
    Progress progress;
    const auto source = prepareSource(images, request.source, progress);
    if (!source)
        return failFile(arguments, out, source.failure());
    const auto trial = encodeAndWrite(request, *source, progress);
    if (!trial)
        return failFile(arguments, out, trial.failure());
    if (const std::string loss = describeLostAlpha(*request.codec, *source); !loss.empty())
        tell(out, "note: " + loss);
    if (arguments.has("quality") && !request.codec->hasQuality())
        tell(out, "note: --quality changes nothing in blocks of a fixed size");
    report(arguments, request, *trial);
    if (!request.goal || request.goal->isMetBy(*trial))
        return ExitCode::Done;
    if (request.goal->kind == Goal::Kind::AtMostBitsPerTexel) {
        tell(out, "note: no quality is within --bitrate, so this is the smallest file");
        return ExitCode::Done;
    }
    tell(out, "no quality reaches --min-psnr, so this is the best file");
    return ExitCode::FileHasErrors;
}

} // namespace

ExitCode runEncode(const QStringList& words) {
    Arguments arguments(
        "encode IMAGE... --codec C [--quality 0..100 | --bitrate BPP | --min-psnr DB] [--no-mips] -o OUT",
        "Encodes images with Texscope's own encoders. The faces of a cubemap come in the order +X, -X, +Y, -Y, +Z, -Z.",
        ownOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    const Request request = readRequest(arguments);
    if (const auto ended = arguments.check())
        return *ended;
    return run(arguments, request);
}

} // namespace texscope::cli
