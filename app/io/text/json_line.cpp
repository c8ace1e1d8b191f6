#include "io/text/json_line.h"

#include "io/text/console.h"
#include "io/text/wording.h"

#include <QJsonDocument>

#include <cmath>

namespace texscope {

JsonLine::~JsonLine() {
    print(pending_);
    print("}\n");
}

void JsonLine::write(const QJsonValue& value) {
    // Qt serialises only arrays and objects, so the value borrows a pair of brackets.
    const QByteArray text = QJsonDocument(QJsonArray{value}).toJson(QJsonDocument::Compact);
    pending_.append(text.constData() + 1, static_cast<size_t>(text.size() - 2));
    constexpr size_t kMostPendingBytes = size_t{64} * 1024;
    if (pending_.size() > kMostPendingBytes) {
        print(pending_);
        pending_.clear();
    }
}

void JsonLine::writeKey(std::string_view key) {
    if (!std::exchange(isEmpty_, false))
        pending_ += ',';
    write(toQt(key));
    pending_ += ':';
}

void JsonLine::add(std::string_view key, const QJsonValue& value) {
    writeKey(key);
    write(value);
}

void JsonLine::addArray(std::string_view key, const std::function<void(const Append&)>& fill) {
    writeKey(key);
    pending_ += '[';
    bool isFirst = true;
    fill([&](const QJsonValue& element) {
        if (!std::exchange(isFirst, false))
            pending_ += ',';
        write(element);
    });
    pending_ += ']';
}

QJsonValue jsonCount(std::uint64_t count) {
    return count <= INT64_MAX ? QJsonValue(static_cast<qint64>(count)) : QJsonValue(static_cast<double>(count));
}

QJsonValue jsonPsnr(double decibels) {
    return std::isinf(decibels) ? QJsonValue() : QJsonValue(decibels);
}

} // namespace texscope
