#pragma once

#include "document/reading/document_builder.h"

namespace texscope::ktx2 {

/// Reports the broken rules of one section of a file. Each rule is given by its Khronos number.
class Rules {
public:
    Rules(DocumentBuilder& builder, FindingCode code) : builder_(builder), code_(code) {}

    /// Says "`name` is `field`, but must be `expected`" unless the rule holds. Returns `holds`.
    bool require(bool holds, uint16_t id, std::string_view name, Located field, std::string_view expected) const;
    /// The same for a field that has one right value. `why` follows that value.
    bool requireEqual(uint16_t id, std::string_view name, Located field, uint64_t expected,
                      std::string_view why = {}) const;

    void error(uint16_t id, ByteRange range, std::string message) const;
    /// For what is allowed but unusual.
    void warning(uint16_t id, ByteRange range, std::string message) const;
    /// For what Khronos's validator warns of, but good files from common tools have and loaders pass over.
    void note(uint16_t id, ByteRange range, std::string message) const;

private:
    DocumentBuilder& builder_;
    FindingCode code_;
};

} // namespace texscope::ktx2
