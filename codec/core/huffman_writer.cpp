// Builds Huffman codes for streams of symbols, and writes the tables and the streams.
//
// An encoder first lists its symbols, since the codes depend on how often each occurs. The counts give the code
// lengths, by Huffman's algorithm, and the lengths give the canonical codes. huffman_format.h has the form in which
// a table is written.
#include "core/huffman_writer.h"

#include "core/huffman_format.h"

#include <algorithm>

namespace texscope {
namespace {

using namespace huffman;

/// Huffman's algorithm: merge the two rarest nodes until one is left. A leaf's depth in that tree is its code length.
/// `counts` is in rising order, and merged nodes arise in that order too. So the rarest node is always the first
/// unused leaf or the first unused merged node, and no heap is needed.
std::vector<unsigned> depthsOf(std::vector<uint64_t> counts) {
    const size_t leaves = counts.size();
    if (leaves == 1)
        return {1};
    const size_t nodes = 2 * leaves - 1;
    std::vector<size_t> parents(nodes);
    size_t nextLeaf = 0;
    size_t nextMerged = leaves;
    for (size_t parent = leaves; parent < nodes; ++parent) {
        uint64_t sum = 0;
        for (int child = 0; child < 2; ++child) {
            const bool takesLeaf =
                nextLeaf < leaves && (nextMerged == parent || counts[nextLeaf] <= counts[nextMerged]);
            const size_t rarest = takesLeaf ? nextLeaf++ : nextMerged++;
            sum += counts[rarest];
            parents[rarest] = parent;
        }
        counts.push_back(sum);
    }

    // The root is the last node, and every parent comes after its children.
    std::vector<unsigned> depths(nodes, 0);
    for (size_t node = nodes - 1; node-- > 0;)
        depths[node] = depths[parents[node]] + 1;
    depths.resize(leaves);
    return depths;
}

std::vector<uint8_t> codeLengthsFor(std::span<const uint64_t> counts, unsigned longestCode) {
    struct UsedSymbol {
        uint64_t count;
        size_t symbol;
        auto operator<=>(const UsedSymbol&) const = default;
    };
    std::vector<UsedSymbol> used;
    for (size_t symbol = 0; symbol < counts.size(); ++symbol) {
        if (counts[symbol] != 0)
            used.push_back({.count = counts[symbol], .symbol = symbol});
    }
    if (used.empty())
        used.push_back({.count = 1, .symbol = 0});
    std::ranges::sort(used);

    // Raising the rarest counts shortens the longest codes, at little cost to the others.
    std::vector<unsigned> depths;
    for (uint64_t leastCount = 1;; leastCount += leastCount / 2 + 1) {
        std::vector<uint64_t> raised(used.size());
        for (size_t i = 0; i < used.size(); ++i)
            raised[i] = std::max(used[i].count, leastCount);
        depths = depthsOf(std::move(raised));
        if (std::ranges::max(depths) <= longestCode)
            break;
    }
    std::vector<uint8_t> lengths(counts.size());
    for (size_t i = 0; i < used.size(); ++i)
        lengths[used[i].symbol] = static_cast<uint8_t>(depths[i]);
    return lengths;
}

/// Codes count upwards in the order of length and then of symbol, as the reader assigns them.
template <BitOrder Order>
std::vector<uint16_t> canonicalCodes(Bytes lengths, unsigned longestCode) {
    std::vector<uint16_t> codes(lengths.size());
    uint32_t nextCode = 0;
    for (unsigned length = 1; length <= longestCode; ++length) {
        for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
            if (lengths[symbol] != length)
                continue;
            const uint32_t code = nextCode++;
            codes[symbol] = static_cast<uint16_t>(Order == BitOrder::LowFirst ? reverseBits(code, length) : code);
        }
        nextCode *= 2;
    }
    return codes;
}

/// Code lengths as symbols of the length table, with a run wherever one is possible.
template <BitOrder Order>
SymbolList runLengthCoded(Bytes lengths) {
    constexpr unsigned kLengthTable = 0;
    constexpr size_t kLongestRun = kRuns<Order>[kManyZeros].longest();
    SymbolList list;
    size_t next = 0;
    while (next < lengths.size()) {
        const uint8_t length = lengths[next];
        size_t equal = 1;
        while (next + equal < lengths.size() && lengths[next + equal] == length && equal < kLongestRun)
            ++equal;

        const RunKind few = length == 0 ? kFewZeros : kFewRepeats;
        const RunKind many = length == 0 ? kManyZeros : kManyRepeats;
        const RunKind kind = equal >= kRuns<Order>[many].shortest ? many : few;
        const Run& run = kRuns<Order>[kind];
        const bool followsItsLike = next > 0 && lengths[next - 1] == length;
        if (equal < run.shortest || (run.repeatsPrevious && !followsItsLike)) {
            list.add(kLengthTable, length);
            ++next;
            continue;
        }
        const size_t count = std::min<size_t>(equal, run.longest());
        list.add(kLengthTable, kFirstRunSymbol + kind);
        list.addBits(static_cast<uint32_t>(count - run.shortest), run.extraBits);
        next += count;
    }
    return list;
}

} // namespace

