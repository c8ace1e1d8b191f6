#include "core/result.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope {

std::string Failure::describe() const {
    return range ? fmt::format("{} (offset {})", message, range->offset) : message;
}

Finding Failure::asFinding() const {
    const Severity otherwise = code == FindingCode::Codec ? Severity::Note : Severity::Warning;
    return {kind == FailureKind::Damaged ? Severity::Error : otherwise,
            code,
            message,
            range.value_or(ByteRange{}),
            khronosId,
            spot};
}

Failure Failure::within(std::string_view part) const {
    return {kind, code, fmt::format("{}: {}", part, message), range, khronosId, spot};
}

Failure damaged(FindingCode code, std::string message, ByteRange range) {
    return {FailureKind::Damaged, code, std::move(message), range};
}

Failure unsupported(FindingCode code, std::string message, std::optional<ByteRange> range) {
    return {FailureKind::Unsupported, code, std::move(message), range};
}

Failure badRequest(FindingCode code, std::string message) {
    return {FailureKind::BadRequest, code, std::move(message), {}};
}

Failure cancelled() {
    return {FailureKind::Cancelled, FindingCode::Cancelled, "cancelled", {}};
}

Failure outOfMemory() {
    return unsupported(FindingCode::OutOfMemory, "there is not enough free memory for this texture");
}

} // namespace texscope
