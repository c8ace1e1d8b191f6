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

/// The number that Khronos's validator gives a file that ends too early. It knows only KTX2.
uint16_t khronosIdOfMissingBytes(const Document& document) {
    constexpr uint16_t kUnexpectedEndOfFile = 1003;
    return document.container == ContainerKind::Ktx2 ? kUnexpectedEndOfFile : 0;
}

/// How a finding speaks of a kind of checksum.
struct ChecksumWording {
    FindingCode code;
    std::string_view coveredPart;
};

ChecksumWording wordingOf(ChecksumKind kind) {
    if (kind == ChecksumKind::Header)
        return {FindingCode::HeaderCrc, "header"};
    if (kind == ChecksumKind::Data)
        return {FindingCode::DataCrc, "data after the header"};
    return {FindingCode::KeyValueCrc, "key/value data"};
}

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

/// The end of the message about a cut file, which says what levels it lacks and what levels are whole.
std::string describeLevelsAtCut(std::span<const Region> claims, uint64_t fileSize) {
    std::set<uint32_t> lacking;
    std::set<uint32_t> whole;
    for (const Region& claimed : claims) {
        if (!claimed.level)
            continue;
        if (claimed.range.fitsIn(fileSize))
            whole.insert(*claimed.level);
        else
            lacking.insert(*claimed.level);
    }
    std::erase_if(whole, [&](uint32_t level) { return lacking.contains(level); });
    std::string text;
    if (!lacking.empty() && lacking.size() + whole.size() > 1)
        text += fmt::format(", and lacks data of mip {}", nameLevels(lacking));
    if (!lacking.empty() && !whole.empty())
        text += fmt::format("; {} {} whole", nameLevels(whole), whole.size() == 1 ? "is" : "are");
    return text;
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
    // No finding here: `findMissingBytes` names all that is missing in one.
    if (!present && !isRefused())
        document_.refusal = missingBytes(name, range);
    return present;
}

Failure DocumentBuilder::missingBytes(std::string_view name, ByteRange range) const {
    const uint64_t size = document_.fileSize;
    const bool isCut = declaredEnd_.value_or(UINT64_MAX) > size;
    Failure failure = damaged(isCut ? FindingCode::Truncated : FindingCode::OutsideFile,
                              fmt::format("{} needs bytes {} to {}, but the file ends after {}", name, range.offset,
                                          range.end() - 1, counted(size, "byte")),
                              {std::min(range.offset, size), range.offset < size ? size - range.offset : 0});
    failure.khronosId = khronosIdOfMissingBytes(document_);
    return failure;
}

void DocumentBuilder::report(FindingCode code, std::string message, ByteRange range) {
    report(makeFinding(code, std::move(message), range));
}

void DocumentBuilder::reportLowered(FindingCode code, std::string message, ByteRange range) {
    report(lowered(makeFinding(code, std::move(message), range)));
}

void DocumentBuilder::checkField(bool holds, FindingCode code, std::string_view name, Located field,
                                 std::string_view expected) {
    if (!holds)
        report(wrongField(code, name, field, expected).asFinding());
}

void DocumentBuilder::refuse(Failure failure) {
    report(failure.asFinding());
    refuseWithoutFinding(std::move(failure));
}

void DocumentBuilder::refuseWithoutFinding(Failure failure) {
    if (!isRefused())
        document_.refusal = std::move(failure);
}

bool DocumentBuilder::ensure(const Status& status) {
    if (!status)
        refuse(status.failure());
    return static_cast<bool>(status);
}

void DocumentBuilder::addChecksum(ChecksumKind kind, Located stored, std::endian order) {
    ASSERT(document_.findChecksum(kind) == nullptr);
    if (stored.range.fitsIn(file().size()))
        document_.checksums.push_back(
            {.kind = kind, .field = stored.range, .order = order, .value = static_cast<uint16_t>(stored.value)});
}

std::optional<Failure> DocumentBuilder::verifyChecksum(ChecksumKind kind, Field& group, ByteRange covered) {
    const auto checksum = std::ranges::find(document_.checksums, kind, &StoredChecksum::kind);
    ASSERT(checksum != document_.checksums.end());
    const auto field = std::ranges::find(group.children, checksum->field, &Field::range);
    ASSERT(field != group.children.end());
    const ChecksumWording wording = wordingOf(kind);
    if (!covered.fitsIn(file().size())) {
        field->meaning = "cannot be checked: bytes are missing";
        return missingBytes(fmt::format("the checksum of the {}", wording.coveredPart), covered);
    }
    checksum->covered = covered;
    const uint16_t computed = crc16(clip(file(), covered));
    if (computed == checksum->value) {
        checksum->state = ChecksumState::Holds;
        field->meaning = "matches";
        return std::nullopt;
    }
    checksum->state = ChecksumState::Fails;
    field->meaning = fmt::format("does not match: the bytes give 0x{:04X}", computed);
    Failure mismatch =
        damaged(wording.code,
                fmt::format("the {} has changed since it was written: its CRC-16 is 0x{:04X}, but 0x{:04X} is stored",
                            wording.coveredPart, computed, checksum->value),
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
        added.fault = std::make_shared<const Failure>(missingBytes(document_.sliceName(index), added.range));
    }
    return index;
}

