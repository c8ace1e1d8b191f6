// Finds the parts of an XUBC7 slice, and checks every size that they claim (docs/xubc7.md, "Slices").
//
//     Plain slice   0xB8 or 0xB9, the width and the height in blocks, and the BC7 blocks themselves
//     Coded slice   0xB7, the number of streams, the streams, and 0x6A
//     Stream        its number, its size, its stored size if Zstandard packs it, and its bytes
//
// The header of a coded slice is stream 0. A fault ends the walk, and the streams before it remain for salvage.

#include "payload/xubc7/layout.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::xubc7 {
namespace {

constexpr uint64_t kHeaderBytes = 7;
constexpr uint64_t kLargestSide = 16384;
constexpr uint64_t kBestQuality = 100;
constexpr uint64_t kMostStripes = 16;
constexpr uint64_t kMostInflatedBytes = uint64_t{1} << 30;

Failure wrongClaim(std::string message, ByteRange range) {
    return damaged(FindingCode::StreamHeader, std::move(message), range);
}

Status checkRange(const StreamField& field, uint64_t least, uint64_t most) {
    const uint64_t number = field.number.value_or(0);
    if (number >= least && number <= most)
        return {};
    return wrongClaim(fmt::format("the slice's {} is {}, and must be from {} to {}", field.name, number, least, most),
                      field.range);
}

class LayoutReader {
public:
    explicit LayoutReader(const BlockStream& slice) : slice_(slice), bytes_(clip(slice.file, slice.range)) {}

    Layout read() && {
        keepFirst(layout_.fault, readSlice());
        return std::move(layout_);
    }

private:
    Status readSlice() {
        TRY(require(1, "its first byte"));
        const uint8_t form = bytes_[0];
        layout_.isPlain = form == kPlainSlice || form == kPlainSliceWithAlpha;
        if (layout_.isPlain) {
            field("form", 1, form == kPlainSlice ? "plain BC7 blocks without alpha" : "plain BC7 blocks with alpha");
            return readPlain(form == kPlainSliceWithAlpha);
        }
        const StreamField marker = field("form", 1, form == kCodedSlice ? "coded in streams" : "unknown");
        if (form != kCodedSlice) {
            return wrongClaim(fmt::format("the slice starts with 0x{:02X}, and XUBC7 with 0xB7, 0xB8 or 0xB9", form),
                              marker.range);
        }
        keepFirst(layout_.fault, walkStreams());
        TRY(readHeader());
        return checkClaims(layout_.header.value_or(Header{}));
    }

    Status readPlain(bool hasAlpha) {
        TRY(require(2, "its size"));
        const StreamField width = field("width", 1, "in blocks");
        const StreamField height = field("height", 1, "in blocks");
        const Extent blocks{bytes_[1], bytes_[2]};
        TRY(checkAgainstContainer(blocks, {width.range.offset, width.range.length + height.range.length}));
        layout_.header = {.blocks = blocks, .hasAlpha = hasAlpha};
        layout_.plainBlocks = ahead(blocks.area() * kBlockBytes);
        TRY(require(blocks.area() * kBlockBytes, "its blocks"));
        next_ += layout_.plainBlocks.length;
        return checkNothingFollows("its last block");
    }

    Status walkStreams() {
        TRY(require(1, "its count of streams"));
        const uint64_t count = field("stream count", 1).number.value_or(0);
        for (uint64_t i = 0; i < count; ++i)
            TRY(readStream());

        TRY(require(1, "its end marker"));
        const StreamField marker = field("end marker", 1);
        if (marker.number != kEndOfSlice) {
            return wrongClaim(fmt::format("the byte after the slice's {} is 0x{:02X}, and must be 0x6A",
                                          counted(count, "stream"), bytes_[next_ - 1]),
                              marker.range);
        }
        return checkNothingFollows("its end marker");
    }

    Status readStream() {
        TRY(require(1, "its list of streams"));
        const ByteRange tag = ahead(1);
        StoredStream stream{.number = static_cast<uint8_t>(bitsOf(bytes_[next_], 0, 7)),
                            .isCompressed = bitsOf(bytes_[next_], 7, 1) != 0,
                            .start = tag.offset};
        ++next_;
        if (layout_.stream(stream.number).size != 0)
            return wrongClaim(fmt::format("{} occurs twice", describeStream(stream.number)), tag);

        TRY_ASSIGN(stream.size, readSize(stream.number));
        uint64_t storedSize = stream.size;
        if (stream.isCompressed) {
            TRY_ASSIGN(storedSize, readSize(stream.number));
            if (storedSize >= stream.size) {
                return wrongClaim(fmt::format("{} takes {} to compress {}", describeStream(stream.number),
                                              counted(storedSize, "byte"), stream.size),
                                  {tag.offset, ahead(0).offset - tag.offset});
            }
        }
        stream.data = ahead(storedSize);
        layout_.streams.push_back(stream);
        if (stream.data.length < storedSize)
            return endsWithin(describeStream(stream.number));
        next_ += storedSize;
        return {};
    }

