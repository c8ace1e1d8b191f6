#pragma once

#include "core/bytes.h"
#include "core/result.h"

#include <tiffio.h>

namespace texscope::images {

/// The first directory of a TIFF file in memory. What libtiff says of it is kept and not printed.
class TiffFile {
public:
    explicit TiffFile(Bytes file);
    ~TiffFile();
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;

    /// Null if it cannot be opened.
    [[nodiscard]] TIFF* handle() const { return tiff_; }
    [[nodiscard]] uint64_t size() const { return file_.size(); }

    /// A field of one value, or the default that TIFF gives it, or else 0.
    template <class T>
    [[nodiscard]] T field(uint32_t tag) const {
        T value{};
        TIFFGetFieldDefaulted(tiff_, tag, &value);
        return value;
    }

    /// Forgets complaints about fields, which libtiff has worked around.
    void beginDecoding() {
        complaint_.clear();
        ranOut_ = false;
    }
    /// Whether libtiff has reported an error, or has warned that it made up texels.
    [[nodiscard]] bool hasComplained() const { return !complaint_.empty(); }
    /// With libtiff's first complaint. `part` is such as "strip 3".
    [[nodiscard]] Failure damageIn(std::string_view part) const;

private:
    static tmsize_t onRead(thandle_t self, void* data, tmsize_t count);
    static toff_t onSeek(thandle_t self, toff_t offset, int origin);
    static int onError(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments);
    static int onWarning(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments);

    Bytes file_;
    uint64_t position_ = 0;
    bool ranOut_ = false;
    std::string complaint_;
    TIFF* tiff_ = nullptr;
};

} // namespace texscope::images
