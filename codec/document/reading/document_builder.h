#pragma once

#include "core/finding_list.h"
#include "document/document.h"
#include "document/reading/field_reader.h"

#include <deque>

namespace texscope {

/// What a container's reader fills in. It turns the ranges that the reader claims into regions, and into findings
/// where they do not fit the file.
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
    /// Claims a range without which nothing can be decoded.
    bool require(const std::string& name, RegionKind kind, ByteRange range);
    /// Where the header says that the file ends. Without this, the last claimed byte is taken.
    void declareEnd(uint64_t end) { declaredEnd_ = end; }
    [[nodiscard]] bool isCutShort() const { return declaredEnd_ > document_.fileSize; }

    void report(Finding finding) { findings_.add(std::move(finding)); }
    void error(FindingCode code, std::string message, ByteRange range);
    void warning(FindingCode code, std::string message, ByteRange range);
    /// Reports why no surface can be decoded. The first reason stands.
    void refuse(Failure failure);
    /// The same for a reason that another finding reports.
    void refuseQuietly(Failure failure);
    /// Refuses if `status` has failed. Returns whether it held.
    bool ensure(const Status& status);
    [[nodiscard]] bool isRefused() const { return document_.refusal.has_value(); }

    /// Compares a stored CRC-16 with that of `covered`, and explains the header field. Empty if they match.
    std::optional<Failure> verifyChecksum(FindingCode code, std::string_view what, Field& header, Located stored,
                                          ByteRange covered);

    /// Appends a slice and returns its index. A size past the limits or an absent range becomes its fault.
    uint32_t addSlice(Slice slice, ByteRange sizeField);
    /// Names the bytes of a slice that has them to itself.
    void claimSlice(uint32_t index);

    [[nodiscard]] Document finish() &&;

private:
    [[nodiscard]] Failure absent(std::string_view name, ByteRange range) const;
    [[nodiscard]] Finding describeCut(uint64_t end) const;
    [[nodiscard]] std::vector<Finding> checkExtent() const;
    void layOutRegions(uint64_t end);
    [[nodiscard]] uint64_t contentEnd() const;

    Document document_;
    std::deque<Field> groups_;
    FindingList findings_;
    std::vector<Region> claims_;
    std::optional<uint64_t> declaredEnd_;
};

} // namespace texscope
