#pragma once

#include "document/document.h"

#include <QString>

/// Numbers and phrases as both executables show them.
namespace texscope {

struct Damage;
struct Reference;

/// "1,234,567".
[[nodiscard]] std::string formatCount(uint64_t count);
/// "812 B", "85.3 KiB".
[[nodiscard]] std::string formatBytes(uint64_t bytes);
/// "41.27 dB", or "identical".
[[nodiscard]] std::string formatPsnr(double decibels);
[[nodiscard]] std::string formatFixed(double value, int decimals);

/// "KTX2 · ETC1S · 512×512 · 10 levels".
[[nodiscard]] std::string summarize(const Document& document);

/// The message and its offset.
[[nodiscard]] std::string withOffset(const Finding& finding);

/// What was done to a source to match the texture, such as ", flipped like the texture". It may be empty.
[[nodiscard]] std::string describeLiningUp(const Document& document, const Reference& reference);

/// "Scored as a normal map, which is what it looks like", or without that reason if the user chose it.
[[nodiscard]] std::string describeUse(const Reference& reference);

[[nodiscard]] inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// `QObject::tr`, for code outside a class.
[[nodiscard]] QString tr(const char* text);

/// A path or another user's text, safe for a label or a terminal.
[[nodiscard]] std::string displayText(const QString& text);

/// The same for a path's last part.
[[nodiscard]] QString displayName(const QString& path);

/// Plain text as a tooltip that Qt will not take for markup.
[[nodiscard]] QString plainToolTip(const QString& text);

/// "120 of 256 blocks are lost, and 136 may be wrong".
[[nodiscard]] std::string describeExtent(const Damage& damage);

} // namespace texscope
