#pragma once

#include "container/document_builder.h"

namespace texscope {

inline constexpr std::string_view kCrnSignature = "Hx";

void readCrn(DocumentBuilder& builder);

} // namespace texscope
