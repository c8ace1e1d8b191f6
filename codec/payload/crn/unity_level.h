#pragma once

#include "payload/crn/level_stream.h"

namespace texscope::crn {

/// Unity's bitstream: blocks in rows, padded to an even size. docs/crn.md describes it.
template <unsigned Parts, class Observer>
class UnityLevel {
public:
    UnityLevel(const Palettes& palettes, const LevelInput& input, Observer& observer)
        : stream_(palettes, input, observer), input_(input), columns_((input.blocksAcross + 1) & ~1U),
          hasHalves_(palettes.format->color == ColorKind::EtcHalves),
          firstSent_(palettes.format->color == ColorKind::None ? 0 : Parts - 1) {}

    Result<StreamEnd> run() {
        const uint32_t down = (input_.blocksDown + 1) & ~1U;
        for (uint32_t face = 0; face < input_.faces; ++face) {
            for (uint32_t y = 0; y < down; ++y) {
                for (uint32_t x = 0; x < columns_.size(); ++x) {
                    if ((y & 1) == 0)
                        readReferences(x);
                    if (!stream_.emit(face, x, y, decodeBlock(columns_[x], y & 1)))
                        return stream_.failureAt(face, x, y);
                }
            }
        }
        return stream_.end();
    }

private:
    using Endpoints = std::array<uint32_t, 2>;
    enum Reference : uint8_t { kNew, kPrevious, kAbove, kAboveLeft };

    /// What a column of blocks passes down from row to row.
    struct Column {
        Endpoints above{};
        Endpoints aboveSecondHalf{};
        /// Two bits each: the upper block, the lower block, then the same for their second halves.
        uint32_t references = 0;
    };

    void readReferences(uint32_t x) {
        if (hasHalves_) {
            columns_[x].references = stream_.layout();
        } else if ((x & 1) == 0) {
            const uint32_t references = stream_.layout();
            columns_[x].references = references & 15;
            columns_[x + 1].references = references >> 4;
        }
    }

    BlockIndices decodeBlock(Column& column, unsigned lower) {
        const uint32_t reference = bitsOf(column.references, 2 * lower, 2);
        if (reference == kNew) {
            for (unsigned i = 0; i < Parts; ++i)
                last_[i ^ firstSent_] = stream_.endpointAfter(i ^ firstSent_, last_[i ^ firstSent_]);
        } else if (reference != kPrevious) {
            last_ = reference == kAboveLeft && hasHalves_ ? aboveLeft_ : column.above;
        }
        column.above = last_;

        BlockIndices block{.endpoint = last_, .hasHalves = hasHalves_, .layout = static_cast<uint8_t>(reference)};
        for (unsigned i = 0; i < Parts; ++i)
            block.selector[i ^ firstSent_] = stream_.selector(i ^ firstSent_);
        if (hasHalves_) {
            const uint32_t split = bitsOf(column.references, 4 + 2 * lower, 2);
            uint32_t& color = last_[Parts - 1];
            if (split != 0)
                color = stream_.endpointAfter(Parts - 1, color);
            block.secondHalfEndpoint = color;
            block.halvesSideBySide = split >= 2;
            aboveLeft_ = std::exchange(column.aboveSecondHalf, last_);
        }
        return block;
    }

    LevelStream<Observer> stream_;
    const LevelInput& input_;
    std::vector<Column> columns_;
    bool hasHalves_;
    unsigned firstSent_; ///< Colour is sent before alpha, though it is stored after it.
    Endpoints last_{};
    Endpoints aboveLeft_{};
};

} // namespace texscope::crn
