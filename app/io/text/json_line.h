#pragma once

#include <QJsonArray>
#include <QJsonObject>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace texscope {

/// Prints one JSON object on one line, member by member, so that a million slices need not be in memory as JSON.
class JsonLine {
public:
    JsonLine() = default;
    JsonLine(const JsonLine&) = delete;
    JsonLine& operator=(const JsonLine&) = delete;
    ~JsonLine();

    void add(std::string_view key, const QJsonValue& value);

    using Append = std::function<void(const QJsonValue&)>;
    /// `fill` is given a function that appends one element.
    void addArray(std::string_view key, const std::function<void(const Append&)>& fill);

    template <class Items, class ToJson>
    void addEach(std::string_view key, const Items& items, const ToJson& toJson) {
        addArray(key, [&](const Append& append) {
            for (const auto& item : items)
                append(toJson(item));
        });
    }

private:
    void writeKey(std::string_view key);
    void write(const QJsonValue& value);

    std::string pending_ = "{";
    bool isEmpty_ = true;
};

/// Exact up to 2^63, which only damaged fields pass.
[[nodiscard]] QJsonValue jsonCount(std::uint64_t count);

/// Null for identical values.
[[nodiscard]] QJsonValue jsonPsnr(double decibels);

} // namespace texscope
