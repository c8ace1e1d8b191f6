#pragma once

#include "core/assertion.h"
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
    FindingCode code{};
    std::string message;
    std::optional<ByteRange> range;
    uint16_t khronosId = 0;
    Spot spot{};

    /// The message, followed by the place when there is one.
    [[nodiscard]] std::string describe() const;
    /// With the severity of its code, or with the lowered one if the code has that and this is not damage.
    [[nodiscard]] Finding asFinding() const;
    /// The same failure, with the part of the file that it concerns named first.
    [[nodiscard]] Failure within(std::string_view part) const;
};

[[nodiscard]] Failure damaged(FindingCode code, std::string message, ByteRange range);
[[nodiscard]] Failure unsupported(FindingCode code, std::string message, std::optional<ByteRange> range = {});
[[nodiscard]] Failure badRequest(FindingCode code, std::string message);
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

/// Returns the failure of a `Status` or `Result` to the caller, if it has one.
///
///     TRY(checkSize(width, height));
#define TRY(...) TEXSCOPE_TRY(TEXSCOPE_UNIQUE_NAME(__COUNTER__), __VA_ARGS__)

/// The same for a `Result`, whose value otherwise goes to a new or existing variable. It is several statements, so the
/// body of an `if` or a loop needs braces around it.
///
///     TRY_ASSIGN(const Header header, readHeader(file));
#define TRY_ASSIGN(variable, ...) TEXSCOPE_TRY_ASSIGN(TEXSCOPE_UNIQUE_NAME(__COUNTER__), variable, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared, so they cannot be in parentheses.
#define TEXSCOPE_TRY(outcome, ...)                                                                                     \
    do {                                                                                                               \
        if (const auto& outcome = (__VA_ARGS__); !outcome)                                                             \
            return outcome.failure();                                                                                  \
    } while (false)
#define TEXSCOPE_TRY_ASSIGN(outcome, variable, ...)                                                                    \
    auto outcome = (__VA_ARGS__);                                                                                      \
    if (!outcome)                                                                                                      \
        return outcome.failure();                                                                                      \
    variable = std::move(*outcome)
// NOLINTEND(bugprone-macro-parentheses)

// Two steps, so that the counter is expanded before it is pasted.
#define TEXSCOPE_UNIQUE_NAME(counter) TEXSCOPE_PASTE(outcome, counter)
#define TEXSCOPE_PASTE(first, second) first##second
