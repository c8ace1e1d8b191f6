#pragma once

#include "container/document_builder.h"

namespace texscope {

inline constexpr std::string_view kDdsSignature = "DDS ";

void readDds(DocumentBuilder& builder);

} // namespace texscope
