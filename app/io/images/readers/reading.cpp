#include "io/images/readers/reading.h"

#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/reading/field_reader.h"
#include "io/images/readers/quiet_qt.h"

#include <QColorSpace>
#include <fmt/core.h>

#include <algorithm>

namespace texscope::images {
namespace {

constexpr FindingCode kCode = FindingCode::Unreadable;

std::string refusal(std::string_view why) {
    return "cannot be read as an image: " + printable(why);
}

bool isSrgbProfile(Bytes profile) {
    const QuietQt quiet;
    const std::string_view text = asText(profile);
    const QColorSpace space = QColorSpace::fromIccProfile(QByteArray(text.data(), static_cast<qsizetype>(text.size())));
    if (space.isValid())
        return space == QColorSpace::SRgb;
    // Qt parses only RGB profiles of curves and a matrix. Of any other, the description must tell.
    return text.find("sRGB") != std::string_view::npos;
}

} // namespace

Failure unreadable(std::string_view why) {
    return badRequest(kCode, refusal(why));
}

Failure cutShort(std::string_view part) {
    return unreadable(fmt::format("it is cut short in {}", part));
}

Failure notRead(std::string_view why) {
    return unsupported(kCode, refusal(why));
}

Status checkSize(int64_t width, int64_t height) {
    if (width <= 0 || height <= 0)
        return unreadable("it has no texels");
    return limits::checkSize(width, height, std::nullopt);
}

Source sourceOf(Image image, Notes notes) {
    return {.image = std::make_shared<const Image>(std::move(image)), .notes = std::move(notes)};
}

Source sourceOf(FloatImage light, Notes notes) {
    return {.notes = std::move(notes), .light = std::make_shared<const FloatImage>(std::move(light))};
}

void noteRounding(unsigned bits, Notes& notes) {
    if (bits > 8)
        notes.push_back(fmt::format("its {} bits are rounded to 8", bits));
}

void noteProfile(Bytes profile, Notes& notes) {
    if (!profile.empty() && !isSrgbProfile(profile))
        notes.emplace_back(kProfileNote);
}

// Exif is a TIFF directory: a count, then entries of a tag, a type, a count and a value (TIFF 6.0, section 2).
void noteExifRotation(Bytes exif, Notes& notes) {
    constexpr uint64_t kOrientationTag = 274;
    constexpr uint64_t kEntryBytes = 12;
    constexpr uint64_t kValueAt = 8;
    const std::endian order = asText(exif).starts_with("MM") ? std::endian::big : std::endian::little;
    const auto numberAt = [&](uint64_t offset, unsigned size) {
        return FieldReader(exif, offset, nullptr, order).number("", size).value;
    };
    const uint64_t directory = numberAt(4, 4);
    for (uint64_t i = 0; i < numberAt(directory, 2); ++i) {
        const uint64_t entry = directory + 2 + i * kEntryBytes;
        if (numberAt(entry, 2) == kOrientationTag && numberAt(entry + kValueAt, 2) > 1) {
            notes.emplace_back(kRotationNote);
            return;
        }
    }
}

void markPremultiplied(Source& source) {
    source.isPremultiplied = true;
    const auto isTranslucent = [](const FloatTexel& texel) { return texel[kAlpha] < 1; };
    if (source.image ? hasAlpha(*source.image) : std::ranges::any_of(source.light->values(), isTranslucent))
        source.notes.emplace_back("its colour is premultiplied by alpha, and is used as stored");
}

} // namespace texscope::images
