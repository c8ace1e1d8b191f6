// A greedy packer. At each unit it tries four distances, takes the longest copy that one of them gives, and otherwise
// lets the unit join a list of literals.

#include "payload/btic/pack.h"

#include "payload/btic/tags.h"

#include <unordered_map>

namespace texscope::btic {
namespace {

void putNumber(ByteBuffer& out, uint64_t number) {
    struct Form {
        uint64_t limit;
        uint8_t tag;
    };
    // By the number of bytes after the tag.
    constexpr std::array<Form, 5> kForms = {{
        {.limit = 1 << 7, .tag = 0},
        {.limit = 1 << 14, .tag = kTwoByteNumber},
        {.limit = 1 << 21, .tag = kThreeByteNumber},
        {.limit = 1 << 24, .tag = kNumberOf24Bits},
        {.limit = uint64_t{1} << 32, .tag = kNumberOf32Bits},
    }};
    unsigned moreBytes = 0;
    while (moreBytes + 1 < kForms.size() && number >= kForms[moreBytes].limit)
        ++moreBytes;
    out.push_back(static_cast<uint8_t>(kForms[moreBytes].tag | number >> 8 * moreBytes));
    for (unsigned i = moreBytes; i-- > 0;)
        out.push_back(static_cast<uint8_t>(number >> 8 * i));
}

/// A distance in rows is no shorter than a number of two bytes, but the same bytes then serve every row, which helps
/// Deflate.
void putDistance(ByteBuffer& out, uint64_t distance, Dialect dialect) {
    if (dialect.isSplit && distance >= kTwoByteNumber) {
        constexpr uint64_t kMostRowsInTag = kManyRowsBack - kRowsBack;
        const uint64_t rows = (distance + dialect.unitsInRow / 2) / dialect.unitsInRow;
        const uint64_t offset = folded(static_cast<int64_t>(distance - rows * dialect.unitsInRow));
        if (rows >= 1 && rows <= kMostRowsInTag && offset < kTwoByteNumber) {
            out.push_back(static_cast<uint8_t>(kRowsBack + rows - 1));
            putNumber(out, offset);
            return;
        }
    }
    putNumber(out, distance);
}

/// `shortest` is the tag for the smallest count, and `withCount` the one that a count follows.
void putCount(ByteBuffer& out, uint64_t count, Tag shortest, Tag withCount) {
    const uint64_t tag = shortest + count - kSmallestCount;
    if (tag < withCount) {
        out.push_back(static_cast<uint8_t>(tag));
    } else {
        out.push_back(withCount);
        putNumber(out, count);
    }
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

struct Copy {
    size_t distance = 0;
    size_t length = 0;
};

/// Of equally long copies, the first wins. A distance of 0 stands for none.
template <class Unit>
Copy longestCopy(std::span<const Unit> units, size_t at, std::initializer_list<size_t> distances) {
    Copy longest;
    for (const size_t distance : distances) {
        if (distance == 0 || distance > at)
            continue;
        size_t length = 0;
        while (at + length < units.size() && units[at + length] == units[at + length - distance])
            ++length;
        if (length > longest.length)
            longest = {.distance = distance, .length = length};
    }
    return longest;
}

} // namespace

template <class Unit>
void pack(std::span<const Unit> units, size_t first, Dialect dialect, Packed& out) {
    // A run takes two bytes or more. That always beats a block, but a sample can take a single byte.
    constexpr size_t kShortestCopy = sizeof(Unit) == kUnitBytes ? 1 : 4;
    std::unordered_map<Unit, size_t> lastSeen;
    size_t seen = 0;
    size_t firstLiteral = first;
    size_t at = first;
    while (at < units.size()) {
        for (; seen < at; ++seen)
            lastSeen[units[seen]] = seen;
        const auto last = lastSeen.find(units[at]);
        const size_t toPrevious = 1;
        const auto toRowAbove = static_cast<size_t>(dialect.unitsInRow);
        const size_t toIFrame = first;
        const size_t toLastSeen = last != lastSeen.end() ? at - last->second : 0;
        const Copy copy = longestCopy(units, at, {toPrevious, toRowAbove, toIFrame, toLastSeen});
        if (copy.length < kShortestCopy) {
            ++at;
            continue;
        }
        putLiterals(units.subspan(firstLiteral, at - firstLiteral), dialect, out);
        if (copy.length > 1)
            putCount(out.commands, copy.length, kShortRun, kLongRun);
        putDistance(out.commands, copy.distance, dialect);
        at += copy.length;
        firstLiteral = at;
    }
    putLiterals(units.subspan(firstLiteral), dialect, out);
}

template void pack(std::span<const uint16_t>, size_t, Dialect, Packed&);
template void pack(std::span<const uint64_t>, size_t, Dialect, Packed&);

} // namespace texscope::btic
