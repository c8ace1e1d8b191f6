#include "io/json_line.h"

#include "io/wording.h"

#include <QJsonDocument>

namespace texscope {

JsonLine::JsonLine(std::FILE* out) : out_(out) {
    std::fputc('{', out_);
}

JsonLine::~JsonLine() {
    std::fputs("}\n", out_);
    std::fflush(out_);
}

void JsonLine::write(const QJsonValue& value) {
    // Qt serialises only arrays and objects, so the value borrows a pair of brackets.
    const QByteArray text = QJsonDocument(QJsonArray{value}).toJson(QJsonDocument::Compact);
    std::fwrite(text.constData() + 1, 1, static_cast<size_t>(text.size() - 2), out_);
}

void JsonLine::writeKey(std::string_view key) {
    if (!std::exchange(isEmpty_, false))
        std::fputc(',', out_);
    write(toQt(key));
    std::fputc(':', out_);
}

void JsonLine::add(std::string_view key, const QJsonValue& value) {
    writeKey(key);
    write(value);
}

void JsonLine::addArray(std::string_view key, const std::function<void(const Append&)>& fill) {
    writeKey(key);
    std::fputc('[', out_);
    bool isFirst = true;
    fill([&](const QJsonValue& element) {
        if (!std::exchange(isFirst, false))
            std::fputc(',', out_);
        write(element);
    });
    std::fputc(']', out_);
}

QJsonValue jsonCount(std::uint64_t count) {
    return count <= INT64_MAX ? QJsonValue(static_cast<qint64>(count)) : QJsonValue(static_cast<double>(count));
}

} // namespace texscope
