// Inflates Deflate64, which BTIC1 uses and zlib does not read.
//
// It is Deflate (RFC 1951, whose sections the comments name) with a window of 64 KiB: distance codes 30 and 31 exist,
// and length code 285 has 16 extra bits. A stream is a series of blocks. Each is either stored, or a series of Huffman
// coded literals and matches, where a match copies a length of bytes from a distance back in the output.
#include "core/deflate64.h"

#include "core/huffman.h"

#include <zlib.h>

#include <algorithm>

namespace texscope {
namespace {

using Table = HuffmanTable<BitOrder::LowFirst>;

/// Section 3.2.3.
enum BlockType : uint8_t { kStored = 0, kFixedCodes = 1, kDynamicCodes = 2 };

/// One alphabet holds the 256 literals, the end of the block and the lengths of matches (section 3.2.5).
constexpr uint32_t kEndOfBlock = 256;
constexpr uint32_t kFirstLengthSymbol = 257;
constexpr uint32_t kLongMatchSymbol = 285;
constexpr uint32_t kShortestMatch = 3;
constexpr uint32_t kDistanceSymbols = 32;

/// The code lengths of a block's two tables.
struct CodeLengths {
    std::vector<uint8_t> ofLiterals;
    std::vector<uint8_t> ofDistances;
};

/// Section 3.2.6.
CodeLengths fixedCodeLengths() {
    CodeLengths lengths{.ofDistances = std::vector<uint8_t>(kDistanceSymbols, 5)};
    lengths.ofLiterals.resize(144, 8);
    lengths.ofLiterals.resize(256, 9);
    lengths.ofLiterals.resize(280, 7);
    lengths.ofLiterals.resize(288, 8);
    return lengths;
}

/// Each member that returns a bool says whether the stream is still intact. The output so far is kept either way.
class Inflater {
public:
    Inflater(Bytes input, uint64_t mostOutput) : bits_(input, {0, input.size()}), mostOutput_(mostOutput) {}

    bool inflateAllBlocks() {
        bool isLastBlock = false;
        while (!isLastBlock) {
            isLastBlock = readBits(1) != 0;
            if (!inflateBlock(readBits(2)))
                return false;
        }
        return true;
    }

    [[nodiscard]] size_t consumedBytes() const { return (bits_.position() + 7) / 8; }
    [[nodiscard]] ByteBuffer takeOutput() { return std::move(output_); }

private:
    uint32_t readBits(unsigned count) { return count == 0 ? 0 : bits_.read(count); }

    uint32_t readSymbol(const Table& table) {
        bits_.refill();
        return table.decode(bits_);
    }

    /// Lengths and distances are coded as a symbol and extra bits. The symbols come in groups of 2^`groupBits`. The
    /// first two groups have no extra bits, and each later one has one more than the group before.
    uint32_t readValue(uint32_t symbol, unsigned groupBits) {
        const uint32_t group = symbol >> groupBits;
        const unsigned extraBits = std::max(group, 1U) - 1;
        const uint32_t base = (symbol - (extraBits << groupBits)) << extraBits;
        return base + readBits(extraBits);
    }

    bool append(uint32_t byte) {
        if (bits_.overran() || output_.size() >= mostOutput_)
            return false;
        output_.push_back(static_cast<uint8_t>(byte));
        return true;
    }

    bool inflateBlock(uint32_t type) {
        switch (type) {
        case kStored:
            return copyStoredBlock();
        case kFixedCodes:
            return decodeBlock(fixedCodeLengths());
        case kDynamicCodes: {
            std::optional<CodeLengths> lengths = readCodeLengths();
            return lengths && decodeBlock(std::move(*lengths));
        }
        default:
            return false;
        }
    }

    /// Section 3.2.4: from the next whole byte, a count, its complement and the bytes.
    bool copyStoredBlock() {
        readBits(static_cast<unsigned>((8 - bits_.position() % 8) % 8));
        const uint32_t count = readBits(16);
        const uint32_t complement = readBits(16);
        if ((count ^ complement) != 0xFFFF)
            return false;
        for (uint32_t i = 0; i < count; ++i) {
            if (!append(readBits(8)))
                return false;
        }
        return true;
    }

