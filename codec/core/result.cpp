#include "core/result.h"

#include "core/finding_code.h"
#include "core/finding_table.h"

#include <fmt/core.h>

namespace texscope {

std::string Failure::describe() const {
    return range ? fmt::format("{} (offset {})", message, range->offset) : message;
}

Finding Failure::asFinding() const {
    Finding finding = makeFinding(code, message, range.value_or(ByteRange{}));
    finding.khronosId = khronosId;
    finding.spot = spot;
    // A code that serves both for damage and for what is only unsupported is milder for the latter.
    if (kind != FailureKind::Damaged && rowOf(code).loweredSeverity)
        return lowered(std::move(finding));
    return finding;
}

Failure Failure::within(std::string_view part) const {
    Failure named = *this;
    named.message = fmt::format("{}: {}", part, message);
    return named;
}

Failure damaged(FindingCode code, std::string message, ByteRange range) {
    return {.kind = FailureKind::Damaged, .code = code, .message = std::move(message), .range = range};
}

Failure unsupported(FindingCode code, std::string message, std::optional<ByteRange> range) {
    return {.kind = FailureKind::Unsupported, .code = code, .message = std::move(message), .range = range};
}

Failure badRequest(FindingCode code, std::string message) {
    return {.kind = FailureKind::BadRequest, .code = code, .message = std::move(message)};
}

Failure cancelled() {
    return {.kind = FailureKind::Cancelled, .code = FindingCode::Cancelled, .message = "cancelled"};
}

Failure outOfMemory() {
    return unsupported(FindingCode::OutOfMemory, "there is not enough free memory for this texture");
}

} // namespace texscope
