// Files that tests put together field by field.
#pragma once

#include "container/open.h"
#include "core/compress.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "support/exercise.h"

#include <QString>

#include <zlib.h>

#include <random>

namespace texscope::test {

class FileMaker {
public:
    explicit FileMaker(std::endian order = std::endian::little) : order_(order) {}

    FileMaker& number(uint64_t value, unsigned size = 4) {
        for (unsigned i = 0; i < size; ++i)
            bytes_.push_back(static_cast<uint8_t>(value >> 8 * (order_ == std::endian::little ? i : size - 1 - i)));
        return *this;
    }
    FileMaker& numbers(std::initializer_list<uint64_t> values, unsigned size = 4) {
        for (const uint64_t value : values)
            number(value, size);
        return *this;
    }
    FileMaker& add(Bytes bytes) {
        bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
        return *this;
    }
    FileMaker& add(std::string_view text) { return add(asBytes(text)); }

    [[nodiscard]] ByteBuffer bytes() const { return bytes_; }

private:
    std::endian order_;
    ByteBuffer bytes_;
};

inline ByteBuffer inGzip(Bytes content) {
    constexpr size_t kZlibHeaderBytes = 2;
    constexpr size_t kZlibTrailerBytes = 4;
    const ByteBuffer zlib = deflated(content);
    return FileMaker()
        .numbers({0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0}, 1)
        .add(Bytes(zlib).first(zlib.size() - kZlibTrailerBytes).subspan(kZlibHeaderBytes))
        .numbers({crc32(0, content.data(), static_cast<uInt>(content.size())), content.size()})
        .bytes();
}

/// The codes of a file's errors and warnings, after all that the product does with it.
inline QString complaintsOf(const ByteBuffer& bytes) {
    QString codes;
    for (const Finding& finding : exercise(readDocument(bytes)).findings)
        codes += finding.severity == Severity::Note ? "" : QString::fromUtf8(nameOf(finding.code)) + ' ';
    return codes.trimmed();
}

/// The first length, from `shortest` on, at which a cut copy of the file is not called truncated; -1 if there is none.
inline int64_t firstUnnoticedCut(const ByteBuffer& whole, size_t shortest = 1) {
    for (size_t size = shortest; size < whole.size(); ++size) {
        const Bytes cut = Bytes(whole).first(size);
        if (!hasCode(exercise(readDocument({cut.begin(), cut.end()})).findings, FindingCode::Truncated))
            return static_cast<int64_t>(size);
    }
    return -1;
}

/// Changes one byte at a time among the first `span`. `exercise` throws if that breaks anything.
inline void exerciseMutations(const ByteBuffer& whole, size_t span) {
    std::mt19937 random(5);
    for (int round = 0; round < 300; ++round) {
        ByteBuffer bytes = whole;
        bytes[random() % std::min(span, bytes.size())] ^= static_cast<uint8_t>(1 + random() % 255);
        exercise(readDocument(std::move(bytes)));
    }
}

} // namespace texscope::test
