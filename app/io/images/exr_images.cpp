#include "io/images/exr_images.h"

#include "core/text.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>

namespace texscope {
namespace {

constexpr std::array<const char*, 4> kChannelNames = {"R", "G", "B", "A"};

Imf::Slice sliceOf(const FloatImage& image, unsigned channel, const Imath::Box2i& window) {
    return Imf::Slice::Make(Imf::FLOAT, &image.values()[0][channel], window, sizeof(FloatTexel),
                            image.row(0).size_bytes());
}

} // namespace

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
