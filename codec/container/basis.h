#pragma once

#include "container/document_builder.h"

namespace texscope {

inline constexpr std::string_view kBasisSignature = "sB";

void readBasis(DocumentBuilder& builder);

} // namespace texscope
