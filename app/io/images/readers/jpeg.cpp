// JPEG through libjpeg itself. It fills in what a damaged file lacks and only warns, and Qt does not pass that on.
// JPEG has no checksum, so damage that still decodes to the right number of blocks cannot be seen.
#include "core/text.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <algorithm>
#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>
// After jpeglib.h, whose settings decide which messages it numbers.
#include <jerror.h>

namespace texscope::images {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kProfileMarker = JPEG_APP0 + 2;
/// Encoders write about ten. Each takes a pass over the whole picture, however few bytes it has.
constexpr int kMostScans = 500;

/// libjpeg leaves a failed call by longjmp, so each call is made inside `attempt`, in frames that own nothing.
class Decoder {
public:
    Decoder() {
        jpeg.err = jpeg_std_error(&errors_);
        jpeg.client_data = this;
        errors_.error_exit = onError;
        errors_.emit_message = onMessage;
    }
    ~Decoder() { jpeg_destroy_decompress(&jpeg); }
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    template <class Calls>
    Status attempt(const Calls& calls) {
        if (setjmp(exit_) != 0)
            return failure();
        calls();
        return {};
    }

    void start(Bytes file) {
        file_ = file;
        jpeg_create_decompress(&jpeg);
        jpeg.progress = &progress_;
        jpeg_mem_src(&jpeg, file.data(), file.size());
        for (const int marker : {kExifMarker, kProfileMarker})
            jpeg_save_markers(&jpeg, marker, UINT16_MAX);
        jpeg_read_header(&jpeg, TRUE);
    }

    jpeg_decompress_struct jpeg{};

private:
    static Decoder& of(j_common_ptr common) { return *static_cast<Decoder*>(common->client_data); }

    [[noreturn]] static void onError(j_common_ptr common) { std::longjmp(of(common).exit_, 1); }

    static void onMessage(j_common_ptr common, int level) {
        if (level < 0 && !of(common).isHarmlessWarning())
            onError(common);
    }

    static void onProgress(j_common_ptr common) {
        if (of(common).jpeg.input_scan_number > kMostScans)
            onError(common);
    }

    [[nodiscard]] bool isHarmlessWarning() const {
        if (errors_.msg_code != JWRN_EXTRANEOUS_DATA)
            return errors_.msg_code == JWRN_JFIF_MAJOR || errors_.msg_code == JWRN_NOT_SEQUENTIAL;
        // Bytes left over from a scan mean that its codes fell out of step, unless they are a camera's padding.
        const auto position = static_cast<size_t>(jpeg.src->next_input_byte - file_.data());
        const Bytes spare = file_.first(std::min(position, file_.size()));
        const size_t count = std::min<size_t>(errors_.msg_parm.i[0], spare.size());
        return jpeg.input_scan_number == 0 || std::ranges::all_of(spare.last(count), std::logical_not{});
    }

    [[nodiscard]] Failure failure() {
        if (jpeg.input_scan_number > kMostScans)
            return notRead("it has more than " + std::to_string(kMostScans) + " scans");
        std::array<char, JMSG_LENGTH_MAX> text{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg), text.data());
        switch (errors_.msg_code) {
        case JWRN_JPEG_EOF:
            return cutShort(jpeg.input_scan_number == 0 ? "its header" : "its texels");
        case JERR_OUT_OF_MEMORY:
            return outOfMemory();
        case JERR_BAD_PRECISION:
        case JERR_SOF_UNSUPPORTED:
            return notRead(std::string("this kind of JPEG is not read: ") + text.data());
        default:
            return unreadable(std::string("its JPEG data is damaged: ") + text.data());
        }
    }

    Bytes file_;
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{onProgress};
    std::jmp_buf exit_{};
};

Notes notesOnMarkers(const jpeg_decompress_struct& jpeg) {
    constexpr std::string_view kExif("Exif\0\0", 6);
    constexpr std::string_view kProfile("ICC_PROFILE\0", 12);
    constexpr size_t kProfileStart = kProfile.size() + 2; // After the piece's number and the count of pieces.
    Notes notes;
    std::string profile;
    for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
        const std::string_view data = asText({marker->data, marker->data_length});
        if (marker->marker == kExifMarker && data.starts_with(kExif))
            noteExifRotation(asBytes(data.substr(kExif.size())), notes);
        else if (marker->marker == kProfileMarker && data.starts_with(kProfile) && data.size() > kProfileStart)
            profile += data.substr(kProfileStart);
    }
    if (jpeg.num_components == 4)
        notes.emplace_back(kInkNote);
    else
        noteProfile(asBytes(profile), notes);
    return notes;
}

/// Whether the scans of a progressive file, which have all been read, leave bits of some coefficient out.
bool lacksScans(const jpeg_decompress_struct& jpeg) {
    for (int component = 0; jpeg.coef_bits != nullptr && component < jpeg.num_components; ++component) {
        if (!std::ranges::all_of(jpeg.coef_bits[component], std::logical_not{}))
            return true;
    }
    return false;
}

/// Adobe's programs store each ink inverted, and every reader expects that.
Rgba fromInks(Rgba inverted) {
    const auto through = [&](unsigned ink) { return narrow(inverted[ink], inverted[3]); };
    return {through(0), through(1), through(2), 255};
}

} // namespace

Result<Source> readJpeg(Bytes file) {
    Decoder decoder;
    jpeg_decompress_struct& jpeg = decoder.jpeg;
    TRY(decoder.attempt([&] { decoder.start(file); }));
    TRY(checkSize(jpeg.image_width, jpeg.image_height));
    // A Huffman code takes a bit at least, and some component has a block for every 32×32 texels or fewer.
    constexpr uint64_t kMostTexelsInByte = uint64_t{8} * 32 * 32;
    const Extent extent{jpeg.image_width, jpeg.image_height};
    if (jpeg.arith_code == 0 && extent.area() > file.size() * kMostTexelsInByte)
        return cutShort("its texels");

    Notes notes = notesOnMarkers(jpeg);
    const bool hasInks = jpeg.num_components == 4;
    jpeg.out_color_space = hasInks ? JCS_CMYK : JCS_EXT_RGBA;
    Image image(extent);
    TRY(decoder.attempt([&] {
        jpeg_start_decompress(&jpeg);
        if (lacksScans(jpeg))
            notes.emplace_back("its progressive scans end before the full detail, so it may have been cut short");
        while (jpeg.output_scanline < jpeg.output_height) {
            JSAMPROW row = image.row(jpeg.output_scanline).front().data();
            jpeg_read_scanlines(&jpeg, &row, 1);
        }
        jpeg_finish_decompress(&jpeg);
    }));
    if (hasInks)
        std::ranges::transform(image.values(), image.values().begin(), fromInks);
    return sourceOf(std::move(image), std::move(notes));
}

} // namespace texscope::images
