// PNG through libpng itself, because Qt's reader lets its messages through to standard error.
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <png.h>

#include <algorithm>
#include <cmath>

namespace texscope::images {
namespace {

/// libpng leaves a failed call by longjmp, so each call is made inside `attempt`, in frames that own nothing.
class Decoder {
public:
    explicit Decoder(Bytes file)
        : rest_(file), png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, onError, onWarning)),
          info_(png_create_info_struct(png_)) {
        png_set_read_fn(png_, this, onRead);
    }
    ~Decoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    [[nodiscard]] png_structp png() const { return png_; }
    [[nodiscard]] png_infop info() const { return info_; }

    template <class Calls>
    Status attempt(const Calls& calls) {
        if (info_ == nullptr)
            return outOfMemory();
        if (setjmp(png_jmpbuf(png_)) != 0)
            return isCut_ ? cutShort("its chunks") : unreadable("its PNG data is damaged: " + message_);
        calls();
        return {};
    }

private:
    static void onRead(png_structp png, png_bytep data, size_t count) {
        Decoder& decoder = *static_cast<Decoder*>(png_get_io_ptr(png));
        decoder.isCut_ = count > decoder.rest_.size();
        if (decoder.isCut_)
            png_longjmp(png, 1);
        std::memcpy(data, decoder.rest_.data(), count);
        decoder.rest_ = decoder.rest_.subspan(count);
    }

    [[noreturn]] static void onError(png_structp png, png_const_charp message) {
        static_cast<Decoder*>(png_get_error_ptr(png))->message_ = message;
        png_longjmp(png, 1);
    }

    /// libpng only warns of a wrong checksum in the texels' stream, and of transparency that it has had to drop.
    static void onWarning(png_structp png, png_const_charp message) {
        const std::string_view text = message;
        if (text == "IDAT: incorrect data check" || text == "tRNS: CRC error")
            onError(png, message);
    }

    Bytes rest_;
    std::string message_;
    bool isCut_ = false;
    png_structp png_;
    png_infop info_;
};

/// The chunks outrank each other in the order iCCP, sRGB, then gAMA with cHRM, as the PNG specification says.
void noteColorSpace(png_structp png, png_infop info, Notes& notes) {
    png_charp name = nullptr;
    int compression = 0;
    png_bytep profile = nullptr;
    png_uint_32 size = 0;
    if (png_get_iCCP(png, info, &name, &compression, &profile, &size) != 0)
        return noteProfile({profile, size}, notes);
    if (png_get_valid(png, info, PNG_INFO_sRGB) != 0)
        return;
    // The gamma, then x and y of white, red, green and blue.
    constexpr std::array kSrgb = {1 / 2.2, 0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
    constexpr double kTolerance = 0.005;
    std::array stated = kSrgb;
    png_get_gAMA(png, info, stated.data());
    png_get_cHRM(png, info, &stated[1], &stated[2], &stated[3], &stated[4], &stated[5], &stated[6], &stated[7],
                 &stated[8]);
    if (!std::ranges::equal(stated, kSrgb, [](double a, double b) { return std::abs(a - b) < kTolerance; }))
        notes.emplace_back(kProfileNote);
}

/// Asks for four bytes a texel, whatever is stored, and gives the number of passes over the rows.
int requestRgba(png_structp png, png_infop info) {
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    return passes;
}

} // namespace

Result<Source> readPng(Bytes file) {
    Decoder decoder(file);
    png_structp png = decoder.png();
    png_infop info = decoder.info();
    TRY(decoder.attempt([&] {
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // Ours follow, and say more.
        png_read_info(png, info);
    }));
    const Extent extent{png_get_image_width(png, info), png_get_image_height(png, info)};
    TRY(checkSize(extent.width, extent.height));
    constexpr uint64_t kBestDeflateRatio = 1032;
    const unsigned bits = png_get_bit_depth(png, info);
    if (extent.area() * bits * png_get_channels(png, info) / 8 > file.size() * kBestDeflateRatio)
        return cutShort("its texels");

    Notes notes;
    noteColorSpace(png, info, notes);
    Image image(extent);
    TRY(decoder.attempt([&] {
        for (int pass = requestRgba(png, info); pass > 0; --pass) {
            for (uint32_t y = 0; y < extent.height; ++y)
                png_read_row(png, image.row(y).front().data(), nullptr);
        }
        png_read_end(png, info);
    }));
    png_bytep exif = nullptr;
    if (png_uint_32 size = 0; png_get_eXIf_1(png, info, &size, &exif) != 0)
        noteExifRotation({exif, size}, notes);
    noteRounding(bits, notes);
    return sourceOf(std::move(image), std::move(notes));
}

} // namespace texscope::images
