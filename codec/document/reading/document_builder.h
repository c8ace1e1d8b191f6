#pragma once

#include "core/finding_list.h"
#include "document/document.h"
#include "document/reading/field_reader.h"

#include <deque>

namespace texscope {

/// What a container's reader fills in. A reader does four things with it:
///
///  1. It reads fields into groups (`addGroup`, with a `FieldReader`).
///  2. It claims each range of the file that a field points at (`claim`, `require`). `finish` turns the claims into
///     regions, and into the findings about missing, overlapping and trailing bytes, so no reader has rules for those.
///  3. It checks its format's rules. A broken rule is a `report`, after which the reader goes on, or a `refuse` if it
///     leaves nothing that can be decoded.
///  4. It adds the slices and surfaces, and attaches a payload.
class DocumentBuilder {
public:
    DocumentBuilder(std::shared_ptr<const ByteBuffer> bytes, uint64_t fileSize, const ReadOptions& options);

    [[nodiscard]] Bytes file() const { return document_.bytes(); }
    [[nodiscard]] const ReadOptions& options() const { return document_.options; }
    [[nodiscard]] Document& document() { return document_; }

    /// A new group at the top of the structure. The reference stays valid.
    Field& addGroup(std::string_view name);
    Field& addGroup(Field group);

    /// Names a range. Returns whether the file holds all of it.
    bool claim(std::string name, RegionKind kind, ByteRange range, std::optional<uint32_t> level = {},
               std::optional<uint32_t> slice = {});
    /// Claims a range without which nothing can be decoded. Unless the file holds it, refuses and returns false.
    bool require(const std::string& name, RegionKind kind, ByteRange range);
    /// Where the header says that the file ends. Without this, the last claimed byte is taken.
    void declareEnd(uint64_t end) { declaredEnd_ = end; }
    [[nodiscard]] bool isCutShort() const { return declaredEnd_ > document_.fileSize; }

    /// The finding has the severity that core/finding_table.cpp gives its code.
    void report(FindingCode code, std::string message, ByteRange range);
    /// The same for the milder case of a code that has a `loweredSeverity`.
    void reportLowered(FindingCode code, std::string message, ByteRange range);
    void report(Finding finding) { findings_.add(std::move(finding)); }
    /// Unless the rule holds, reports "`name` is `field`, but must be `expected`".
    void checkField(bool holds, FindingCode code, std::string_view name, Located field, std::string_view expected);

    /// Reports why no surface can be decoded. The first reason stands.
    void refuse(Failure failure);
    /// The same for a reason that another finding reports.
    void refuseWithoutFinding(Failure failure);
    /// Refuses if `status` has failed. Returns whether it held.
    bool ensure(const Status& status);
    [[nodiscard]] bool isRefused() const { return document_.refusal.has_value(); }

    /// Lists a CRC-16 that has been read, as not verified. Nothing is listed if the file ends before that field.
    void addChecksum(ChecksumKind kind, Located stored, std::endian order = std::endian::little);
    /// Compares a listed CRC-16 with that of `covered`, and writes the outcome beside its field, which is a child of
    /// `group`. Returns why it does not hold, if it does not.
    std::optional<Failure> verifyChecksum(ChecksumKind kind, Field& group, ByteRange covered);

    /// Appends a slice and returns its index. A size past the limits or an absent range becomes its fault.
    uint32_t addSlice(Slice slice, ByteRange sizeField);
    /// The same for a slice that is one whole surface, which is added too.
    void addSurface(const Slice& slice, ByteRange sizeField);
    /// Names the bytes of a slice that has them to itself.
    void claimSlice(uint32_t index);

    [[nodiscard]] Document finish() &&;

private:
    [[nodiscard]] Failure missingBytes(std::string_view name, ByteRange range) const;
    [[nodiscard]] Finding describeCut(uint64_t end) const;
    [[nodiscard]] std::vector<Finding> findMissingBytes() const;
    [[nodiscard]] uint64_t regionsEnd() const;
    void addUnclaimedRegion(uint64_t end, std::string_view name = {});
    void layOutRegions(uint64_t end);
    [[nodiscard]] uint64_t contentEnd() const;

    Document document_;
    std::deque<Field> groups_;
    FindingList findings_;
    std::vector<Region> claims_;
    std::optional<uint64_t> declaredEnd_;
};

} // namespace texscope
