#include "core/huffman_writer.h"

#include "core/huffman_format.h"

#include <algorithm>

namespace texscope {
namespace {

using namespace huffman;

/// Huffman's algorithm on weights in rising order. Merged nodes arise in that order too, so two queues do.
std::vector<unsigned> depthsOf(std::vector<uint64_t> weights) {
    const size_t leaves = weights.size();
    std::vector<size_t> parents(2 * leaves - 1);
    for (size_t leaf = 0, merged = leaves; weights.size() < parents.size();) {
        uint64_t sum = 0;
        for (int child = 0; child < 2; ++child) {
            size_t& next =
                leaf < leaves && (merged == weights.size() || weights[leaf] <= weights[merged]) ? leaf : merged;
            sum += weights[next];
            parents[next++] = weights.size();
        }
        weights.push_back(sum);
    }
    std::vector<unsigned> depths(parents.size(), leaves == 1 ? 1 : 0);
    for (size_t node = parents.size() - 1; node-- > 0;)
        depths[node] = depths[parents[node]] + 1;
    depths.resize(leaves);
    return depths;
}

std::vector<uint8_t> lengthsFor(std::span<const uint64_t> counts, unsigned longest) {
    std::vector<std::pair<uint64_t, size_t>> used;
    for (size_t symbol = 0; symbol < counts.size(); ++symbol) {
        if (counts[symbol] != 0)
            used.emplace_back(counts[symbol], symbol);
    }
    if (used.empty())
        used.emplace_back(1, 0);
    std::ranges::sort(used);
    std::vector<unsigned> depths;
    // Raising the rarest counts shortens the longest codes, at little cost to the others.
    for (uint64_t floor = 1; depths.empty() || std::ranges::max(depths) > longest; floor += floor / 2 + 1) {
        std::vector<uint64_t> weights(used.size());
        std::ranges::transform(used, weights.begin(),
                               [floor](const auto& entry) { return std::max(entry.first, floor); });
        depths = depthsOf(std::move(weights));
    }
    std::vector<uint8_t> lengths(counts.size());
    for (size_t i = 0; i < used.size(); ++i)
        lengths[used[i].second] = static_cast<uint8_t>(depths[i]);
    return lengths;
}

template <BitOrder Order>
SymbolList runsOf(Bytes lengths) {
    SymbolList list;
    for (size_t at = 0; at < lengths.size();) {
        const uint8_t length = lengths[at];
        size_t run = 1;
        while (at + run < lengths.size() && lengths[at + run] == length && run < 140)
            ++run;
        const unsigned shortCode = length == 0 ? 0 : 2;
        const unsigned kind = shortCode + (run >= kRunCodes<Order>[shortCode + 1].shortest ? 1 : 0);
        const RunCode& code = kRunCodes<Order>[kind];
        if (run < code.shortest || (length != 0 && (at == 0 || lengths[at - 1] != length))) {
            list.add(0, lengths[at++]);
            continue;
        }
        run = std::min<size_t>(run, code.shortest + (1U << code.extraBits) - 1);
        list.add(0, kFirstRunCode + kind);
        list.addBits(static_cast<uint32_t>(run - code.shortest), code.extraBits);
        at += run;
    }
    return list;
}

} // namespace

template <BitOrder Order>
HuffmanCodes<Order>::HuffmanCodes(std::span<const SymbolList> streams, size_t tables, size_t leastAlphabet,
                                  unsigned longest) {
    std::vector counts(tables, std::vector<uint64_t>(leastAlphabet));
    for (const SymbolList& stream : streams) {
        for (const SymbolList::Item item : stream.items) {
            if (item.table == SymbolList::kPlain)
                continue;
            if (item.value >= counts[item.table].size())
                counts[item.table].resize(item.value + 1U);
            ++counts[item.table][item.value];
        }
    }
    for (const std::vector<uint64_t>& table : counts) {
        Code& code = codes_.emplace_back(Code{lengthsFor(table, longest), std::vector<uint16_t>(table.size())});
        uint32_t next = 0;
        for (unsigned length = 1; length <= longest; ++length, next *= 2) {
            for (size_t symbol = 0; symbol < table.size(); ++symbol) {
                if (code.lengths[symbol] == length)
                    code.bits[symbol] =
                        static_cast<uint16_t>(Order == BitOrder::LowFirst ? reverseBits(next++, length) : next++);
            }
        }
    }
}

template <BitOrder Order>
void HuffmanCodes<Order>::describe(BitWriter<Order>& out) const {
    for (const Code& code : codes_) {
        const SymbolList runs = runsOf<Order>(code.lengths);
        const HuffmanCodes lengthCodes({&runs, 1}, 1, kLengthCodeOrder.size(), 7);
        const std::vector<uint8_t>& lengths = lengthCodes.codes_[0].lengths;
        auto sent = static_cast<uint32_t>(kLengthCodeOrder.size());
        while (lengths[kLengthCodeOrder[sent - 1]] == 0)
            --sent;
        out.write(static_cast<uint32_t>(code.lengths.size()), 14);
        out.write(sent, 5);
        for (uint32_t i = 0; i < sent; ++i)
            out.write(lengths[kLengthCodeOrder[i]], 3);
        lengthCodes.write(out, runs);
    }
}

template <BitOrder Order>
void HuffmanCodes<Order>::write(BitWriter<Order>& out, const SymbolList& stream) const {
    for (const SymbolList::Item item : stream.items) {
        if (item.table == SymbolList::kPlain)
            out.write(item.value, item.bits);
        else
            out.write(codes_[item.table].bits[item.value], codes_[item.table].lengths[item.value]);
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
