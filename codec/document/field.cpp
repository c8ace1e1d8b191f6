#include "document/field.h"

#include <algorithm>

namespace texscope {
namespace {

bool holds(const Field& field, uint64_t offset) {
    return offset >= field.range.offset && offset < field.range.end();
}

/// The child of `group` that holds a byte. Records lie in file order and there may be a million, so they are bisected.
std::optional<size_t> rowAt(const Field& group, uint64_t offset) {
    const auto child = std::ranges::find_if(group.children, [&](const Field& field) { return holds(field, offset); });
    if (child != group.children.end())
        return child - group.children.begin();
    size_t low = 0;
    size_t high = group.recordCount;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (group.readRecord(middle).range.end() <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < group.recordCount && holds(group.readRecord(low), offset))
        return group.children.size() + low;
    return std::nullopt;
}

} // namespace

std::vector<size_t> fieldPathAt(std::span<const Field> structure, uint64_t offset) {
    for (size_t top = 0; top < structure.size(); ++top) {
        if (!holds(structure[top], offset))
            continue;
        std::vector path = {top};
        Field field = structure[top];
        while (const auto row = rowAt(field, offset)) {
            path.push_back(*row);
            field = field.child(*row);
        }
        if (path.size() > 1)
            return path;
    }
    return {};
}

} // namespace texscope