void DocumentBuilder::addSurface(const Slice& slice, ByteRange sizeField) {
    ASSERT(slice.image.has_value());
    document_.surfaces.push_back({.image = slice.image.value_or(0),
                                  .level = slice.level,
                                  .width = slice.width,
                                  .height = slice.height,
                                  .slice = addSlice(slice, sizeField)});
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
    message += describeLevelsAtCut(claims_, size);

    Finding finding = makeFinding(FindingCode::Truncated, std::move(message), {size, 0});
    finding.khronosId = khronosIdOfMissingBytes(document_);
    for (uint32_t index = 0; index < document_.slices.size(); ++index) {
        const ByteRange slice = document_.slices[index].range;
        if (slice.offset <= size && !slice.fitsIn(size)) {
            finding.spot.slice = index;
            break;
        }
    }
    return finding;
}

/// A file that is shorter than it says gets one finding. In any other, each range that leaves the file gets its own.
std::vector<Finding> DocumentBuilder::findMissingBytes() const {
    if (contentEnd() > document_.fileSize)
        return {describeCut(contentEnd())};
    FindingList findings;
    for (const Region& claimed : claims_) {
        if (!claimed.range.fitsIn(document_.fileSize))
            findings.add(missingBytes(claimed.name, claimed.range).asFinding());
    }
    return findings.list();
}

uint64_t DocumentBuilder::regionsEnd() const {
    return document_.regions.empty() ? 0 : document_.regions.back().range.end();
}

/// Covers the bytes from the last region up to `end`, if there are any. Without a name, they are named by what they
/// hold.
void DocumentBuilder::addUnclaimedRegion(uint64_t end, std::string_view name) {
    if (end <= regionsEnd())
        return;
    const ByteRange gap{regionsEnd(), end - regionsEnd()};
    const bool isZeros = gap.fitsIn(file().size()) && std::ranges::all_of(clip(file(), gap), std::logical_not{});
    if (name.empty())
        name = isZeros ? "padding" : "unknown";
    document_.regions.push_back(
        {.name = std::string(name), .kind = isZeros ? RegionKind::Padding : RegionKind::Unknown, .range = gap});
}

/// Turns the sorted claims into regions that cover each byte once. Where two claims overlap, the first keeps the bytes.
void DocumentBuilder::layOutRegions(uint64_t end) {
    const uint64_t size = document_.fileSize;
    for (Region& claimed : claims_) {
        addUnclaimedRegion(std::min(claimed.range.offset, size));
        const uint64_t start = regionsEnd();
        if (claimed.range.offset < start && claimed.range.fitsIn(size))
            report(FindingCode::Overlap, fmt::format("{} overlaps {}", claimed.name, document_.regions.back().name),
                   claimed.range);
        if (const uint64_t stop = std::min(claimed.range.end(), size); stop > start)
            document_.regions.push_back({.name = std::move(claimed.name),
                                         .kind = claimed.kind,
                                         .range = {start, stop - start},
                                         .level = claimed.level,
                                         .slice = claimed.slice});
    }
    addUnclaimedRegion(std::min(end, size));
    const ByteRange trailing{regionsEnd(), size - regionsEnd()};
    // A reader that gave up has not seen where the texture ends.
    const bool knowsEnd = !claims_.empty() && (declaredEnd_ || !isRefused());
    addUnclaimedRegion(size, knowsEnd ? "trailing bytes" : "");
    if (knowsEnd && trailing.length != 0)
        report(FindingCode::TrailingBytes,
               fmt::format("the file goes on for {} after its texture", counted(trailing.length, "byte")), trailing);
}

Document DocumentBuilder::finish() && {
    std::ranges::stable_sort(claims_, {}, [](const Region& claimed) { return claimed.range.offset; });
    std::ranges::stable_sort(document_.surfaces, {}, [](const SurfaceEntry& s) { return std::pair(s.image, s.level); });
    // Missing bytes cause most other findings, so they come first, and they stand in for a refusal that they caused.
    document_.findings = findMissingBytes();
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
