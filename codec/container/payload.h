#pragma once

#include "container/document.h"
#include "payload/stream_fault.h"
#include "payload/symbolic_surface.h"

namespace texscope {

struct DecodedSurface {
    SymbolicSurface symbols;
    /// Set if it decoded, but a checksum that covers it does not hold.
    std::optional<Failure> checksumFault;
};

/// Decodes the slice with this index, counts it and verifies it. It is called for slices without a `fault`, in order.
using SliceMeter = std::function<Result<StreamEnd>(uint32_t slice)>;

/// Joins a document's slices to the decoder of their codec. Any thread may call it.
class Payload {
public:
    virtual ~Payload() = default;

    /// The surface's slices have no `fault`.
    virtual Result<DecodedSurface> decode(const Document& document, const Surface& surface,
                                          Progress& progress) const = 0;

    /// `statistics` is a copy of the document's `codebookStatistics`. Both arguments outlive the meter.
    [[nodiscard]] virtual SliceMeter meter(const Document& document, Statistics& statistics) const = 0;
};

/// The one way from a document to a surface's symbols.
Result<DecodedSurface> decodeSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress);

inline constexpr std::string_view kSliceChecksumCode = "slice-crc";

/// `covered` says of what the checksum is taken.
[[nodiscard]] Failure sliceChecksumFault(const Document& document, uint32_t slice, std::string_view covered,
                                         uint16_t computed);

} // namespace texscope
