#pragma once

#include "core/finding.h"

#include <new>
#include <optional>
#include <variant>

namespace texscope {

enum class FailureKind : uint8_t {
    Damaged,     ///< The file breaks its format.
    Unsupported, ///< The file may be valid, but the request is not implemented or is past a limit.
    BadRequest,  ///< The caller asked for something that does not exist, or a path is unusable.
    Cancelled,
};

struct Failure {
    FailureKind kind = FailureKind::Damaged;
    std::string code;
    std::string message;
    std::optional<ByteRange> range;
    uint16_t khronosId = 0;
    Spot spot{};

    /// The message, followed by the place when there is one.
    [[nodiscard]] std::string describe() const;
    /// Damage is an error; a file that is only unsupported gets a warning, or a note if just its codec is.
    [[nodiscard]] Finding asFinding() const;
    /// The same failure, with the part of the file that it concerns named first.
    [[nodiscard]] Failure within(std::string_view part) const;
};

[[nodiscard]] Failure damaged(std::string_view code, std::string message, ByteRange range);
[[nodiscard]] Failure unsupported(std::string_view code, std::string message, std::optional<ByteRange> range = {});
[[nodiscard]] Failure badRequest(std::string_view code, std::string message);
[[nodiscard]] Failure cancelled();
[[nodiscard]] Failure outOfMemory();

/// A value, or the reason why there is none.
template <class T>
class [[nodiscard]] Result {
public:
    Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
    Result(Failure failure) : state_(std::in_place_index<1>, std::move(failure)) {}

    explicit operator bool() const { return state_.index() == 0; }
    T& operator*() { return std::get<0>(state_); }
    const T& operator*() const { return std::get<0>(state_); }
    T* operator->() { return &**this; }
    const T* operator->() const { return &**this; }
    [[nodiscard]] const Failure& failure() const { return std::get<1>(state_); }

private:
    std::variant<T, Failure> state_;
};

/// Success, or the reason for failure.
class [[nodiscard]] Status {
public:
    Status() = default;
    Status(Failure failure) : failure_(std::move(failure)) {}

    explicit operator bool() const { return !failure_.has_value(); }
    [[nodiscard]] const Failure& failure() const { return failure_.value(); }

private:
    std::optional<Failure> failure_;
};

/// Runs `work`, which returns a Result or Status, and reports exhausted memory as its failure.
template <class Work>
auto guardMemory(const Work& work) -> decltype(work()) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return outOfMemory();
    }
}

} // namespace texscope
