#pragma once

#include "core/result.h"
#include "document/field.h"

#include <initializer_list>
#include <string_view>

namespace texscope {

/// A number and where it is stored.
struct Located {
    uint64_t value = 0;
    ByteRange range;

    operator uint64_t() const { return value; }
    [[nodiscard]] uint32_t u32() const { return static_cast<uint32_t>(value); }
};

/// Says "`name` is `field`, but must be `expected`".
[[nodiscard]] Failure wrongField(FindingCode code, std::string_view name, Located field, std::string_view expected);

/// A name for a value, or for a bit.
struct Named {
    uint64_t value;
    std::string_view name;
};

[[nodiscard]] std::string_view nameIn(std::span<const Named> names, uint64_t value,
                                      std::string_view otherwise = "unknown");

/// Reads consecutive fields and records each as a child of one group. A field that the file does not hold whole reads
/// as zero and is not recorded.
class FieldReader {
public:
    /// With a null `group` nothing is recorded.
    FieldReader(Bytes file, uint64_t offset, Field* group, std::endian order = std::endian::little);

    /// `size` is in bytes, at most eight. These four differ only in how the field is shown.
    Located number(std::string_view name, unsigned size, std::string_view meaning = {});
    Located hex(std::string_view name, unsigned size, std::string_view meaning = {});
    Located choice(std::string_view name, unsigned size, std::span<const Named> names);
    Located flags(std::string_view name, unsigned size, std::span<const Named> bits);
    /// Some bits of a number of `size` bytes. Only the field that ends the number moves on.
    Located bitField(std::string_view name, unsigned size, unsigned firstBit, unsigned bitCount,
                     std::string_view meaning = {});
    /// Up to eight numbers of one byte each, returned as one with the first in its low byte.
    Located byteList(std::string_view name, unsigned size, std::string_view meaning = {});
    Bytes bytes(std::string_view name, uint64_t size, std::string_view meaning = {});

    /// Sets the meaning of the field just read.
    void explain(std::string_view meaning);

    [[nodiscard]] uint64_t offset() const { return offset_; }
    /// Whether every field so far was in the file.
    [[nodiscard]] bool isWhole() const { return offset_ <= file_.size(); }

private:
    Field* record(std::string_view name, ByteRange range, std::string_view meaning);

    Bytes file_;
    uint64_t offset_;
    Field* group_;
    Field* last_ = nullptr;
    std::endian order_;
};

/// A group for `count` records of `size` bytes, as far as `file` holds them. `read(reader, index)` reads one and
/// returns a summary of it; it is called again whenever a record is looked at.
[[nodiscard]] Field recordTable(std::string_view name, std::string_view recordName, Bytes file, uint64_t offset,
                                uint64_t count, uint32_t size, std::function<std::string(FieldReader&, size_t)> read,
                                std::endian order = std::endian::little);

} // namespace texscope
