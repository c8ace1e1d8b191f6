#include "io/images/readers/tiff_file.h"

#include "core/limits.h"
#include "io/images/readers/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

namespace texscope::images {

TiffFile::TiffFile(Bytes file) : file_(file) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    if (!options)
        throw std::bad_alloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), onError, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), onWarning, this);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), static_cast<tmsize_t>(limits::kStreamBytes));
    const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; };
    const auto close = [](thandle_t) { return 0; };
    const auto size = [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->size(); };
    tiff_ = TIFFClientOpenExt("TIFF", "rm", this, onRead, write, onSeek, close, size, nullptr, nullptr, options.get());
}

TiffFile::~TiffFile() {
    if (tiff_ != nullptr)
        TIFFClose(tiff_);
}

Failure TiffFile::damageIn(std::string_view part) const {
    if (ranOut_)
        return cutShort(fmt::format("its TIFF {}", part));
    return unreadable(fmt::format("its TIFF {} is damaged{}{}", part, hasComplained() ? ": " : "", complaint_));
}

tmsize_t TiffFile::onRead(thandle_t self, void* data, tmsize_t count) {
    TiffFile& file = *static_cast<TiffFile*>(self);
    const Bytes bytes = clip(file.file_, {file.position_, static_cast<uint64_t>(count)});
    std::ranges::copy(bytes, static_cast<uint8_t*>(data));
    file.ranOut_ = file.ranOut_ || bytes.size() != static_cast<size_t>(count);
    file.position_ += bytes.size();
    return static_cast<tmsize_t>(bytes.size());
}

toff_t TiffFile::onSeek(thandle_t self, toff_t offset, int origin) {
    TiffFile& file = *static_cast<TiffFile*>(self);
    file.position_ = offset + (origin == SEEK_CUR ? file.position_ : origin == SEEK_END ? file.size() : 0);
    return file.position_;
}

// Both return 1, which keeps libtiff from printing.
int TiffFile::onError(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format, va_list arguments) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (TiffFile& file = *static_cast<TiffFile*>(self); !file.hasComplained())
        file.complaint_ = text.data();
    return 1;
}

int TiffFile::onWarning(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments) {
    // These decoders only warn when they fill in or drop texels.
    constexpr std::array<std::string_view, 4> kLenientDecoders = {"Fax", "JPEGLib", "LibJpeg", "PackBits"};
    const std::string_view origin = module != nullptr ? module : "";
    const bool isDamage =
        std::ranges::any_of(kLenientDecoders, [&](std::string_view name) { return origin.starts_with(name); }) ||
        std::string_view(format).starts_with("Improper JPEG strip/tile size");
    return isDamage ? onError(tiff, self, module, format, arguments) : 1;
}

} // namespace texscope::images
