#include "core/finding_code.h"
#include "payload/btic/pack.h"
#include "payload/btic/tags.h"

#include <fmt/core.h>

namespace texscope::btic {
namespace {

bool isRun(uint32_t tag) {
    return tag >= kShortRun && tag <= kLongRun;
}

bool isLiteralList(uint32_t tag) {
    return tag >= kFewLiterals && tag <= kManyLiterals;
}

/// How a number begins in its tag, and how many bytes of it follow.
struct NumberStart {
    uint32_t topBits;
    unsigned moreBytes;
};

NumberStart numberStartOf(uint32_t tag) {
    if (tag < kTwoByteNumber)
        return {.topBits = tag, .moreBytes = 0};
    if (tag < kThreeByteNumber)
        return {.topBits = tag - kTwoByteNumber, .moreBytes = 1};
    if (tag < kShortRun)
        return {.topBits = tag - kThreeByteNumber, .moreBytes = 2};
    return {.topBits = 0, .moreBytes = tag == kNumberOf24Bits ? 3U : 4U};
}

} // namespace

void Unpacker::fail(FindingCode code, std::string_view what) {
    if (!fault_)
        fault_ = {code, fmt::format("at byte {} of its commands, {}", at_, what)};
}

Bytes Unpacker::takeBytes(uint64_t count) {
    const Bytes taken = clip(commands_, {at_, count});
    at_ += taken.size();
    if (taken.size() < count)
        fail(FindingCode::StreamEndsEarly, "the data ends");
    return taken;
}

uint32_t Unpacker::takeByte() {
    const Bytes byte = takeBytes(1);
    return byte.empty() ? 0 : byte[0];
}

uint64_t Unpacker::numberAfter(uint32_t tag) {
    if (tag >= kShortRun && tag != kNumberOf24Bits && tag != kNumberOf32Bits)
        fail(FindingCode::InvalidCode, fmt::format("the tag {} stands where a number must", tag));
    const NumberStart start = numberStartOf(tag);
    uint64_t number = start.topBits;
    for (const uint8_t byte : takeBytes(start.moreBytes))
        number = number << 8 | byte;
    return number;
}

uint64_t Unpacker::distanceAfter(uint32_t tag) {
    if (!dialect_.isSplit || tag < kRowsBack || tag > kManyRowsBack)
        return numberAfter(tag);
    const uint64_t rows = tag == kManyRowsBack ? numberAfter(takeByte()) : tag - kRowsBack + 1;
    const int64_t offset = unfolded(numberAfter(takeByte()));
    return rows * dialect_.unitsInRow + static_cast<uint64_t>(offset);
}

uint64_t Unpacker::unitsAfter(uint32_t tag) {
    if (tag == kLongRun || tag == kManyLiterals)
        return numberAfter(takeByte());
    if (isRun(tag))
        return tag - kShortRun + kSmallestCount;
    if (isLiteralList(tag))
        return tag - kFewLiterals + kSmallestCount;
    return 1;
}

uint64_t Unpacker::takeBlock() {
    const Bytes block = dialect_.isSplit ? clip(literals_, {0, kUnitBytes}) : takeBytes(kUnitBytes);
    if (block.size() < kUnitBytes) {
        fail(FindingCode::StreamEndsEarly, "the literal blocks are used up");
        return 0;
    }
    literals_ = clip(literals_, {kUnitBytes, UINT64_MAX});
    return load<uint64_t>(block.data());
}

uint16_t Unpacker::takeSample(uint32_t tag) {
    return static_cast<uint16_t>(unfolded(numberAfter(tag)));
}

template <class Unit>
void Unpacker::copy(std::vector<Unit>& history, uint64_t count, uint64_t distance) {
    if (distance == 0 || distance > history.size())
        fail(FindingCode::ImpossiblePrediction,
             fmt::format("a copy reaches {} back, where there are {}", static_cast<int64_t>(distance), history.size()));
    for (uint64_t i = 0; i < count && !fault_; ++i)
        history.push_back(history[history.size() - distance]);
}

template <class Unit>
CodedCommand Unpacker::runCommand(std::vector<Unit>& history, uint64_t room) {
    constexpr bool kHoldsBlocks = sizeof(Unit) == kUnitBytes;
    const uint64_t start = at_;
    const uint32_t tag = takeByte();
    const bool isBareNumber = !isRun(tag) && !isLiteralList(tag) && (!kHoldsBlocks || tag != kOneBlock);
    CodedCommand coded{.command = Command::Literal, .firstUnit = unitsDone_, .units = unitsAfter(tag)};
    if (isRun(tag))
        coded.command = Command::Run;
    else if (isBareNumber && kHoldsBlocks)
        coded.command = Command::Match;
    if (coded.units > room)
        fail(FindingCode::StreamOverruns,
             fmt::format("a command gives {} units, where {} are left", coded.units, room));
    coded.tagBytes = isBareNumber ? 0 : at_ - start;

    if (coded.command != Command::Literal) {
        copy(history, coded.units, distanceAfter(isRun(tag) ? takeByte() : tag));
        coded.distanceBytes = at_ - start - coded.tagBytes;
        return coded;
    }
    for (uint64_t i = 0; i < coded.units && !fault_; ++i) {
        const auto unit =
            static_cast<Unit>(kHoldsBlocks ? takeBlock() : takeSample(isLiteralList(tag) ? takeByte() : tag));
        if (!fault_)
            history.push_back(unit);
    }
    coded.literalBytes = kHoldsBlocks ? kUnitBytes * coded.units : at_ - start - coded.tagBytes;
    return coded;
}

template <class Unit>
std::optional<StreamFault> Unpacker::unpack(std::vector<Unit>& history, uint64_t count) {
    const uint64_t end = history.size() + count;
    while (history.size() < end && !fault_) {
        const CodedCommand coded = runCommand(history, end - history.size());
        unitsDone_ += coded.units;
        if (visit_ && !fault_)
            visit_(coded);
    }
    return fault_;
}

template std::optional<StreamFault> Unpacker::unpack(std::vector<uint16_t>&, uint64_t);
template std::optional<StreamFault> Unpacker::unpack(std::vector<uint64_t>&, uint64_t);

} // namespace texscope::btic
