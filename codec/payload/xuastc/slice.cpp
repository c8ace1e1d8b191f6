#include "payload/xuastc/slice.h"

#include "core/finding_code.h"
#include "core/inflate.h"
#include "core/parallel.h"
#include "payload/xuastc/configurations.h"

#include <fmt/core.h>
#include <zstd.h>

namespace texscope::xuastc {
namespace {

constexpr uint64_t kLengthBytes = 4;
constexpr uint32_t kHeaderMark = 1;
constexpr uint32_t kGreatestTwiceQuality = 200;

using StoredStreams = std::array<StoredStream, kStreamCount>;

constexpr bool hasStream(Profile profile, unsigned stream) {
    return stream == kMain || profile == Profile::Zstandard || (profile == Profile::Hybrid && stream >= kCoarseMeans);
}

std::string_view nameOf(Profile profile, unsigned stream) {
    if (stream != kMain)
        return kStreamFormats[stream].name;
    return profile == Profile::Zstandard ? "plain bits" : "range coder";
}

/// The size that a stream's Zstandard frame states.
Result<uint64_t> inflatedSize(const BlockStream& slice, unsigned stream, ByteRange range) {
    const Bytes frame = clip(slice.file, range);
    const uint64_t size = ZSTD_getFrameContentSize(frame.data(), frame.size());
    if (size == ZSTD_CONTENTSIZE_ERROR)
        return damaged(FindingCode::Supercompression, "no Zstandard frame begins here", range);
    if (size == ZSTD_CONTENTSIZE_UNKNOWN)
        return damaged(FindingCode::Supercompression, "the Zstandard frame does not state its size", range);
    const StreamFormat& format = kStreamFormats[stream];
    const uint64_t most = (slice.blocks().area() * format.mostFieldsPerBlock * format.fieldBits + 7) / 8;
    if (size > most) {
        return damaged(FindingCode::Supercompression,
                       fmt::format("the Zstandard frame claims {} bytes, where the blocks can use {}", size, most),
                       range);
    }
    return size;
}

/// Reads a slice from its start, and notes each field in the outline if there is one.
class SliceReader {
public:
    SliceReader(const BlockStream& stream, StreamOutline* outline)
        : stream_(stream), bytes_(clip(stream.file, stream.range)), outline_(outline) {}

    Result<Slice> read() {
        TRY(readProfile());
        TRY(readLengths());
        if (outline_ != nullptr)
            outlineStreams();
        const StoredStream& stored = streams_[kMain];
        if (profile_ != Profile::Zstandard && stored.range.length < RangeDecoder::kFewestBytes)
            return endsEarly("its header");
        MainStream main(profile_, stream_.file, stored.range, stored.isCut);
        const Result<Header> header = readHeader(main);
        if (main.overran())
            return endsEarly("its header");
        TRY(header);
        return Slice{.profile = profile_,
                     .streams = streams_,
                     .trailingBytes = trailingBytes_,
                     .header = *header,
                     .main = main,
                     .damage = damage_};
    }

private:
    struct Field {
        uint32_t value;
        ByteRange range;
    };

    [[nodiscard]] ByteRange within(uint64_t offset, uint64_t length) const {
        const uint64_t start = std::min<uint64_t>(offset, bytes_.size());
        return {stream_.range.offset + start, std::min<uint64_t>(length, bytes_.size() - start)};
    }

    [[nodiscard]] Failure endsEarly(std::string_view part) const {
        return damaged(FindingCode::StreamEndsEarly, fmt::format("the data runs out in {}", part),
                       within(0, bytes_.size()));
    }

    void note(std::string_view name, Field field, std::string_view meaning = {}) const {
        if (outline_ != nullptr)
            outline_->fields.push_back({std::string(name), field.range, field.value, std::string(meaning)});
    }

    Status readProfile() {
        if (bytes_.empty())
            return endsEarly("its first byte");
        const bool isKnown = bytes_[0] < kProfileNames.size();
        note("profile", {bytes_[0], within(0, 1)}, isKnown ? kProfileNames[bytes_[0]] : "");
        if (!isKnown)
            return wrong("profile", {bytes_[0], within(0, 1)}, "0, 1 or 2");
        profile_ = static_cast<Profile>(bytes_[0]);
        return {};
    }

    Status readLengths() {
        uint64_t next = 1;
        std::array<uint64_t, kStreamCount> lengths{};
        if (profile_ == Profile::Arithmetic) {
            lengths[kMain] = stream_.range.length - 1;
        } else {
            for (unsigned stream = 0; stream <= kStreamCount; ++stream) {
                if (!hasStream(profile_, stream))
                    continue;
                if (next + kLengthBytes > bytes_.size())
                    return endsEarly("the lengths of its streams");
                const Field field = {load<uint32_t>(&bytes_[next]), within(next, kLengthBytes)};
                next += kLengthBytes;
                if (stream == kStreamCount) {
                    note("reserved", field);
                    break;
                }
                lengths[stream] = field.value;
                if (outline_ != nullptr)
                    note(fmt::format("length of the {}", nameOf(profile_, stream)), field, "bytes, as stored");
            }
        }
        placeStreams(lengths, next);
        return {};
    }

    void placeStreams(const std::array<uint64_t, kStreamCount>& lengths, uint64_t next) {
        for (unsigned stream = 0; stream < kStreamCount; ++stream) {
            const ByteRange held = within(next, lengths[stream]);
            streams_[stream] = {.range = held, .isCut = held.length < lengths[stream]};
            if (streams_[stream].isCut && !damage_) {
                damage_ = damaged(FindingCode::StreamEndsEarly,
                                  fmt::format("the data runs out in the {}, after {} of {} bytes",
                                              nameOf(profile_, stream), held.length, lengths[stream]),
                                  held);
            }
            next += held.length;
        }
        trailingBytes_ = bytes_.size() - next;
    }

