#include "document/reading/field_reader.h"

#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {

Failure wrongField(FindingCode code, std::string_view name, Located field, std::string_view expected) {
    return damaged(code, fmt::format("{} is {}, but must be {}", name, field.value, expected), field.range);
}

std::string_view nameIn(std::span<const Named> names, uint64_t value, std::string_view otherwise) {
    const auto found = std::ranges::find(names, value, &Named::value);
    return found != names.end() ? found->name : otherwise;
}

FieldReader::FieldReader(Bytes file, uint64_t offset, Field* group, std::endian order)
    : file_(file), offset_(offset), group_(group), order_(order) {
    if (group != nullptr && group->range.length == 0)
        group->range = {offset, 0};
}

Field* FieldReader::record(std::string_view name, ByteRange range, std::string_view meaning) {
    offset_ = range.end();
    last_ = nullptr;
    if (group_ != nullptr && range.fitsIn(file_.size())) {
        last_ = &group_->children.emplace_back();
        last_->name = name;
        last_->meaning = meaning;
        last_->range = range;
        group_->range.length = std::max(group_->range.length, range.end() - group_->range.offset);
    }
    return last_;
}

Located FieldReader::number(std::string_view name, unsigned size, std::string_view meaning) {
    ASSERT(size <= sizeof(uint64_t));
    Located read{.range = {offset_, size}};
    if (read.range.fitsIn(file_.size())) {
        for (unsigned i = 0; i < size; ++i) {
            const unsigned significance = order_ == std::endian::little ? i : size - 1 - i;
            read.value |= uint64_t{file_[offset_ + i]} << (8 * significance);
        }
    }
    if (Field* field = record(name, read.range, meaning)) {
        field->number = read.value;
        field->value = std::to_string(read.value);
    }
    return read;
}

Located FieldReader::hex(std::string_view name, unsigned size, std::string_view meaning) {
    const Located read = number(name, size, meaning);
    if (last_ != nullptr)
        last_->value = fmt::format("0x{:0{}X}", read.value, size * 2);
    return read;
}

Located FieldReader::choice(std::string_view name, unsigned size, std::span<const Named> names) {
    const Located read = number(name, size);
    explain(nameIn(names, read));
    return read;
}

Located FieldReader::flags(std::string_view name, unsigned size, std::span<const Named> bits) {
    const Located read = hex(name, size);
    if (last_ == nullptr)
        return read;
    std::string meaning;
    uint64_t unknown = read;
    for (const Named& bit : bits) {
        if ((read & bit.value) != 0)
            meaning += fmt::format(", {}", bit.name);
        unknown &= ~bit.value;
    }
    if (unknown != 0)
        meaning += fmt::format(", unknown bits 0x{:X}", unknown);
    explain(meaning.empty() ? "none set" : meaning.substr(2));
    return read;
}

Located FieldReader::bitField(std::string_view name, unsigned size, unsigned firstBit, unsigned bitCount,
                              std::string_view meaning) {
    Located read = number(name, size, meaning);
    read.value = bitsOf(read.value, firstBit, bitCount);
    if (last_ != nullptr) {
        last_->number = read.value;
        last_->value = std::to_string(read.value);
    }
    if (firstBit + bitCount < size * 8)
        offset_ = read.range.offset;
    return read;
}

Bytes FieldReader::bytes(std::string_view name, uint64_t size, std::string_view meaning) {
    constexpr size_t kMostBytesShown = 16;
    const ByteRange range{offset_, size};
    if (Field* field = record(name, range, meaning))
        field->value = hexDump(clip(file_, range), kMostBytesShown);
    return clip(file_, range);
}

Located FieldReader::byteList(std::string_view name, unsigned size, std::string_view meaning) {
    const Located list = FieldReader(file_, offset_, nullptr).number(name, size);
    bytes(name, size, meaning);
    return list;
}

void FieldReader::explain(std::string_view meaning) {
    if (last_ != nullptr)
        last_->meaning = meaning;
}

Field recordTable(std::string_view name, std::string_view recordName, Bytes file, uint64_t offset, uint64_t count,
                  uint32_t size, std::function<std::string(FieldReader&, size_t)> read, std::endian order) {
    ASSERT(size != 0);
    Field table;
    table.name = name;
    table.value = std::to_string(count);
    table.recordCount = std::min<uint64_t>(count, clip(file, {offset, UINT64_MAX}).size() / size);
    table.range = {offset, table.recordCount * size};
    if (table.recordCount < count)
        table.meaning = fmt::format("the file holds only {}", table.recordCount);
    table.readRecord = [=, label = std::string(recordName), read = std::move(read)](size_t index) {
        Field record;
        record.name = fmt::format("{} {}", label, index);
        FieldReader reader(file, offset + index * size, &record, order);
        record.meaning = read(reader, index);
        return record;
    };
    return table;
}

} // namespace texscope
