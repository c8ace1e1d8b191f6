#include "io/exr_images.h"

#include "core/text.h"
#include "io/destination.h"
#include "io/files.h"
#include "io/image_libraries.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>

namespace texscope {
namespace {

constexpr std::array<const char*, 4> kChannelNames = {"R", "G", "B", "A"};

Imf::Slice sliceOf(const FloatImage& image, unsigned channel, const Imath::Box2i& window) {
    return Imf::Slice::Make(Imf::FLOAT, &image.values()[0][channel], window, sizeof(FloatTexel),
                            image.row(0).size_bytes(), 1, 1, channel == kAlpha ? 1 : 0);
}

Result<FloatImage> readWithLibrary(const QString& path) {
    Imf::InputFile file(path.toUtf8().constData());
    const Imath::Box2i window = file.header().dataWindow();
    const int64_t width = int64_t{window.max.x} - window.min.x + 1;
    const int64_t height = int64_t{window.max.y} - window.min.y + 1;
    if (const Status size = checkImageSize(width, height); !size)
        return size.failure();
    const auto has = [&](const char* name) { return file.header().channels().findChannel(name) != nullptr; };
    const bool isGrey = !has("R") && !has("G") && !has("B");
    if (isGrey && (!has("Y") || has("RY")))
        return unreadableImage("it has neither R, G and B nor a plain Y");
    FloatImage image(static_cast<uint32_t>(width), static_cast<uint32_t>(height));
    Imf::FrameBuffer buffer;
    for (unsigned c = 0; c < 4; ++c)
        buffer.insert(isGrey && c == kRed ? "Y" : kChannelNames[c], sliceOf(image, c, window));
    file.setFrameBuffer(buffer);
    file.readPixels(window.min.y, window.max.y);
    for (FloatTexel& texel : isGrey ? image.values() : std::span<FloatTexel>())
        texel[kGreen] = texel[kBlue] = texel[kRed];
    return image;
}

} // namespace

bool isExr(const QString& path) {
    return headOf(path, 4) == "v/1\x01";
}

Result<FloatImage> readExr(const QString& path) {
    try {
        return readWithLibrary(path);
    } catch (const std::bad_alloc&) {
        return outOfMemory();
    } catch (const std::exception& error) {
        return unreadableImage(error.what());
    }
}

Status writeExr(const Destination& destination, const FloatImage& image) {
    Imf::StdOSStream stream;
    try {
        Imf::Header header(static_cast<int>(image.width()), static_cast<int>(image.height()));
        Imf::FrameBuffer buffer;
        for (unsigned c = 0; c < 4; ++c) {
            header.channels().insert(kChannelNames[c], Imf::Channel(Imf::FLOAT));
            buffer.insert(kChannelNames[c], sliceOf(image, c, header.dataWindow()));
        }
        Imf::OutputFile file(stream, header);
        file.setFrameBuffer(buffer);
        file.writePixels(static_cast<int>(image.height()));
    } catch (const std::exception&) {
        return outOfMemory(); // The stream is in memory, so nothing else can fail.
    }
    return writeBytes(destination, asBytes(stream.str()));
}

} // namespace texscope