    void outlineStreams() const {
        outline_->fault = damage_;
        for (unsigned stream = 0; stream < kStreamCount; ++stream) {
            const ByteRange range = streams_[stream].range;
            if (range.length == 0)
                continue;
            StreamField field{.name = std::string(nameOf(profile_, stream)), .range = range};
            if (kStreamFormats[stream].isCompressed) {
                field.meaning = "Zstandard";
                const Result<uint64_t> size = inflatedSize(stream_, stream, range);
                if (size)
                    field.number = *size;
                else if (!outline_->fault)
                    outline_->fault = size.failure().within(field.name);
            }
            outline_->streams.push_back(std::move(field));
        }
    }

    static Failure wrong(std::string_view name, Field field, std::string_view expected) {
        return damaged(FindingCode::StreamHeader,
                       fmt::format("the slice's {} is {}, and should be {}", name, field.value, expected), field.range);
    }

    Field readField(MainStream& main, std::string_view name, unsigned bits, std::string_view meaning) const {
        const uint64_t first = main.position();
        const uint32_t value = main.read(bits);
        const Field field = {value, main.bytesSince(first)};
        if (!main.overran())
            note(name, field, meaning);
        return field;
    }

    /// Basis Universal compares only the number of blocks with the container's.
    Status readSide(MainStream& main, std::string_view name, uint32_t texels, uint32_t blockSide) const {
        const Field side = readField(main, name, 16, "texels");
        if (side.value == 0 || divideRoundingUp(side.value, blockSide) != divideRoundingUp(texels, blockSide))
            return wrong(name, side, fmt::format("{}, as in the container", texels));
        return {};
    }

    Result<Header> readHeader(MainStream& main) const {
        const Field mark = readField(main, "mark", 5, "always 1");
        if (mark.value != kHeaderMark)
            return wrong("mark", mark, "1");
        const Field size = readField(main, "size index", 4, "");
        if (size.value >= kBlockSizes.size())
            return wrong("size index", size, "at most 13");
        const Extent block = kBlockSizes[size.value];
        if (outline_ != nullptr && !main.overran())
            outline_->fields.back().meaning = fmt::format("blocks of {}×{}", block.width, block.height);
        if (block != stream_.block) {
            return damaged(FindingCode::StreamHeader,
                           fmt::format("the slice has blocks of {}×{}, where the container has {}×{}", block.width,
                                       block.height, stream_.block.width, stream_.block.height),
                           size.range);
        }
        Header header{.sizeIndex = size.value};
        header.isSrgb = readField(main, "sRGB", 1, "whether the blocks are meant for sRGB decoding").value != 0;
        TRY(readSide(main, "width", stream_.texels.width, block.width));
        TRY(readSide(main, "height", stream_.texels.height, block.height));
        header.hasAlpha = readField(main, "alpha", 1, "whether solid blocks have alpha").value != 0;
        header.allowsDct = readField(main, "weight DCT", 1, "whether blocks may use it").value != 0;
        if (header.allowsDct) {
            const Field quality = readField(main, "DCT quality", 8, "in halves");
            if (quality.value == 0 || quality.value > kGreatestTwiceQuality)
                return wrong("DCT quality", quality, "from 1 to 200");
            header.twiceQuality = quality.value;
        }
        return header;
    }

    const BlockStream& stream_;
    Bytes bytes_;
    StreamOutline* outline_;
    Profile profile_ = Profile::Arithmetic;
    StoredStreams streams_{};
    uint64_t trailingBytes_ = 0;
    std::optional<Failure> damage_;
};

/// A failure leaves in `bytes` what came before the damage.
Status inflateStream(const BlockStream& slice, unsigned stream, ByteRange range, ByteBuffer& bytes) {
    if (range.length == 0)
        return {};
    if (!kStreamFormats[stream].isCompressed) {
        TRY_ASSIGN(bytes, inflate(Compression::None, slice.file, range, range.length));
        return {};
    }
    TRY_ASSIGN(const uint64_t size, inflatedSize(slice, stream, range));
    Result<ByteBuffer> whole = inflate(Compression::Zstandard, slice.file, range, size);
    bytes = whole ? std::move(*whole) : inflatePrefix(Compression::Zstandard, clip(slice.file, range), size).bytes;
    TRY(whole);
    return {};
}

} // namespace

Result<Slice> openSlice(const BlockStream& stream, StreamOutline* outline) {
    return SliceReader(stream, outline).read();
}

Status inflateStreams(const BlockStream& stream, Slice& slice, Progress& progress) {
    if (slice.profile == Profile::Arithmetic)
        return {};
    // Waking a thread takes as long as inflating a small slice.
    constexpr uint64_t kFewestBytesToShare = 1 << 16;
    const uint32_t streamsPerStrip = stream.range.length < kFewestBytesToShare ? uint32_t{kStreamCount} : 1;
    std::array<Status, kStreamCount> outcomes;
    TRY(forEachStrip(kStreamCount, streamsPerStrip, progress, [&](RowRange strip) {
        for (uint32_t each = std::max<uint32_t>(strip.first, kBlockBytes); each < strip.end(); ++each) {
            ByteBuffer bytes;
            outcomes[each] = inflateStream(stream, each, slice.streams[each].range, bytes);
            slice.fields.set(static_cast<Stream>(each), std::move(bytes));
        }
    }));
    for (unsigned each = 0; each < kStreamCount && !slice.damage; ++each) {
        if (!outcomes[each]) {
            slice.damage = outcomes[each].failure().within(kStreamFormats[each].name);
            slice.damage->khronosId = 0; // Khronos's rules are about whole levels.
        }
    }
    return {};
}

} // namespace texscope::xuastc
