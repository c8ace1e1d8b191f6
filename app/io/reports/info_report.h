#pragma once

#include "io/reports/document_tables.h"

namespace texscope {

class JsonLine;

/// Both need the file's analysis. The text shortens long lists; the JSON has everything.
[[nodiscard]] std::string infoText(const Inspection& file);
void writeInfoJson(JsonLine& json, const Inspection& file);

void writeFindingsJson(JsonLine& json, const Document& document, std::span<const Finding> findings);

} // namespace texscope
