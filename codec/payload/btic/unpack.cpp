#include "core/finding_code.h"
#include "payload/btic/pack.h"
#include "payload/btic/tags.h"

#include <fmt/core.h>

namespace texscope::btic {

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
    const unsigned more = tag < kTwoByteNumber     ? 0
                          : tag < kThreeByteNumber ? 1
                          : tag < kShortRun        ? 2
                          : tag == kNumberOf24Bits ? 3
                                                   : 4;
    uint64_t number = more < 3 ? tag & 127U >> more : 0;
    for (const uint8_t byte : takeBytes(more))
        number = number << 8 | byte;
    return number;
}

uint64_t Unpacker::distanceAfter(uint32_t tag) {
    if (!dialect_.isSplit || tag < kRowsBack || tag > kManyRowsBack)
        return numberAfter(tag);
    const uint64_t rows = tag == kManyRowsBack ? numberAfter(takeByte()) : tag - kRowsBack + 1;
    return rows * dialect_.unitsInRow + static_cast<uint64_t>(unfolded(numberAfter(takeByte())));
}

uint64_t Unpacker::takeBlock() {
    const Bytes block = dialect_.isSplit ? clip(literals_, {0, 8}) : takeBytes(8);
    if (block.size() < 8) {
        fail(FindingCode::StreamEndsEarly, "the literal blocks are used up");
        return 0;
    }
    literals_ = clip(literals_, {8, UINT64_MAX});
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
Step Unpacker::runCommand(std::vector<Unit>& history, uint64_t room) {
    constexpr bool kHoldsBlocks = sizeof(Unit) == 8;
    const uint64_t start = at_;
    const uint32_t tag = takeByte();
    const bool isRun = tag >= kShortRun && tag <= kLongRun;
    const bool isList = tag >= kFewLiterals && tag <= kManyLiterals;
    const bool isOwnNumber = !isRun && !isList && !(kHoldsBlocks && tag == kOneBlock);
    Step step{isRun ? Command::Run : isOwnNumber && kHoldsBlocks ? Command::Match : Command::Literal, unitsDone_};
    if (tag == kLongRun || tag == kManyLiterals)
        step.units = numberAfter(takeByte());
    else if (isRun || isList)
        step.units = tag - (isRun ? kShortRun : kFewLiterals) + 2;
    if (step.units > room)
        fail(FindingCode::StreamOverruns, fmt::format("a command gives {} units, where {} are left", step.units, room));
    step.tagBytes = isOwnNumber ? 0 : at_ - start;

    if (step.command != Command::Literal) {
        copy(history, step.units, distanceAfter(isRun ? takeByte() : tag));
        step.distanceBytes = at_ - start - step.tagBytes;
        return step;
    }
    for (uint64_t i = 0; i < step.units && !fault_; ++i) {
        const auto unit = static_cast<Unit>(kHoldsBlocks ? takeBlock() : takeSample(isList ? takeByte() : tag));
        if (!fault_)
            history.push_back(unit);
    }
    step.literalBytes = kHoldsBlocks ? 8 * step.units : at_ - start - step.tagBytes;
    return step;
}

template <class Unit>
std::optional<StreamFault> Unpacker::unpack(std::vector<Unit>& history, uint64_t count) {
    for (const uint64_t end = history.size() + count; history.size() < end && !fault_;) {
        const Step step = runCommand(history, end - history.size());
        unitsDone_ += step.units;
        if (visit_ && !fault_)
            visit_(step);
    }
    return fault_;
}

template std::optional<StreamFault> Unpacker::unpack(std::vector<uint16_t>&, uint64_t);
template std::optional<StreamFault> Unpacker::unpack(std::vector<uint64_t>&, uint64_t);

} // namespace texscope::btic