    /// Seven bits to a byte, the lowest first. A byte's top bit says whether another follows.
    Result<uint64_t> readSize(unsigned stream) {
        constexpr unsigned kMostBytes = 5;
        ByteRange range = ahead(0);
        uint64_t size = 0;
        bool goesOn = true;
        for (; goesOn && range.length < kMostBytes; ++range.length, ++next_) {
            TRY(require(1, "its list of streams"));
            size |= uint64_t{bitsOf(bytes_[next_], 0, 7)} << 7 * range.length;
            goesOn = bitsOf(bytes_[next_], 7, 1) != 0;
        }
        if (goesOn)
            return wrongClaim(fmt::format("a size of {} has more than five bytes", describeStream(stream)), range);
        if (size == 0 || size > UINT32_MAX) {
            return wrongClaim(
                fmt::format("a size of {} is {}, and must be from 1 to {}", describeStream(stream), size, UINT32_MAX),
                range);
        }
        return size;
    }

    Status readHeader() {
        // No Zstandard frame is shorter than the header, so a valid one is never compressed.
        const StoredStream stream = layout_.stream(kHeader);
        if (stream.size != kHeaderBytes || stream.data.length != kHeaderBytes)
            return wrongClaim("the slice has no header of seven bytes", placeOf(stream));

        next_ = stream.data.offset - slice_.range.offset;
        const StreamField width = field("width", 2, "in texels");
        const StreamField height = field("height", 2, "in texels");
        const StreamField quality = field("quality", 1, "sets the steps of the DCT");
        const StreamField alpha = field("alpha flag", 1);
        const StreamField stripes = field("stripe count", 1, "stripes decode independently");
        TRY(checkRange(width, 1, kLargestSide));
        TRY(checkRange(height, 1, kLargestSide));
        const auto numberOf = [](const StreamField& read) { return static_cast<uint32_t>(read.number.value_or(0)); };
        const Extent blocks = Extent{numberOf(width), numberOf(height)}.inCellsOf({kBlockSide, kBlockSide});
        TRY(checkAgainstContainer(blocks, {width.range.offset, width.range.length + height.range.length}));
        TRY(checkRange(quality, 1, kBestQuality));
        TRY(checkRange(alpha, 0, 1));
        TRY(checkRange(stripes, 1, std::min<uint64_t>(kMostStripes, blocks.height)));
        layout_.header = {.blocks = blocks,
                          .hasAlpha = alpha.number == 1U,
                          .quality = numberOf(quality),
                          .stripes = numberOf(stripes)};
        return {};
    }

    [[nodiscard]] Status checkClaims(const Header& header) const {
        for (const Stream number : {kCommands, kStripeTable}) {
            const StoredStream stream = layout_.stream(number);
            const uint64_t needed = mostBytesOf(number, header);
            if (needed != 0 && stream.size != needed) {
                return wrongClaim(fmt::format("{} has {}, and must have {}", describeStream(number),
                                              counted(stream.size, "byte"), needed),
                                  placeOf(stream));
            }
        }
        uint64_t inflatedBytes = 0;
        for (const StoredStream& stream : layout_.streams) {
            const uint64_t most = mostBytesOf(stream.number, header);
            if (most != 0 && stream.size > most) {
                return wrongClaim(fmt::format("{} claims {} bytes, and the slice's blocks can use at most {}",
                                              describeStream(stream.number), stream.size, most),
                                  placeOf(stream));
            }
            inflatedBytes += stream.isCompressed ? stream.size : 0;
            if (inflatedBytes > kMostInflatedBytes)
                return wrongClaim("the compressed streams claim more than 1 GiB together", placeOf(stream));
        }
        return {};
    }

    [[nodiscard]] Status checkAgainstContainer(Extent blocks, ByteRange range) const {
        const Extent expected = slice_.blocks();
        if (blocks == expected && blocks.area() != 0)
            return {};
        return wrongClaim(fmt::format("the slice has {}×{} blocks, and its container says {}×{}", blocks.width,
                                      blocks.height, expected.width, expected.height),
                          range);
    }

