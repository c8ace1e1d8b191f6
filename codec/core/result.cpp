#include "core/result.h"

#include <fmt/core.h>

namespace texscope {

std::string Failure::describe() const {
    return range ? fmt::format("{} (offset {})", message, range->offset) : message;
}

Finding Failure::asFinding() const {
    const Severity otherwise = code == "codec" ? Severity::Note : Severity::Warning;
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

Failure damaged(std::string_view code, std::string message, ByteRange range) {
    return {FailureKind::Damaged, std::string(code), std::move(message), range};
}

Failure unsupported(std::string_view code, std::string message, std::optional<ByteRange> range) {
    return {FailureKind::Unsupported, std::string(code), std::move(message), range};
}

Failure badRequest(std::string_view code, std::string message) {
    return {FailureKind::BadRequest, std::string(code), std::move(message), {}};
}

Failure cancelled() {
    return {FailureKind::Cancelled, "cancelled", "cancelled", {}};
}

Failure outOfMemory() {
    return unsupported("out-of-memory", "there is not enough free memory for this texture");
}

} // namespace texscope
