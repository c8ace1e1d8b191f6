// Deflate64 is RFC 1951 with a window of 64 KiB: distance codes 30 and 31 exist, and length code 285 has 16 extra bits.
#include "core/deflate64.h"

#include "core/huffman.h"

#include <zlib.h>

#include <algorithm>

namespace texscope {
namespace {

using Table = HuffmanTable<BitOrder::LowFirst>;

class Inflater {
public:
    Inflater(Bytes input, uint64_t most) : bits_(input, {0, input.size()}), most_(most) {}

    /// Returns whether the stream ended as it should.
    bool run() {
        for (bool isLast = false; !isLast;) {
            isLast = bits_.read(1) != 0;
            const uint32_t kind = bits_.read(2);
            if (kind == 3 || !(kind == 0 ? copyStored() : decodeBlock(kind == 1 ? fixedLengths() : readLengths())))
                return false;
        }
        return true;
    }

    [[nodiscard]] size_t consumed() const { return (bits_.position() + 7) / 8; }

    ByteBuffer output;

private:
    struct Lengths {
        std::vector<uint8_t> all; ///< Empty if they are damaged.
        size_t literals = 0;
    };

    uint32_t take(unsigned count) { return count == 0 ? 0 : bits_.read(count); }

    uint32_t decode(const Table& table) {
        bits_.refill();
        return table.decode(bits_);
    }

    /// Each group of 2^`groupBits` codes has one more extra bit than the group before, from the third on.
    uint32_t valueOf(uint32_t code, unsigned groupBits) {
        const unsigned extra = std::max(code >> groupBits, 1U) - 1;
        return ((code - (extra << groupBits)) << extra) + take(extra);
    }

    bool append(uint32_t byte) {
        if (bits_.overran() || output.size() >= most_)
            return false;
        output.push_back(static_cast<uint8_t>(byte));
        return true;
    }

    bool copyStored() {
        take(static_cast<unsigned>((8 - bits_.position() % 8) % 8));
        uint32_t count = take(16);
        bool holds = (count ^ take(16)) == 0xFFFF;
        for (; holds && count != 0; --count)
            holds = append(take(8));
        return holds;
    }

    static Lengths fixedLengths() {
        Lengths lengths{std::vector<uint8_t>(288 + 32, 5), 288};
        for (size_t symbol = 0; symbol < 288; ++symbol)
            lengths.all[symbol] = symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7;
        return lengths;
    }

    Lengths readLengths() {
        constexpr std::array<uint8_t, 19> kOrder = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
        Lengths lengths{{}, 257 + take(5)};
        const size_t total = lengths.literals + 1 + take(5);
        std::vector<uint8_t> ofCodes(kOrder.size());
        for (const uint8_t code : std::span(kOrder).first(4 + take(4)))
            ofCodes[code] = static_cast<uint8_t>(take(3));
        const auto table = Table::fromLengths(ofCodes);
        while (table && lengths.all.size() < total) {
            const uint32_t code = decode(*table);
            if (code > 18 || (code == 16 && lengths.all.empty()))
                return {};
            const uint32_t count = code < 16 ? 1 : code == 16 ? 3 + take(2) : code == 17 ? 3 + take(3) : 11 + take(7);
            const auto length = static_cast<uint8_t>(code < 16 ? code : code == 16 ? lengths.all.back() : 0);
            lengths.all.insert(lengths.all.end(), count, length);
        }
        return lengths.all.size() == total ? lengths : Lengths{};
    }

    bool decodeBlock(const Lengths& lengths) {
        const auto split = lengths.all.begin() + static_cast<ptrdiff_t>(lengths.literals);
        const auto literals = Table::fromLengths({lengths.all.begin(), split});
        const auto distances = Table::fromLengths({split, lengths.all.end()});
        while (literals && distances) {
            const uint32_t symbol = decode(*literals);
            if (symbol == 256 || symbol > 285)
                return symbol == 256 && !bits_.overran();
            if (!(symbol < 256 ? append(symbol) : copy(symbol, *distances)))
                break;
        }
        return false;
    }

    bool copy(uint32_t symbol, const Table& distances) {
        uint32_t length = 3 + (symbol == 285 ? take(16) : valueOf(symbol - 257, 2));
        const uint32_t code = decode(distances);
        const size_t distance = code < 32 ? 1 + valueOf(code, 1) : SIZE_MAX;
        bool holds = distance <= output.size();
        for (; holds && length != 0; --length)
            holds = append(output[output.size() - distance]);
        return holds;
    }

    BitReader<BitOrder::LowFirst> bits_;
    uint64_t most_;
};

} // namespace

InflatedPrefix inflateEitherDeflate(Bytes input, uint64_t most) {
    if (input.size() < 2 || (input[0] & 15) != 9)
        return inflatePrefix(Compression::Zlib, input, most);
    Inflater inflater(input.subspan(2), most);
    const bool ended = inflater.run();
    InflatedPrefix prefix{std::move(inflater.output),
                          std::min(2 + inflater.consumed() + (ended ? 4 : 0), input.size())};
    const Bytes stored = clip(input, {2 + inflater.consumed(), 4});
    prefix.isWhole =
        ended && stored.size() == 4 &&
        byteSwap(load<uint32_t>(stored.data())) >> 32 == adler32_z(1, prefix.bytes.data(), prefix.bytes.size());
    return prefix;
}

} // namespace texscope
