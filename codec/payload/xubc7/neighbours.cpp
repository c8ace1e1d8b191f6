#include "payload/xubc7/neighbours.h"

#include "core/finding_code.h"

#include <algorithm>

namespace texscope::xubc7 {

Neighbours::Neighbours(uint32_t width, StripeReader& reader) : reader_(reader), blocks_(kRows * width), width_(width) {
    for (size_t row = 0; row < kRows; ++row)
        rows_[row] = &blocks_[row * width];
}

void Neighbours::nextRow() {
    std::rotate(rows_.begin(), rows_.end() - 1, rows_.end());
    ++rowsAbove_;
}

const UnpackedBlock& Neighbours::missing(Offset offset, Stream stream) const {
    static constexpr UnpackedBlock kBlank{};
    const auto reject = [&](std::string_view pattern, unsigned distance) {
        reader_.reject(stream, FindingCode::ImpossiblePrediction, pattern, distance);
    };
    if (offset.up > rowsAbove_)
        reject("the block predicts from one {} up, which is outside its stripe", offset.up);
    else if (offset.right < 0)
        reject("the block predicts from one {} to the left, which is outside the surface", -offset.right);
    else
        reject("the block predicts from one {} to the right, which is outside the surface", offset.right);
    return kBlank;
}

} // namespace texscope::xubc7
