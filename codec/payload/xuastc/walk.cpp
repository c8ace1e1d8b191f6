#include "payload/xuastc/walk.h"

#include <algorithm>

namespace texscope::xuastc {
namespace {

Rgba solidColorOf(const Block& block) {
    return load<Rgba>(block.endpoints[0].data());
}

Rgba middleColorOf(const Block& block) {
    const auto [low, high] = colorsOf(block.configuration.endpointMode, block.endpoints[0]);
    Rgba middle;
    for (size_t c = 0; c < middle.size(); ++c)
        middle[c] = static_cast<uint8_t>((low[c] + high[c] + 1) / 2);
    return middle;
}

Bits128 packSolid(const Rgba& color) {
    std::array<uint16_t, 4> wide{};
    for (size_t c = 0; c < wide.size(); ++c)
        wide[c] = static_cast<uint16_t>(color[c] << 8 | color[c]);
    return astc::packVoidExtent(wide, false);
}

} // namespace

Walk::Walk(Extent blocks, MutableBytes surface)
    : blocks_(blocks), surface_(surface), kept_(size_t{blocks.width} * kRowsKept) {
    for (size_t row = 0; row < rows_.size(); ++row)
        rows_[row] = &kept_[row * blocks.width];
}

const Block* Walk::reference(unsigned number) {
    // Four lie to the left. The others lie in the rows above, eight to a row, from three columns to the right on.
    constexpr unsigned kInOwnRow = 4;
    constexpr unsigned kPerRow = 8;
    if (number >= kReferences) {
        reject(FindingCode::IndexOutOfRange, "the endpoint reference is above 31");
        return nullptr;
    }
    const unsigned place = number + kInOwnRow;
    return earlier(3 - static_cast<int>(place % kPerRow), place / kPerRow);
}

void Walk::predict(const Block& reference, unsigned subset, bool contractionFlag, const SubsetValues& differences) {
    Block& block = current();
    const Ladder ladder = ladders_.endpoints[block.configuration.endpointRange];
    SubsetValues values = reference.endpoints[0];
    if (reference.format() != block.format())
        values = predictEndpoints(reference.format(), values, block.format(), contractionFlag);
    // All eight, since a loop that ends with the mode's last value would often be mispredicted.
    for (size_t i = 0; i < values.size(); ++i)
        values[i] = ladder.valueOfRank[ladder.wrap(ladder.nearestRank[values[i]] + differences[i])];
    block.endpoints[subset] = values;
}

void Walk::setSolid(const Rgba& differences, bool hasAlpha) {
    Rgba color{};
    if (const Block* source = previous())
        color = source->isSolid ? solidColorOf(*source) : middleColorOf(*source);
    for (size_t c = 0; c < color.size(); ++c)
        color[c] += differences[c];
    if (!hasAlpha)
        color[kAlpha] = 255;
    current() = {.isSolid = true};
    store(current().endpoints[0].data(), color);
}

bool Walk::setRun(uint32_t length) {
    if (previous() == nullptr)
        return reject(FindingCode::ImpossiblePrediction, "a run has no block before it to repeat");
    if (length > blocks_.width - x_)
        return reject(FindingCode::StreamOverruns, "a run passes the end of its row");
    std::fill_n(&current(), length, Block(*previous()));
    return true;
}

void Walk::beginStrip(CodedStrip& strip) {
    strip_ = &strip;
    strip.blockCount = 0;
    strip.coefficientCount = 0;
}

void Walk::advance(Command command) {
    if (command.kind == Kind::Run) {
        runs_.push_back({.first = index(), .count = command.blocks});
    } else if (command.kind == Kind::Solid) {
        store(&surface_[index() * sizeof(Bits128)], packSolid(solidColorOf(current())));
    } else {
        coded().block = current();
        coded().index = index();
        ++strip_->blockCount;
    }
    x_ += command.blocks;
    if (x_ == blocks_.width) {
        x_ = 0;
        ++y_;
        std::rotate(rows_.begin(), rows_.end() - 1, rows_.end());
    }
}

void Walk::fillRuns() const {
    for (const BlockRun& run : runs_) {
        const uint64_t source = run.first - (run.first % blocks_.width == 0 ? blocks_.width : 1);
        const auto bits = load<Bits128>(&surface_[source * sizeof(Bits128)]);
        for (uint64_t block = run.first; block < run.first + run.count; ++block)
            store(&surface_[block * sizeof(Bits128)], bits);
    }
}

} // namespace texscope::xuastc
