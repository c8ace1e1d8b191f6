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

Request readRequest(Arguments& arguments) {
    Request request;
    const QStringList paths = arguments.paths(1, INT32_MAX);
    const QString name = arguments.requiredText("codec").trimmed().toLower();
    if (request.codec = findCodec(name.toStdString()); request.codec == nullptr)
        arguments.reject(fmt::format("“{}” is no codec; there are {}", displayText(name), codecNames().toStdString()));
    constexpr std::array kShapes = {Shape::Array, Shape::Cubemap, Shape::Video};
    const auto shape = arguments.choice("shape", {"array", "cubemap", "video"});
    request.source = {shape              ? kShapes[*shape]
                      : paths.size() > 1 ? Shape::Array
                                         : Shape::Flat,
                      !arguments.has("no-mips"),
                      arguments.has("wrap"),
                      !arguments.has("linear"),
                      arguments.has("normal-map"),
                      arguments.decimal("fps", 0.1, 1000).value_or(30)};
    if (arguments.has("fps") && request.source.shape != Shape::Video)
        arguments.reject("--fps needs --shape video");
    request.destination = {arguments.requiredText("output"), paths};
    request.options = {arguments.number("quality", 0, EncodeOptions::kBestQuality, EncodeOptions().quality),
                       static_cast<ErrorKind>(arguments.choice("error", {"perceptual", "linear"}).value_or(0)),
                       readCrnBitstream(arguments).value_or(crn::Bitstream::Unity),
                       containerNamed(QFileInfo(request.destination.path).suffix().toLower().toStdString())};
    requireExtension(arguments, request.destination.path, codecContainers());
    if (const auto bitrate = arguments.decimal("bitrate", 0.001, 128))
        request.goal = {Goal::Kind::AtMostBitsPerTexel, *bitrate};
    if (const auto psnr = arguments.decimal("min-psnr", 0, 200))
        request.goal = {Goal::Kind::AtLeastPsnr, *psnr};
    if (int{arguments.has("quality")} + int{arguments.has("bitrate")} + int{arguments.has("min-psnr")} > 1)
        arguments.reject("--quality, --bitrate and --min-psnr exclude each other");
    return request;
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
        const auto loaded = loadPlainImage(path);
        if (const Status usable = loaded ? checkEncodable(*loaded) : loaded.failure(); !usable)
            return failFile(arguments, path, usable.failure());
        for (const std::string& note : loaded->notes)
            tell(path, "note: " + note);
        images.push_back(loaded->image);
    }
    Progress progress;
    const auto source = prepareSource(images, request.source, progress);
    const auto trial = !source        ? source.failure()
                       : request.goal ? searchQuality(*request.codec, *source, request.options, *request.goal, progress)
                                      : runTrial(*request.codec, *source, request.options, progress);
    if (const Status written = trial ? writeBytes(request.destination, trial->document->bytes()) : trial.failure();
        !written)
        return failFile(arguments, out, written.failure());
    if (const std::string loss = describeLostAlpha(*request.codec, *source); !loss.empty())
        tell(out, "note: " + loss);
    if (arguments.has("quality") && !request.codec->hasQuality())
        tell(out, "note: --quality changes nothing in blocks of a fixed size");
    report(arguments, request, *trial);
    if (!request.goal || request.goal->isMetBy(*trial))
        return ExitCode::Done;
    tell(out, arguments.has("bitrate") ? "note: no quality is within --bitrate, so this is the smallest file"
                                       : "no quality reaches --min-psnr, so this is the best file");
    return arguments.has("bitrate") ? ExitCode::Done : ExitCode::FileHasErrors;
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