    /// Section 3.2.7: the lengths of both tables form one run-length coded list, which has a Huffman table of its own.
    std::optional<CodeLengths> readCodeLengths() {
        constexpr std::array<uint8_t, 19> kOrder = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
        constexpr uint32_t kRepeatPrevious = 16;
        constexpr uint32_t kFewZeros = 17;
        constexpr uint32_t kManyZeros = 18;

        const size_t literalCount = kFirstLengthSymbol + readBits(5);
        const size_t distanceCount = 1 + readBits(5);
        const size_t sentCount = 4 + readBits(4);
        std::vector<uint8_t> lengthTableLengths(kOrder.size());
        for (const uint8_t symbol : std::span(kOrder).first(sentCount))
            lengthTableLengths[symbol] = static_cast<uint8_t>(readBits(3));
        const std::optional<Table> lengthTable = Table::fromLengths(lengthTableLengths);
        if (!lengthTable)
            return std::nullopt;

        std::vector<uint8_t> all;
        while (all.size() < literalCount + distanceCount) {
            const uint32_t symbol = readSymbol(*lengthTable);
            if (symbol < kRepeatPrevious)
                all.push_back(static_cast<uint8_t>(symbol));
            else if (symbol == kRepeatPrevious && !all.empty())
                all.insert(all.end(), 3 + readBits(2), uint8_t{all.back()});
            else if (symbol == kFewZeros)
                all.insert(all.end(), 3 + readBits(3), 0);
            else if (symbol == kManyZeros)
                all.insert(all.end(), 11 + readBits(7), 0);
            else
                return std::nullopt;
        }
        if (all.size() != literalCount + distanceCount)
            return std::nullopt;
        const auto split = all.begin() + static_cast<ptrdiff_t>(literalCount);
        return CodeLengths{.ofLiterals = {all.begin(), split}, .ofDistances = {split, all.end()}};
    }

    bool decodeBlock(CodeLengths lengths) {
        const std::optional<Table> literals = Table::fromLengths(std::move(lengths.ofLiterals));
        const std::optional<Table> distances = Table::fromLengths(std::move(lengths.ofDistances));
        if (!literals || !distances)
            return false;
        while (true) {
            const uint32_t symbol = readSymbol(*literals);
            if (symbol == kEndOfBlock)
                return !bits_.overran();
            if (symbol > kLongMatchSymbol)
                return false;
            const bool isIntact = symbol < kEndOfBlock ? append(symbol) : copyMatch(symbol, *distances);
            if (!isIntact)
                return false;
        }
    }

    bool copyMatch(uint32_t lengthSymbol, const Table& distances) {
        const uint32_t beyondShortest =
            lengthSymbol == kLongMatchSymbol ? readBits(16) : readValue(lengthSymbol - kFirstLengthSymbol, 2);
        const uint32_t distanceSymbol = readSymbol(distances);
        if (distanceSymbol >= kDistanceSymbols)
            return false;
        const size_t distance = 1 + readValue(distanceSymbol, 1);
        if (distance > output_.size())
            return false;
        // Byte by byte, because a match may overlap its own output.
        for (uint32_t i = 0; i < kShortestMatch + beyondShortest; ++i) {
            if (!append(output_[output_.size() - distance]))
                return false;
        }
        return true;
    }

    BitReader<BitOrder::LowFirst> bits_;
    uint64_t mostOutput_;
    ByteBuffer output_;
};

} // namespace

// The zlib wrapper is two bytes that name the method, the stream, and the big-endian Adler-32 of the output.
InflatedPrefix inflateEitherDeflate(Bytes input, uint64_t most) {
    constexpr size_t kHeaderBytes = 2;
    constexpr size_t kChecksumBytes = 4;
    constexpr uint32_t kDeflate64Method = 9;
    if (input.size() < kHeaderBytes || bitsOf(input[0], 0, 4) != kDeflate64Method)
        return inflatePrefix(Compression::Zlib, input, most);

    Inflater inflater(input.subspan(kHeaderBytes), most);
    const bool hasEnded = inflater.inflateAllBlocks();
    const size_t streamEnd = kHeaderBytes + inflater.consumedBytes();
    InflatedPrefix prefix{.bytes = inflater.takeOutput(),
                          .consumed = std::min(streamEnd + (hasEnded ? kChecksumBytes : 0), input.size())};
    const Bytes checksum = clip(input, {streamEnd, kChecksumBytes});
    if (hasEnded && checksum.size() == kChecksumBytes) {
        const uint64_t stored = byteSwap(load<uint32_t>(checksum.data())) >> 32;
        prefix.isWhole = stored == adler32_z(1, prefix.bytes.data(), prefix.bytes.size());
    }
    return prefix;
}

} // namespace texscope
