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
    builder_.report({Severity::Error, code_, std::move(message), range, id});
}

void Rules::warning(uint16_t id, ByteRange range, std::string message) const {
    builder_.report({Severity::Warning, FindingCode::Ktx2Unusual, std::move(message), range, id});
}

void Rules::note(uint16_t id, ByteRange range, std::string message) const {
    builder_.report({Severity::Note, FindingCode::Ktx2Convention, std::move(message), range, id});
}

} // namespace texscope::ktx2
