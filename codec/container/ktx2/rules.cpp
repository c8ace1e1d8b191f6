#include "container/ktx2/rules.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope::ktx2 {

bool Rules::require(bool holds, uint16_t id, std::string_view name, Located field, std::string_view expected) const {
    if (!holds)
        error(id, field.range, wrongField(code_, name, field, expected).message);
    return holds;
}

bool Rules::requireEqual(uint16_t id, std::string_view name, Located field, uint64_t expected,
                         std::string_view why) const {
    return field == expected ||
           require(false, id, name, field, fmt::format("{}{}{}", expected, why.empty() ? "" : " ", why));
}

void Rules::error(uint16_t id, ByteRange range, std::string message) const {
    report(code_, id, range, std::move(message));
}

void Rules::warning(uint16_t id, ByteRange range, std::string message) const {
    report(FindingCode::Ktx2Unusual, id, range, std::move(message));
}

void Rules::note(uint16_t id, ByteRange range, std::string message) const {
    report(FindingCode::Ktx2Convention, id, range, std::move(message));
}

void Rules::report(FindingCode code, uint16_t id, ByteRange range, std::string message) const {
    Finding finding = makeFinding(code, std::move(message), range);
    finding.khronosId = id;
    builder_.report(std::move(finding));
}

} // namespace texscope::ktx2