    [[nodiscard]] Status checkNothingFollows(std::string_view last) const {
        if (next_ == slice_.range.length)
            return {};
        const uint64_t rest = slice_.range.length - next_;
        return wrongClaim(fmt::format("the slice has {} after {}", counted(rest, "byte"), last), ahead(rest));
    }

    [[nodiscard]] Status require(uint64_t count, std::string_view part) const {
        if (count > bytes_.size() - next_)
            return endsWithin(part);
        return {};
    }

    [[nodiscard]] Failure endsWithin(std::string_view part) const {
        return damaged(FindingCode::StreamEndsEarly, fmt::format("the slice runs out in {}", part),
                       {slice_.range.offset + bytes_.size(), 0});
    }

    /// The place in the file of the next `count` bytes, as far as there are any.
    [[nodiscard]] ByteRange ahead(uint64_t count) const {
        return {slice_.range.offset + next_, std::min(count, bytes_.size() - next_)};
    }

    /// A stream's number and sizes, or the start of the slice if it is absent.
    [[nodiscard]] ByteRange placeOf(const StoredStream& stream) const {
        return stream.size == 0 ? ByteRange{slice_.range.offset, 1}
                                : ByteRange{stream.start, stream.data.offset - stream.start};
    }

    /// Reads and records a number of one or two bytes, which must be there.
    StreamField field(std::string name, unsigned size, std::string meaning = {}) {
        ASSERT(size <= bytes_.size() - next_);
        layout_.fields.push_back({.name = std::move(name),
                                  .range = ahead(size),
                                  .number = size == 1 ? bytes_[next_] : load<uint16_t>(&bytes_[next_]),
                                  .meaning = std::move(meaning)});
        next_ += size;
        return layout_.fields.back();
    }

    const BlockStream& slice_;
    Bytes bytes_;
    uint64_t next_ = 0;
    Layout layout_;
};

std::string_view nameOfStream(unsigned number) {
    return number < kStreamCount ? kStreams[number].name : "Reserved";
}

} // namespace

RowRange Header::rowsOf(unsigned stripe) const {
    const uint32_t least = blocks.height / stripes;
    const uint32_t tallerStripes = blocks.height % stripes;
    return {.first = stripe * least + std::min(stripe, tallerStripes),
            .count = least + (stripe < tallerStripes ? 1 : 0)};
}

StoredStream Layout::stream(unsigned number) const {
    const auto found = std::ranges::find(streams, number, &StoredStream::number);
    return found != streams.end() ? *found : StoredStream{.number = static_cast<uint8_t>(number)};
}

Layout readLayout(const BlockStream& slice) {
    return LayoutReader(slice).read();
}

StreamOutline outlineOf(const BlockStream& slice) {
    Layout layout = readLayout(slice);
    StreamOutline outline{.fields = std::move(layout.fields), .fault = std::move(layout.fault)};
    std::ranges::sort(outline.fields, {}, [](const StreamField& field) { return field.range.offset; });
    if (layout.header)
        outline.hasAlpha = layout.header->hasAlpha;
    if (layout.plainBlocks.length != 0)
        outline.streams.push_back({.name = "BC7 blocks", .range = layout.plainBlocks, .meaning = "stored as they are"});
    for (const StoredStream& stream : layout.streams) {
        outline.streams.push_back({.name = std::string(nameOfStream(stream.number)),
                                   .range = {stream.start, stream.data.end() - stream.start},
                                   .number = stream.isCompressed ? std::optional(stream.size) : std::nullopt,
                                   .meaning = fmt::format("stream {}, {}", stream.number,
                                                          stream.isCompressed ? "Zstandard" : "stored as it is")});
    }
    return outline;
}

uint64_t mostBytesOf(unsigned stream, const Header& header) {
    if (stream == kStripeTable)
        return header.stripes > 1 ? kTableBytesPerStripe * header.stripes : 0;
    if (!isReadByBlocks(stream))
        return 0;
    const StreamKind& kind = kStreams[stream];
    // Each stripe may leave less than a byte unread.
    const uint64_t spareBits = uint64_t{8 - kind.unitBits} * header.stripes;
    return (header.blocks.area() * kind.mostPerBlock * kind.unitBits + spareBits) / 8;
}

std::string describeStream(unsigned number) {
    return fmt::format("stream {} ({})", number, nameOfStream(number));
}

} // namespace texscope::xubc7
