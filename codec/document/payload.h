// From a document to the symbols of a surface, whole or salvaged.
//
// Salvage decodes what it can of a damaged surface, and says of each block how far it can be trusted. How far damage
// spreads depends on how the blocks are stored:
//
//   - Blocks of a fixed size (UASTC, GPU formats) stand alone. Only those that are missing or illegal are lost.
//   - An entropy-coded stream (ETC1S, CRN, BTIC1, supercompression) has no place at which a decoder could start
//     again, so all blocks after the first impossible symbol are lost. Wrong bits often decode to possible symbols
//     for a long way before that, so the earlier blocks are doubtful. If the stream was only cut, they are intact.
//   - A checksum that fails cannot say where, so every block under it is doubtful.
//
// Each `Payload` marks the blocks and fills in the lost ones, so that transcoders see an ordinary surface.
// `decodeSurface` then adds the doubts that come from checksums and from the file as a whole.

#pragma once

#include "core/finding_code.h"
#include "document/document.h"
#include "document/symbolic_surface.h"
#include "payload/stream_fault.h"
#include "payload/trace.h"

namespace texscope {

/// A doubtful block has decoded, but from bytes that may be wrong.
enum class BlockState : uint8_t { Intact, Doubtful, Lost };

struct DecodedSurface {
    SymbolicSurface symbols;
    /// Set if it decoded, but a checksum that covers it does not hold.
    std::optional<Failure> checksumFault;
    /// Set if it did not decode whole, which only salvage allows.
    std::optional<Failure> fault{};
    /// For each block, row by row. Empty if all are intact.
    std::vector<BlockState> blocks{};
};

/// What is wrong with a surface, and how many of its blocks that affects.
struct Damage {
    Failure cause;
    uint64_t lostBlocks = 0;
    uint64_t doubtfulBlocks = 0;
    uint64_t blocks = 0;
};

[[nodiscard]] std::optional<Damage> damageOf(const DecodedSurface& surface);

/// With `Salvage`, a surface that breaks is still given, with its lost blocks filled in.
enum class OnDamage : uint8_t { Fail, Salvage };

/// Decodes the slice with this index, counts it and verifies it. It is called for slices without a `fault`, in order.
using SliceAnalyzer = std::function<Result<StreamEnd>(uint32_t slice)>;

/// Joins a document's slices to the decoder of their codec. Any thread may call it.
class Payload {
public:
    virtual ~Payload() = default;

    /// The surface's slices have no `fault`, except that with `Salvage` they may lack bytes.
    virtual Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                          Progress& progress) const = 0;

    /// How each block is coded. The surface is one that salvage gives.
    virtual Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const;
    /// `statistics` is a copy of the document's `codebookStatistics`. Both arguments outlive the analyser.
    [[nodiscard]] virtual SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const = 0;
};

/// The one way from a document to a surface's symbols. Salvage too fails if no block survives.
Result<DecodedSurface> decodeSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress,
                                     OnDamage onDamage = OnDamage::Fail);

/// How each block is coded. Unsupported for a payload that stores plain blocks.
Result<Trace> traceSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress);

/// `covered` says of what the checksum is taken.
[[nodiscard]] Failure sliceChecksumFault(const Document& document, uint32_t slice, std::string_view covered,
                                         uint16_t computed);

/// For every codec but ETC1S, whose checksum is of the decoded blocks. Empty if it holds or there is none.
[[nodiscard]] std::optional<Failure> verifyStoredBytes(const Document& document, uint32_t slice);

/// The state of the blocks that a stream gave before it broke with this fault.
[[nodiscard]] BlockState stateBefore(const Failure& fault);

/// Whether a slice's `fault` says only that the file lacks some of its bytes, so that the rest can be salvaged.
[[nodiscard]] bool lacksOnlyBytes(const Failure& fault);

} // namespace texscope
