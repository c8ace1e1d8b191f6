#include "document/reading/document_builder.h"

#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace texscope {

namespace {

constexpr uint16_t kKhronosUnexpectedEnd = 1003;

/// "level 3", "levels 0 to 8", or "levels 0, 2, 5".
std::string nameLevels(const std::set<uint32_t>& levels) {
    if (levels.size() == 1)
        return fmt::format("level {}", *levels.begin());
    if (*levels.rbegin() - *levels.begin() + 1 == levels.size())
        return fmt::format("levels {} to {}", *levels.begin(), *levels.rbegin());
    std::string list;
    for (const uint32_t level : levels)
        list += fmt::format("{}{}", list.empty() ? "levels " : ", ", level);
    return list;
}

} // namespace

DocumentBuilder::DocumentBuilder(std::shared_ptr<const ByteBuffer> bytes, uint64_t fileSize,
                                 const ReadOptions& options) {
    document_.storage = std::move(bytes);
    document_.fileSize = fileSize;
    document_.options = options;
}

Field& DocumentBuilder::addGroup(std::string_view name) {
    Field& group = groups_.emplace_back();
    group.name = name;
    return group;
}

Field& DocumentBuilder::addGroup(Field group) {
    return groups_.emplace_back(std::move(group));
}

bool DocumentBuilder::claim(std::string name, RegionKind kind, ByteRange range, std::optional<uint32_t> level,
                            std::optional<uint32_t> slice) {
    if (range.length == 0)
        return true;
    claims_.push_back({std::move(name), kind, range, level, slice});
    return range.fitsIn(file().size());
}

bool DocumentBuilder::require(const std::string& name, RegionKind kind, ByteRange range) {
    const bool present = claim(name, kind, range);
    // No finding here: `checkExtent` names all that is missing in one.
    if (!present && !isRefused())
        document_.refusal = absent(name, range);
    return present;
}

Failure DocumentBuilder::absent(std::string_view name, ByteRange range) const {
    const uint64_t size = document_.fileSize;
    const bool isCut = declaredEnd_.value_or(UINT64_MAX) > size;
    Failure failure = damaged(isCut ? FindingCode::Truncated : FindingCode::OutsideFile,
                              fmt::format("{} needs bytes {} to {}, but the file ends after {}", name, range.offset,
                                          range.end() - 1, counted(size, "byte")),
                              {std::min(range.offset, size), range.offset < size ? size - range.offset : 0});
    failure.khronosId = document_.container == ContainerKind::Ktx2 ? kKhronosUnexpectedEnd : 0;
    return failure;
}

void DocumentBuilder::error(FindingCode code, std::string message, ByteRange range) {
    report({Severity::Error, code, std::move(message), range});
}

void DocumentBuilder::warning(FindingCode code, std::string message, ByteRange range) {
    report({Severity::Warning, code, std::move(message), range});
}

void DocumentBuilder::refuse(Failure failure) {
    report(failure.asFinding());
    refuseQuietly(std::move(failure));
}

void DocumentBuilder::refuseQuietly(Failure failure) {
    if (!isRefused())
        document_.refusal = std::move(failure);
}

bool DocumentBuilder::ensure(const Status& status) {
    if (!status)
        refuse(status.failure());
    return static_cast<bool>(status);
}

std::optional<Failure> DocumentBuilder::verifyChecksum(FindingCode code, std::string_view what, Field& header,
                                                       Located stored, ByteRange covered) {
    const auto explain = [&](std::string meaning) {
        if (const auto field = std::ranges::find(header.children, stored.range, &Field::range);
            field != header.children.end())
            field->meaning = std::move(meaning);
    };
    if (!covered.fitsIn(file().size())) {
        explain("cannot be checked: bytes are missing");
        return absent(fmt::format("the checksum of the {}", what), covered);
    }
    const uint16_t computed = crc16(clip(file(), covered));
    explain(checksumVerdict(stored, computed));
    if (computed == stored)
        return std::nullopt;
    const Failure mismatch =
        damaged(code,
                fmt::format("the {} has changed since it was written: its CRC-16 is 0x{:04X}, but 0x{:04X} is stored",
                            what, computed, stored.value),
                covered);
    report(mismatch.asFinding());
    return mismatch;
}

uint32_t DocumentBuilder::addSlice(Slice slice, ByteRange sizeField) {
    const auto index = static_cast<uint32_t>(document_.slices.size());
    Slice& added = document_.slices.emplace_back(std::move(slice));
    if (const Status size = limits::checkSize(added.width, added.height, sizeField); !size)
        added.fault = std::make_shared<const Failure>(size.failure());
    else if (added.width == 0 || added.height == 0)
        added.fault = std::make_shared<const Failure>(
            damaged(FindingCode::Size, fmt::format("its size is {}×{}", added.width, added.height), sizeField));

    if (added.fault) {
        added.fault = std::make_shared<const Failure>(added.fault->within(document_.sliceName(index)));
        report(added.fault->asFinding());
    } else if (!added.range.fitsIn(file().size())) {
        added.fault = std::make_shared<const Failure>(absent(document_.sliceName(index), added.range));
    }
    return index;
}

