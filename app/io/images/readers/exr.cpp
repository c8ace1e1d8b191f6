// An OpenEXR picture is its display window. The data window, which is what the file stores, may reach past that
// (overscan) or cover only a part of it.
#include "core/text.h"
#include "document/reading/field_reader.h"
#include "io/images/readers/exr_layers.h"
#include "io/images/readers/readers.h"
#include "io/images/readers/reading.h"

#include <Iex.h>
#include <ImfFrameBuffer.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfVersion.h>
#include <fmt/core.h>

#include <algorithm>

namespace texscope::images {
namespace {

class MemoryStream : public Imf::IStream {
public:
    explicit MemoryStream(Bytes file) : Imf::IStream("OpenEXR"), file_(file) {}

    bool read(char* data, int count) override {
        const ByteRange range{position_, static_cast<uint64_t>(count)};
        if (!range.fitsIn(file_.size())) {
            ranOut = true;
            throw Iex::InputExc("The file ends early.");
        }
        std::ranges::copy(asText(clip(file_, range)), data);
        position_ = range.end();
        return position_ < file_.size();
    }
    uint64_t tellg() override { return position_; }
    void seekg(uint64_t position) override { position_ = position; }

    bool ranOut = false;

private:
    Bytes file_;
    uint64_t position_ = 0;
};

Status checkAttribute(std::string_view name, Bytes value) {
    if ((name == "dataWindow" || name == "displayWindow") && value.size() >= 16) {
        const auto [left, top, right, bottom] = load<std::array<int32_t, 4>>(value.data());
        return checkSize(int64_t{right} - left + 1, int64_t{bottom} - top + 1);
    }
    if (name == "tiles" && value.size() >= 8) {
        const auto [width, height] = load<std::array<uint32_t, 2>>(value.data());
        return checkSize(width, height);
    }
    return {};
}

/// The library takes memory for what the headers claim while it opens a file, so they are checked first. A header is
/// a list of names, types, sizes and values, which an empty name ends ("OpenEXR File Layout").
Status checkHeaders(Bytes file) {
    FieldReader reader(file, 4, nullptr);
    const bool hasParts = Imf::isMultiPart(static_cast<int>(reader.number("", 4).value));
    const auto nextWord = [&] {
        const std::string_view rest = asText(clip(file, {reader.offset(), file.size()}));
        const std::string_view word = rest.substr(0, rest.find('\0'));
        reader.bytes("", word.size() + 1);
        return word;
    };
    for (bool isHeaderEmpty = true; reader.isWhole();) {
        const std::string_view name = nextWord();
        if (name.empty() && (isHeaderEmpty || !hasParts))
            break;
        isHeaderEmpty = name.empty();
        if (isHeaderEmpty)
            continue;
        nextWord();
        const uint64_t size = reader.number("", 4);
        TRY(checkAttribute(name, reader.bytes("", size)));
    }
    return reader.isWhole() ? Status() : cutShort("its header");
}

Extent extentOf(const Imath::Box2i& window) {
    return {static_cast<uint32_t>(window.size().x + 1), static_cast<uint32_t>(window.size().y + 1)};
}

FloatImage readChannels(Imf::MultiPartInputFile& file, const ExrLayer& layer) {
    Imf::InputPart part(file, layer.part);
    const Imath::Box2i window = part.header().dataWindow();
    FloatImage image(extentOf(window));
    Imf::FrameBuffer buffer;
    for (unsigned c = 0; c < 4; ++c) {
        if (!layer.channels[c].empty())
            buffer.insert(layer.channels[c], Imf::Slice::Make(Imf::FLOAT, &image.values()[0][c], window,
                                                              sizeof(FloatTexel), image.row(0).size_bytes()));
    }
    part.setFrameBuffer(buffer);
    part.readPixels(window.min.y, window.max.y);
    for (FloatTexel& texel : image.values()) {
        for (unsigned c = 0; c < 4; ++c) {
            if (layer.channels[c].empty())
                texel[c] = c == kAlpha ? 1 : layer.isGrey ? texel[kRed] : 0;
        }
    }
    return image;
}

/// Only the library's RGBA interface scales the chroma up and converts it, and that reads only the first part.
FloatImage readLuminanceAndChroma(Bytes bytes, const ExrLayer& layer) {
    MemoryStream stream(bytes);
    Imf::RgbaInputFile file(stream, layer.name);
    const Imath::Box2i window = file.dataWindow();
    Grid<Imf::Rgba> halves(extentOf(window));
    file.setFrameBuffer(Imf::ComputeBasePointer(halves.values().data(), window), 1, halves.width());
    file.readPixels(window.min.y, window.max.y);
    FloatImage image(halves.extent());
    std::ranges::transform(halves.values(), image.values().begin(), [](const Imf::Rgba& texel) {
        return FloatTexel{texel.r, texel.g, texel.b, texel.a};
    });
    return image;
}

FloatImage inDisplayWindow(FloatImage data, const Imf::Header& header, bool hasAlpha, Notes& notes) {
    const Imath::Box2i& stored = header.dataWindow();
    const Imath::Box2i& shown = header.displayWindow();
    if (stored == shown)
        return data;
    if (!shown.intersects(stored.min) || !shown.intersects(stored.max))
        notes.emplace_back("what lies outside its display window is left out");
    if (!stored.intersects(shown.min) || !stored.intersects(shown.max))
        notes.emplace_back("its data does not fill its display window, and the rest is black");
    FloatImage picture(extentOf(shown), {0, 0, 0, hasAlpha ? 0.0F : 1.0F});
    for (int y = std::max(stored.min.y, shown.min.y); y <= std::min(stored.max.y, shown.max.y); ++y) {
        for (int x = std::max(stored.min.x, shown.min.x); x <= std::min(stored.max.x, shown.max.x); ++x)
            picture.row(y - shown.min.y)[x - shown.min.x] = data.row(y - stored.min.y)[x - stored.min.x];
    }
    return picture;
}

bool hasOtherPrimaries(const Imf::Header& header) {
    constexpr float kTolerance = 0.005F;
    if (!Imf::hasChromaticities(header))
        return false;
    const Imf::Chromaticities bt709;
    const Imf::Chromaticities& stated = Imf::chromaticities(header);
    return std::max({(stated.red - bt709.red).length(), (stated.green - bt709.green).length(),
                     (stated.blue - bt709.blue).length(), (stated.white - bt709.white).length()}) > kTolerance;
}

Result<Source> readWithLibrary(Bytes bytes, MemoryStream& stream) {
    Imf::MultiPartInputFile file(stream);
    TRY_ASSIGN(const auto layer, chooseLayer(file));
    if (!file.partComplete(layer.part))
        return cutShort("its texels");
    if (layer.hasChroma && layer.part != 0)
        return notRead("luminance and chroma are read only from the first part of an OpenEXR file");
    const Imf::Header& header = file.header(layer.part);
    Notes notes;
    if (!layer.label.empty())
        notes.push_back(fmt::format("the picture is taken from “{}”", printable(layer.label)));
    if (hasOtherPrimaries(header))
        notes.emplace_back("its primaries are not those of BT.709, and are not converted");
    const bool hasAlpha = !layer.channels[kAlpha].empty();
    FloatImage data = layer.hasChroma ? readLuminanceAndChroma(bytes, layer) : readChannels(file, layer);
    FloatImage picture = inDisplayWindow(std::move(data), header, hasAlpha, notes);
    Source source = sourceOf(std::move(picture), std::move(notes));
    if (hasAlpha) // OpenEXR has no other kind of alpha.
        markPremultiplied(source);
    return source;
}

} // namespace

Result<Source> readExr(Bytes file) {
    TRY(checkHeaders(file));
    MemoryStream stream(file);
    try {
        return readWithLibrary(file, stream);
    } catch (const std::bad_alloc&) {
        return outOfMemory();
    } catch (const std::exception& error) {
        return stream.ranOut ? cutShort("its texels")
                             : unreadable(fmt::format("its OpenEXR data is damaged: {}", error.what()));
    }
}

} // namespace texscope::images
