// The rules of KTX2, in one file for each part of a KTX2 file. A rule is one call to `Rules`, with the number that
// Khronos's validator gives it. Those numbers are in the expected output of its tests (KTX-Software-CTS,
// clitests/golden/validate), and let a script compare the two programs. A rule that the validator lacks has the number
// 0.

#pragma once

#include "container/ktx2/layout.h"

namespace texscope::ktx2 {

// header_rules.cpp
void checkIdentifier(DocumentBuilder& builder, const Header& header);
void checkHeader(DocumentBuilder& builder, const Layout& layout);

// index_rules.cpp
void checkSections(DocumentBuilder& builder, const Layout& layout);
void checkLevels(DocumentBuilder& builder, const Layout& layout);

// descriptor_rules.cpp
void checkDescriptor(DocumentBuilder& builder, const Layout& layout);

// metadata_rules.cpp
void checkMetadata(DocumentBuilder& builder, const Layout& layout);

// stream_rules.cpp: `model` is that of UASTC HDR 6×6, XUASTC or XUBC7, as stated or inferred
void checkBlockStreams(DocumentBuilder& builder, const Layout& layout, uint64_t model);

// gltf_rules.cpp
void checkGltf(DocumentBuilder& builder, const Layout& layout);

/// Reports the broken rules of one part of a file. Errors get that part's `code`, and `id` is the Khronos number.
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
    void report(FindingCode code, uint16_t id, ByteRange range, std::string message) const;

    DocumentBuilder& builder_;
    FindingCode code_;
};

} // namespace texscope::ktx2