void DocumentBuilder::claimSlice(uint32_t index) {
    const Slice& slice = document_.slices[index];
    claim(document_.sliceName(index), slice.content == SliceContent::Alpha ? RegionKind::Alpha : RegionKind::Color,
          slice.range, slice.level, index);
}

uint64_t DocumentBuilder::contentEnd() const {
    uint64_t end = 0;
    for (const Region& claimed : claims_)
        end = std::max(end, claimed.range.end());
    return declaredEnd_.value_or(end);
}

Finding DocumentBuilder::describeCut(uint64_t end) const {
    const uint64_t size = document_.fileSize;
    std::string message = fmt::format("the file is cut short: it has {} of its {}, so {} {} missing", size,
                                      counted(end, "byte"), end - size, end - size == 1 ? "is" : "are");
    const auto first =
        std::ranges::find_if(claims_, [&](const Region& claimed) { return !claimed.range.fitsIn(size); });
    if (first != claims_.end())
        message += fmt::format(". It ends {} {}", first->range.offset < size ? "inside" : "before", first->name);
    std::set<uint32_t> lacking;
    std::set<uint32_t> whole;
    for (const Region& claimed : claims_) {
        if (claimed.level)
            (claimed.range.fitsIn(size) ? whole : lacking).insert(*claimed.level);
    }
    std::erase_if(whole, [&](uint32_t level) { return lacking.contains(level); });
    if (!lacking.empty() && lacking.size() + whole.size() > 1)
        message += fmt::format(", and lacks data of mip {}", nameLevels(lacking));
    if (!lacking.empty() && !whole.empty())
        message += fmt::format("; {} {} whole", nameLevels(whole), whole.size() == 1 ? "is" : "are");
    Finding finding{Severity::Error, FindingCode::Truncated, message, {size, 0}, absent({}, {size, 1}).khronosId};
    const auto& slices = document_.slices;
    if (const auto cut = std::ranges::find_if(
            slices, [&](const Slice& s) { return s.range.offset <= size && !s.range.fitsIn(size); });
        cut != slices.end())
        finding.spot.slice = static_cast<uint32_t>(cut - slices.begin());
    return finding;
}

std::vector<Finding> DocumentBuilder::checkExtent() const {
    if (contentEnd() > document_.fileSize)
        return {describeCut(contentEnd())};
    FindingList findings;
    for (const Region& claimed : claims_) {
        if (!claimed.range.fitsIn(document_.fileSize))
            findings.add(absent(claimed.name, claimed.range).asFinding());
    }
    return findings.list();
}

void DocumentBuilder::layOutRegions(uint64_t end) {
    const uint64_t size = document_.fileSize;
    uint64_t covered = 0;
    const auto fillUpTo = [&](uint64_t stop, const char* name) {
        if (stop <= covered)
            return;
        const ByteRange gap{covered, stop - covered};
        const bool blank = gap.fitsIn(file().size()) && std::ranges::all_of(clip(file(), gap), std::logical_not{});
        document_.regions.push_back({name != nullptr ? name
                                     : blank         ? "padding"
                                                     : "unknown",
                                     blank ? RegionKind::Padding : RegionKind::Unknown, gap});
        covered = stop;
    };
    for (Region& claimed : claims_) {
        fillUpTo(std::min(claimed.range.offset, size), nullptr);
        if (claimed.range.offset < covered && claimed.range.fitsIn(size))
            warning(FindingCode::Overlap, fmt::format("{} overlaps {}", claimed.name, document_.regions.back().name),
                    claimed.range);
        if (const uint64_t stop = std::min(claimed.range.end(), size); stop > covered) {
            document_.regions.push_back(
                {std::move(claimed.name), claimed.kind, {covered, stop - covered}, claimed.level, claimed.slice});
            covered = stop;
        }
    }
    fillUpTo(std::min(end, size), nullptr);
    const ByteRange trailing{covered, size - covered};
    // A reader that gave up has not seen where the texture ends.
    const bool knowsEnd = !claims_.empty() && (declaredEnd_ || !isRefused());
    fillUpTo(size, knowsEnd ? "trailing bytes" : nullptr);
    if (knowsEnd && trailing.length != 0)
        warning(FindingCode::TrailingBytes,
                fmt::format("the file goes on for {} after its texture", counted(trailing.length, "byte")), trailing);
}

Document DocumentBuilder::finish() && {
    std::ranges::stable_sort(claims_, {}, [](const Region& claimed) { return claimed.range.offset; });
    std::ranges::stable_sort(document_.surfaces, {}, [](const SurfaceEntry& s) { return std::pair(s.image, s.level); });
    // Missing bytes are the cause of most else, so they come first.
    document_.findings = checkExtent();
    if (hasCode(document_.findings, FindingCode::Truncated) && isRefused() &&
        document_.refusal->kind == FailureKind::Damaged)
        document_.refusal = damaged(FindingCode::Truncated, document_.findings[0].message, document_.findings[0].range);
    layOutRegions(contentEnd());
    for (Finding& finding : findings_.list())
        document_.findings.push_back(std::move(finding));
    document_.structure.assign(std::move_iterator(groups_.begin()), std::move_iterator(groups_.end()));
    if (isRefused())
        document_.payload = nullptr;
    return std::move(document_);
}

} // namespace texscope