template <BitOrder Order>
HuffmanCodes<Order>::HuffmanCodes(std::span<const SymbolList> streams, size_t tables, size_t leastAlphabet,
                                  unsigned longestCode) {
    ASSERT(leastAlphabet > 0 && longestCode <= 16);
    std::vector countsByTable(tables, std::vector<uint64_t>(leastAlphabet));
    for (const SymbolList& stream : streams) {
        for (const SymbolList::Item item : stream.items) {
            if (item.table == SymbolList::kPlain)
                continue;
            std::vector<uint64_t>& counts = countsByTable[item.table];
            if (item.value >= counts.size())
                counts.resize(item.value + 1U);
            ++counts[item.value];
        }
    }
    for (const std::vector<uint64_t>& counts : countsByTable) {
        Table& table = tables_.emplace_back();
        table.lengths = codeLengthsFor(counts, longestCode);
        table.codes = canonicalCodes<Order>(table.lengths, longestCode);
    }
}

template <BitOrder Order>
void HuffmanCodes<Order>::describe(BitWriter<Order>& out) const {
    constexpr unsigned kLongestLengthCode = (1U << kLengthTableLengthBits) - 1;
    for (const Table& table : tables_) {
        const SymbolList runs = runLengthCoded<Order>(table.lengths);
        const HuffmanCodes lengthTable({&runs, 1}, 1, kLengthSymbolOrder.size(), kLongestLengthCode);
        const std::vector<uint8_t>& lengthTableLengths = lengthTable.tables_[0].lengths;
        auto sent = static_cast<uint32_t>(kLengthSymbolOrder.size());
        while (lengthTableLengths[kLengthSymbolOrder[sent - 1]] == 0)
            --sent;
        out.write(static_cast<uint32_t>(table.lengths.size()), kAlphabetSizeBits);
        out.write(sent, kSentCountBits);
        for (uint32_t i = 0; i < sent; ++i)
            out.write(lengthTableLengths[kLengthSymbolOrder[i]], kLengthTableLengthBits);
        lengthTable.write(out, runs);
    }
}

template <BitOrder Order>
void HuffmanCodes<Order>::write(BitWriter<Order>& out, const SymbolList& stream) const {
    for (const SymbolList::Item item : stream.items) {
        if (item.table == SymbolList::kPlain)
            out.write(item.value, item.bits);
        else
            out.write(tables_[item.table].codes[item.value], tables_[item.table].lengths[item.value]);
    }
}

template <BitOrder Order>
ByteBuffer HuffmanCodes<Order>::encode(const SymbolList& stream) const {
    BitWriter<Order> out;
    write(out, stream);
    return out.take();
}

template <BitOrder Order>
ByteBuffer HuffmanCodes<Order>::section(const SymbolList& stream, size_t tables, size_t leastAlphabet) {
    const HuffmanCodes codes({&stream, 1}, tables, leastAlphabet);
    BitWriter<Order> out;
    codes.describe(out);
    codes.write(out, stream);
    return out.take();
}

template class HuffmanCodes<BitOrder::LowFirst>;
template class HuffmanCodes<BitOrder::HighFirst>;

} // namespace texscope
