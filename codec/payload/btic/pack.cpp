#include "payload/btic/pack.h"

#include "payload/btic/tags.h"

#include <unordered_map>

namespace texscope::btic {
namespace {

void putNumber(ByteBuffer& out, uint64_t number) {
    const unsigned more = number < 1 << 7 ? 0 : number < 1 << 14 ? 1 : number < 1 << 21 ? 2 : number < 1 << 24 ? 3 : 4;
    constexpr std::array<uint8_t, 5> kTags = {0, kTwoByteNumber, kThreeByteNumber, kNumberOf24Bits, kNumberOf32Bits};
    out.push_back(static_cast<uint8_t>(kTags[more] | number >> 8 * more));
    for (unsigned i = more; i-- > 0;)
        out.push_back(static_cast<uint8_t>(number >> 8 * i));
}

void putDistance(ByteBuffer& out, uint64_t distance, Dialect dialect) {
    const uint64_t rows = dialect.isSplit ? (distance + dialect.unitsInRow / 2) / dialect.unitsInRow : 0;
    const uint64_t aside = folded(static_cast<int64_t>(distance - rows * dialect.unitsInRow));
    // No shorter, but the same bytes then serve every row, which Deflate likes.
    if (distance < kTwoByteNumber || rows == 0 || rows > 3 || aside >= kTwoByteNumber)
        return putNumber(out, distance);
    out.push_back(static_cast<uint8_t>(kRowsBack + rows - 1));
    putNumber(out, aside);
}

/// `shortest` is the tag for a count of 2, and `withCount` the one that a count follows.
void putCount(ByteBuffer& out, uint64_t count, Tag shortest, Tag withCount) {
    const bool isShort = shortest + count - 2 < withCount;
    out.push_back(static_cast<uint8_t>(isShort ? shortest + count - 2 : uint64_t{withCount}));
    if (!isShort)
        putNumber(out, count);
}

void putLiterals(std::span<const uint16_t> samples, Dialect /*dialect*/, Packed& out) {
    for (const uint16_t sample : samples)
        putNumber(out.commands, folded(static_cast<int16_t>(sample)));
}

void putLiterals(std::span<const uint64_t> blocks, Dialect dialect, Packed& out) {
    if (blocks.size() == 1)
        out.commands.push_back(kOneBlock);
    else if (!blocks.empty())
        putCount(out.commands, blocks.size(), kFewLiterals, kManyLiterals);
    ByteBuffer& target = dialect.isSplit ? out.literals : out.commands;
    const auto* bytes = reinterpret_cast<const uint8_t*>(blocks.data());
    target.insert(target.end(), bytes, bytes + blocks.size_bytes());
}

} // namespace

template <class Unit>
void pack(std::span<const Unit> units, size_t first, Dialect dialect, Packed& out) {
    constexpr size_t kShortestCopy = sizeof(Unit) == 8 ? 1 : 4;
    std::unordered_map<Unit, size_t> lastSeen;
    size_t seen = 0;
    size_t pending = first;
    for (size_t at = first; at < units.size();) {
        for (; seen < at; ++seen)
            lastSeen[units[seen]] = seen;
        const auto last = lastSeen.find(units[at]);
        size_t longest = 0;
        size_t best = 0;
        // The unit before, the row above, the same place in the I-frame, and wherever this unit stood last.
        for (const size_t distance : {size_t{1}, static_cast<size_t>(dialect.unitsInRow), first,
                                      last != lastSeen.end() ? at - last->second : 0}) {
            size_t length = 0;
            while (distance != 0 && distance <= at && at + length < units.size() &&
                   units[at + length] == units[at + length - distance])
                ++length;
            best = length > longest ? distance : best;
            longest = std::max(longest, length);
        }
        if (longest < kShortestCopy) {
            ++at;
            continue;
        }
        putLiterals(units.subspan(pending, at - pending), dialect, out);
        if (longest > 1)
            putCount(out.commands, longest, kShortRun, kLongRun);
        putDistance(out.commands, best, dialect);
        pending = at += longest;
    }
    putLiterals(units.subspan(pending), dialect, out);
}

template void pack(std::span<const uint16_t>, size_t, Dialect, Packed&);
template void pack(std::span<const uint64_t>, size_t, Dialect, Packed&);

} // namespace texscope::btic
