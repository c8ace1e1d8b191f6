#pragma once

#include "container/document_builder.h"

namespace texscope::ktx2 {

enum ColorModel : uint8_t {
    kModelEtc1s = 163,
    kModelUastc = 166,
    kModelUastcHdr4x4 = 167,
    kModelUastcHdr6x6 = 168,
    kModelXuastc = 169,
    kModelXubc7 = 170,
};

/// What the basic block of the data format descriptor says.
struct Descriptor {
    Located colorModel;
    bool hasAlpha = false;
    bool isSrgb = false;
};

/// Empty if the file has no readable basic block; a finding then says why.
std::optional<Descriptor> readDescriptor(DocumentBuilder& builder, ByteRange range);

} // namespace texscope::ktx2
