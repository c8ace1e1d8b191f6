// XUASTC's adaptive range coder (section "The range coder").
//
// The stream is one long fraction. The decoder holds an interval, as its width and as how far into it the fraction
// lies. A model divides the interval among its symbols by their counts so far, and the part that holds the fraction
// becomes the next interval. Whenever that has grown narrow, it is scaled up and more bytes come in. A model's division
// is renewed only now and then, at first often and later seldom.
#pragma once

#include "core/bytes.h"

#include <algorithm>

namespace texscope::xuastc {

class FlagModel {
    friend class RangeDecoder;
    static constexpr unsigned kBits = 13;

    void refresh();

    uint16_t zeros_ = 1;
    uint16_t total_ = 2;
    uint16_t chanceOfZero_ = 1U << (kBits - 1);
    uint16_t period_ = 4;
    uint16_t untilRefresh_ = 4;
};

/// How soon a new model first adapts.
enum class Pace : uint8_t { Usual, Quick };

/// A model takes its size at its first symbol, so the many that a slice never uses cost nothing.
class SymbolModel {
    friend class RangeDecoder;
    static constexpr unsigned kBits = 15;

    void start(uint32_t symbols);
    void refresh(uint32_t symbols, Pace pace);

    /// The bound of each symbol and one past the last, then each symbol's count, and then the guide: for each of some
    /// equal parts of the interval, the first symbol that reaches into it.
    Buffer<uint16_t> tables_;
    uint16_t guideShift_ = 0;
    /// A symbol that is so common that trying it first saves a division. Its width is 0 if there is none.
    uint16_t favourite_ = 0;
    uint16_t favouriteBound_ = 0;
    uint16_t favouriteWidth_ = 0;
    uint16_t period_ = 0;
    uint16_t untilRefresh_ = 0;
};

/// Past the end of its bytes it reads zeros.
class RangeDecoder {
public:
    static constexpr size_t kFewestBytes = 5;

    explicit RangeDecoder(Bytes bytes) : bytes_(bytes), value_(wordAt(0)) {}

    /// A plain field of up to 16 bits. In a damaged stream it can come out larger.
    uint32_t read(unsigned bits) {
        range_ >>= bits;
        const uint32_t field = value_ / range_;
        value_ %= range_;
        widen();
        return field;
    }

    bool flag(FlagModel& model) {
        const uint32_t zeroPart = model.chanceOfZero_ * (range_ >> FlagModel::kBits);
        const bool isOne = value_ >= zeroPart;
        value_ -= isOne ? zeroPart : 0;
        range_ = isOne ? range_ - zeroPart : zeroPart;
        model.zeros_ += static_cast<uint16_t>(!isOne);
        if (--model.untilRefresh_ == 0)
            model.refresh();
        widen();
        return isOne;
    }

    /// Every call for one model must give the same number of symbols.
    uint32_t symbol(SymbolModel& model, uint32_t symbols, Pace pace = Pace::Usual) {
        if (model.untilRefresh_ == 0) [[unlikely]]
            model.refresh(symbols, pace);
        --model.untilRefresh_;
        uint16_t* const bounds = model.tables_.data();
        uint16_t* const counts = bounds + symbols + 1;
        const uint16_t* const guide = counts + symbols;

        const uint32_t unit = range_ >> SymbolModel::kBits;
        uint32_t found = model.favourite_;
        if (value_ - unit * model.favouriteBound_ >= unit * model.favouriteWidth_) {
            const uint32_t point = std::min(value_ / unit, (1U << SymbolModel::kBits) - 1);
            found = guide[point >> model.guideShift_];
            while (bounds[found + 1] <= point)
                ++found;
        }
        const uint32_t low = unit * bounds[found];
        const uint32_t next = unit * bounds[found + 1];
        value_ -= low;
        range_ = (found + 1 == symbols ? range_ : next) - low;
        ++counts[found];
        widen();
        return found;
    }

    /// The bytes that have come in, with the zeros past the end.
    [[nodiscard]] size_t takenBytes() const { return next_; }
    /// The bits of the stream that what was read has used up: whole ones, and exactly.
    [[nodiscard]] uint64_t position() const { return uint64_t{next_} * 8 - std::bit_width(range_); }
    [[nodiscard]] double exactPosition() const;

private:
    /// Big-endian.
    [[nodiscard]] uint32_t wordAt(size_t offset) const {
        if (offset + 4 > bytes_.size()) [[unlikely]]
            return wordNearEnd(bytes_, offset);
        const uint8_t* const bytes = bytes_.data() + offset;
        return uint32_t{bytes[0]} << 24 | uint32_t{bytes[1]} << 16 | uint32_t{bytes[2]} << 8 | bytes[3];
    }
    [[nodiscard]] static uint32_t wordNearEnd(Bytes bytes, size_t offset);

    /// Brings the range back to 2²⁴, which never takes more than two bytes. Whether one is due cannot be foreseen, so
    /// there is no branch.
    void widen() {
        const unsigned shift = 8 * (unsigned{range_ < 1U << 24} + unsigned{range_ < 1U << 16});
        value_ = static_cast<uint32_t>((uint64_t{value_} << 32 | wordAt(next_)) << shift >> 32);
        range_ <<= shift;
        next_ += shift / 8;
    }

    Bytes bytes_;
    size_t next_ = 4;
    uint32_t value_;
    uint32_t range_ = UINT32_MAX;
};

} // namespace texscope::xuastc
