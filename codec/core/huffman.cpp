// Reads the description of a Huffman table (huffman_format.h), and turns its code lengths into a lookup table.
//
// Codes are canonical: they count upwards in the order of length and then of symbol. The lookup table is indexed by as
// many bits as the longest code has, and a shorter code fills every entry that begins with it. One look-up therefore
// decodes any symbol, with no tree to walk.
#include "core/huffman.h"

#include "core/finding_code.h"
#include "core/huffman_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace texscope {
namespace {

using namespace huffman;

template <BitOrder Order>
Result<std::vector<uint8_t>> readLengths(BitReader<Order>& reader) {
    const auto fail = [&](std::string message) {
        return damaged(FindingCode::HuffmanTable, std::move(message), reader.place());
    };
    const uint32_t alphabet = reader.read(kAlphabetSizeBits);
    std::vector<uint8_t> lengths;
    if (alphabet == 0)
        return lengths;

    const uint32_t sent = reader.read(kSentCountBits);
    if (sent == 0 || sent > kLengthSymbolOrder.size())
        return fail(fmt::format("it declares {} length codes, where 1 to 21 are possible", sent));
    std::vector<uint8_t> lengthTableLengths(kLengthSymbolOrder.size());
    for (uint32_t i = 0; i < sent; ++i)
        lengthTableLengths[kLengthSymbolOrder[i]] = static_cast<uint8_t>(reader.read(kLengthTableLengthBits));
    const auto lengthTable = HuffmanTable<Order>::fromLengths(std::move(lengthTableLengths));
    if (!lengthTable)
        return fail("the code for its lengths has more codes than its bits allow");

    while (lengths.size() < alphabet) {
        reader.refill();
        const uint32_t symbol = lengthTable->decode(reader);
        if (symbol >= kLengthSymbolOrder.size())
            return fail(fmt::format("the bits for the length of symbol {} are no code", lengths.size()));
        if (symbol < kFirstRunSymbol) {
            lengths.push_back(static_cast<uint8_t>(symbol));
            continue;
        }
        const Run& run = kRuns<Order>[symbol - kFirstRunSymbol];
        const uint32_t count = run.shortest + reader.read(run.extraBits);
        const uint8_t length = run.repeatsPrevious && !lengths.empty() ? lengths.back() : 0;
        if (run.repeatsPrevious && length == 0)
            return fail(fmt::format("symbol {} repeats a length that does not exist", lengths.size()));
        if (count > alphabet - lengths.size())
            return fail(fmt::format("a run of {} lengths passes the last of its {} symbols", count, alphabet));
        lengths.insert(lengths.end(), count, length);
    }
    return lengths;
}

} // namespace

template <BitOrder Order>
std::optional<HuffmanTable<Order>> HuffmanTable<Order>::fromLengths(std::vector<uint8_t> lengths) {
    HuffmanTable table;
    std::array<uint32_t, kLongestCode + 1> codesOfLength{};
    for (const uint8_t length : lengths) {
        if (length > kLongestCode)
            return std::nullopt;
        ++codesOfLength[length];
        table.lookupBits_ = std::max<unsigned>(table.lookupBits_, length);
    }
    std::array<uint32_t, kLongestCode + 2> nextCode{};
    for (unsigned length = 1; length <= kLongestCode; ++length) {
        const uint32_t end = nextCode[length] + codesOfLength[length];
        if (end > 1U << length)
            return std::nullopt;
        nextCode[length + 1] = end * 2;
    }

    table.lengthByBits_.assign(size_t{1} << table.lookupBits_, 0);
    table.symbolByBits_.assign(size_t{1} << table.lookupBits_, kNoSymbol);
    for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
        const uint8_t length = lengths[symbol];
        if (length == 0)
            continue;
        const uint32_t code = nextCode[length]++;
        // The bits that follow a short code belong to the next symbol, and may have any value.
        const unsigned followingBits = table.lookupBits_ - length;
        const uint32_t firstEntry = Order == BitOrder::LowFirst ? reverseBits(code, length) : code << followingBits;
        const uint32_t stride = Order == BitOrder::LowFirst ? 1U << length : 1;
        for (uint32_t following = 0; following < 1U << followingBits; ++following) {
            const uint32_t entry = firstEntry + following * stride;
            table.lengthByBits_[entry] = length;
            table.symbolByBits_[entry] = static_cast<uint16_t>(symbol);
        }
    }
    table.lengths_ = std::move(lengths);
    return table;
}

template <BitOrder Order>
Result<HuffmanTable<Order>> HuffmanTable<Order>::read(BitReader<Order>& reader, std::string name,
                                                      uint32_t alphabetLimit) {
    const uint64_t firstBit = reader.position();
    const uint64_t firstByte = reader.place().offset;
    auto lengths = readLengths(reader);
    const ByteRange range{firstByte, reader.place().end() - firstByte};
    const std::string part = fmt::format("Huffman table “{}”", name);
    const auto fail = [&](std::string message) {
        return damaged(FindingCode::HuffmanTable, std::move(message), range).within(part);
    };

    if (reader.overran())
        return fail("its section ends inside it");
    if (!lengths)
        return lengths.failure().within(part);
    for (size_t symbol = alphabetLimit; symbol < lengths->size(); ++symbol) {
        if ((*lengths)[symbol] != 0)
            return fail(fmt::format("it codes symbol {}, but only {} symbols have a meaning", symbol, alphabetLimit));
    }
    auto table = fromLengths(std::move(*lengths));
    if (!table)
        return fail("it has more codes than its code lengths allow");
    table->name_ = std::move(name);
    table->range_ = range;
    table->descriptionBits_ = reader.position() - firstBit;
    return std::move(*table);
}

template class HuffmanTable<BitOrder::LowFirst>;
template class HuffmanTable<BitOrder::HighFirst>;

} // namespace texscope
