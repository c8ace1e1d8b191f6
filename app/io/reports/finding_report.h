#pragma once

#include "core/finding.h"

#include <string>

class QJsonObject;

namespace texscope {

struct Coverage;
struct Document;

/// With a capital and a full stop.
[[nodiscard]] std::string asSentence(std::string_view message);

/// The message, what follows from it and what to do, each on a line of its own.
[[nodiscard]] std::string findingText(const Document& document, const Finding& finding, std::string_view indent);

/// "1 error, 2 warnings", or "no findings".
[[nodiscard]] std::string tallyOf(std::span<const Finding> findings);

[[nodiscard]] QJsonObject findingJson(const Document& document, const Finding& finding);

/// What was checked on one line, and each thing that was not on another.
[[nodiscard]] std::string coverageText(const Coverage& coverage, std::string_view indent);
[[nodiscard]] QJsonObject coverageJson(const Coverage& coverage);

} // namespace texscope
