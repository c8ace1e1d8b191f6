// A program that takes a binary file for text may change its line ends, or its encoding.
//
// Putting a CR before every LF can be undone by taking one away before each. A conversion in the other direction
// cannot, because nothing says which LFs had a CR. KTX's identifier ends in both kinds of line end just so that it
// shows either conversion (KTX 2.0, section 3.1).
//
// Reading bytes as Latin-1 and saving them as UTF-8 turns each byte from 0x80 up into two, which can be undone. Reading
// them as UTF-8 turns each illegal sequence into the replacement character, which cannot.

#include "container/recognition/transport.h"

#include "container/recognition/ktx_identifier.h"
#include "core/text.h"

#include <algorithm>

namespace texscope::transport {
namespace {

/// In compressed data one LF in 256 follows a CR, so chance gives this many in a row once in 2^32 files.
constexpr uint64_t kLeastConvincingLineEnds = 4;
constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";
constexpr size_t kNone = std::string_view::npos;

/// Stops at the first bare LF, which in an intact file comes within a few hundred bytes.
bool everyLfFollowsCr(std::string_view text) {
    size_t at = text.find('\n');
    if (at == kNone)
        return false;
    while (at != kNone && at > 0 && text[at - 1] == '\r')
        at = text.find('\n', at + 1);
    return at == kNone;
}

/// The length of a KTX identifier's line ends, if they are still line ends but the wrong ones.
size_t changedIdentifierEnd(std::string_view text) {
    if (!text.starts_with(kKtx2Signature) && !text.starts_with(kKtxSignature))
        return 0;
    for (const std::string_view changed :
         {"\r\r\n\x1A\r\n", "\r\n\x1A\r\n", "\n\n\x1A\n", "\r\r\x1A\r", "\n\x1A\n", "\r\x1A\r"}) {
        if (text.substr(kKtx2Signature.size()).starts_with(changed))
            return changed.size();
    }
    return 0;
}

} // namespace

bool isGzip(Bytes bytes) {
    return asText(bytes).starts_with("\x1F\x8B");
}

bool hasReencodedKtx2Signature(Bytes bytes) {
    // The one byte before these letters has become two or more.
    const size_t at = asText(clip(bytes, {0, 12})).find("KTX 20");
    return at != kNone && at >= 2;
}

std::optional<uint64_t> replacementsIfUtf8(Bytes bytes) {
    if (!isUtf8(bytes) || std::ranges::all_of(bytes, [](uint8_t byte) { return byte < 0x80; }))
        return std::nullopt;
    uint64_t count = 0;
    const std::string_view text = asText(bytes);
    for (size_t at = text.find(kReplacementCharacter); at != kNone; at = text.find(kReplacementCharacter, at + 1))
        ++count;
    return count;
}

std::optional<ByteBuffer> undoLatin1(Bytes utf8) {
    constexpr uint8_t kLastLeadOfLatin1 = 0xC3;
    ByteBuffer original;
    for (size_t at = 0; at < utf8.size(); ++at) {
        const uint8_t lead = utf8[at];
        if (lead < 0x80) {
            original.push_back(lead);
            continue;
        }
        ++at;
        if (lead > kLastLeadOfLatin1 || at == utf8.size())
            return std::nullopt;
        original.push_back(static_cast<uint8_t>(bitsOf(lead, 0, 2) << 6 | bitsOf(utf8[at], 0, 6)));
    }
    return original;
}

std::optional<LineEnds> undoLineEnds(Bytes bytes) {
    const std::string_view text = asText(bytes);
    const size_t identifierEnd = changedIdentifierEnd(text);
    const bool gainedCrs = everyLfFollowsCr(text);
    if (!gainedCrs && identifierEnd == 0)
        return std::nullopt;
    LineEnds ends{.first = {text.find('\n') - 1, 2}};
    size_t at = 0;
    if (identifierEnd != 0) {
        for (const std::string_view part : {text.substr(0, kKtx2Signature.size()), kKtxLineEnds})
            ends.restored.insert(ends.restored.end(), part.begin(), part.end());
        at = kKtx2Signature.size() + identifierEnd;
        ends.first = {kKtx2Signature.size(), kKtxLineEnds.size()};
        ends.count = 1;
    }
    ends.restored.reserve(bytes.size() + 1);
    for (; at < text.size(); ++at) {
        if (gainedCrs && text.substr(at, 2) == "\r\n")
            ++ends.count;
        else
            ends.restored.push_back(bytes[at]);
    }
    ends.isBeyondChance = identifierEnd != 0 || ends.count >= kLeastConvincingLineEnds;
    return ends;
}

} // namespace texscope::transport
