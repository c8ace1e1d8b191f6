#pragma once

#include "container/basis/header.h"
#include "document/reading/document_builder.h"

namespace texscope::basis {

/// Refuses any version but the current one.
void checkVersion(DocumentBuilder& builder, const Header& header);

void checkTypeAndCounts(DocumentBuilder& builder, const Header& header);

/// The rules that hold between the header's fields, and between the images. Call it once the slices are known.
void checkFlagsAndImages(DocumentBuilder& builder, const Header& header);

} // namespace texscope::basis
