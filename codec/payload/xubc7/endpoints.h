// Reads a block's endpoints (docs/xubc7.md, "Endpoints").
//
// They are literal, or predicted from one pair of an earlier block, whatever mode that has. The pair is taken in eight
// bits and quantised to the current mode. Each subset then adds residuals of its own, where red's and blue's are
// relative to green's. All of it is a template on the mode, so that every size is a constant.
#pragma once

#include "payload/xubc7/neighbours.h"

namespace texscope::xubc7 {

[[nodiscard]] constexpr unsigned componentBits(const bc7::Mode& mode, unsigned component) {
    return component == kAlpha ? mode.alphaBits : mode.colorBits;
}

/// Exchanges alpha with the channel that a rotation names. Doing it again undoes it.
[[nodiscard]] inline Rgba rotated(Rgba color, unsigned rotation) {
    const auto word = std::bit_cast<uint32_t>(color);
    const unsigned shift = 8 * ((rotation + kAlpha) % 4);
    const uint32_t difference = bitsOf(word, shift, 8) ^ color[kAlpha];
    return std::bit_cast<Rgba>(word ^ difference << shift ^ difference << 8 * kAlpha);
}

/// An 8-bit value in fewer bits, with each P-bit below them.
struct QuantisedValue {
    std::array<uint8_t, 2> byParity;
    int16_t gainOfOne; ///< How much less the squared error is with a P-bit of 1.
};

template <unsigned Bits>
inline constexpr auto kQuantisedWithParity = [] {
    std::array<QuantisedValue, 256> table{};
    for (unsigned value = 0; value < table.size(); ++value) {
        std::array<int, 2> errors{};
        for (unsigned parity = 0; parity < 2; ++parity) {
            const unsigned nearest = (value * ((2U << Bits) - 1) + 255 * (1 - parity)) / 510;
            const unsigned stored = std::min(nearest, (1U << Bits) - 1);
            table[value].byParity[parity] = static_cast<uint8_t>(stored);
            errors[parity] = widen(2 * stored + parity, Bits + 1) - static_cast<int>(value);
        }
        table[value].gainOfOne = static_cast<int16_t>(errors[0] * errors[0] - errors[1] * errors[1]);
    }
    return table;
}();

template <unsigned ModeNumber>
class EndpointCoding {
public:
    static void readLiteral(StripeReader& reader, bc7::Block& block) {
        for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
            for (unsigned c = 0; c < kComponents; ++c) {
                const unsigned bits = componentBits(kMode, c);
                const uint32_t pair = reader.bits(kLiteralEndpoints, 2 * bits);
                block.endpoints[subset][0][c] = static_cast<uint8_t>(bitsOf(pair, 0, bits));
                block.endpoints[subset][1][c] = static_cast<uint8_t>(bitsOf(pair, bits, bits));
            }
        }
        readParity(reader, kLiteralEndpoints, {}, block);
    }

    /// `source` is in eight bits and without a rotation.
    static void readPredicted(StripeReader& reader, EndpointPair source, bool hasAlpha, bc7::Block& block) {
        constexpr unsigned kFirstStream = kMode.colorBits >= 6 ? kFineResiduals : kCoarseResiduals;
        constexpr uint8_t kOpaque = 127;
        const bool skipsAlpha = ModeNumber == 6 && !hasAlpha;

        Quantised predicted = quantise({rotatedAs(block, source[0]), rotatedAs(block, source[1])});
        if (skipsAlpha)
            predicted.pair[0][kAlpha] = predicted.pair[1][kAlpha] = kOpaque;

        // A component's stream has the residuals of all subsets in a row.
        std::array<std::array<uint8_t, size_t{2} * kMode.subsets>, 4> residuals{};
        for (unsigned c = 0; c < (skipsAlpha ? 3 : kComponents); ++c)
            std::memcpy(residuals[c].data(), reader.bytes(kFirstStream + c, 2 * kMode.subsets), residuals[c].size());

        for (unsigned i = 0; i < 2 * kMode.subsets; ++i) {
            Rgba residual = rotatedAs(block, {residuals[0][i], residuals[1][i], residuals[2][i], residuals[3][i]});
            residual[kRed] += residual[kGreen];
            residual[kBlue] += residual[kGreen];
            residual = rotatedAs(block, residual);
            for (unsigned c = 0; c < kComponents; ++c) {
                const unsigned sum = predicted.pair[i % 2][c] + residual[c];
                block.endpoints[i / 2][i % 2][c] = static_cast<uint8_t>(bitsOf(sum, 0, componentBits(kMode, c)));
            }
        }
        readParity(reader, kParityResiduals, predicted.parity, block);
    }

    /// An endpoint in eight bits, with its rotation undone.
    [[nodiscard]] static Rgba widened(const bc7::Block& block, unsigned subset, unsigned end) {
        Rgba wide = {0, 0, 0, 255};
        for (unsigned c = 0; c < kComponents; ++c) {
            const unsigned stored = block.endpoints[subset][end][c];
            const unsigned bits = componentBits(kMode, c);
            wide[c] = kParityBits == 0 ? widen(stored, bits) : widen(2 * stored + block.parity[subset][end], bits + 1);
        }
        return rotatedAs(block, wide);
    }

private:
    static constexpr bc7::Mode kMode = bc7::kModes[ModeNumber];
    static constexpr unsigned kComponents = kMode.storedChannels();
    static constexpr unsigned kParityBits = parityBitsPerSubset(kMode);

    struct Quantised {
        EndpointPair pair;
        std::array<uint8_t, 2> parity;
    };

    static Rgba rotatedAs(const bc7::Block& block, Rgba color) {
        return kMode.rotationBits == 0 ? color : rotated(color, block.rotation);
    }

    static Quantised quantise(const EndpointPair& wide) {
        Quantised result{};
        if constexpr (kParityBits == 0) {
            for (unsigned end = 0; end < 2; ++end) {
                for (unsigned c = 0; c < kComponents; ++c)
                    result.pair[end][c] = narrow(wide[end][c], (1U << componentBits(kMode, c)) - 1);
            }
        } else {
            // In the modes with P-bits, alpha is as wide as the colours.
            const std::array<QuantisedValue, 256>& table = kQuantisedWithParity<kMode.colorBits>;
            std::array<int, 2> gains{};
            for (unsigned end = 0; end < 2; ++end) {
                for (unsigned c = 0; c < kComponents; ++c)
                    gains[end] += table[wide[end][c]].gainOfOne;
            }
            for (unsigned end = 0; end < 2; ++end) {
                result.parity[end] = (kParityBits == 1 ? gains[0] + gains[1] : gains[end]) > 0 ? 1 : 0;
                for (unsigned c = 0; c < kComponents; ++c)
                    result.pair[end][c] = table[wide[end][c]].byParity[result.parity[end]];
            }
        }
        return result;
    }

    /// A P-bit that a subset shares is given to both of its endpoints.
    static void readParity(StripeReader& reader, Stream stream, std::array<uint8_t, 2> predicted, bc7::Block& block) {
        if constexpr (kParityBits != 0) {
            const uint32_t bits = reader.bits(stream, kParityBits * kMode.subsets);
            for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
                for (unsigned end = 0; end < 2; ++end) {
                    const uint32_t bit = bitsOf(bits, kParityBits * subset + end % kParityBits, 1);
                    block.parity[subset][end] = static_cast<uint8_t>(predicted[end] ^ bit);
                }
            }
        }
    }
};

} // namespace texscope::xubc7
