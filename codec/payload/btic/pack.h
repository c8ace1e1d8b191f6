#pragma once

#include "core/bytes.h"
#include "core/finding.h"

#include <functional>
#include <optional>
#include <string>

/// The commands that Block Pack and VLI Pack share. A unit is half a block of eight bytes, or one sample.
namespace texscope::btic {

enum class Command : uint8_t { Literal, Match, Run };

/// One command, and the bytes of its parts.
struct Step {
    Command command = Command::Literal;
    uint64_t firstUnit = 0; ///< Counted through all planes.
    uint64_t units = 1;
    uint64_t literalBytes = 0;
    uint64_t distanceBytes = 0;
    uint64_t tagBytes = 0;
};
using StepVisitor = std::function<void(const Step&)>;

struct StreamFault {
    FindingCode code;
    std::string what;
};

struct Dialect {
    /// Literals come from a stream of their own, and distances may count in rows.
    bool isSplit = false;
    uint64_t unitsInRow = 0;
};

class Unpacker {
public:
    Unpacker(Bytes commands, Bytes literals, Dialect dialect, StepVisitor visit)
        : commands_(commands), literals_(literals), dialect_(dialect), visit_(std::move(visit)) {}

    /// Appends `count` units to the history, or those that come before a fault. A `uint64_t` is half a block, and a
    /// `uint16_t` a sample.
    template <class Unit>
    [[nodiscard]] std::optional<StreamFault> unpack(std::vector<Unit>& history, uint64_t count);

    /// Takes bytes that stand between packed runs. Fewer come at the end of the stream.
    Bytes takeBytes(uint64_t count);

private:
    uint32_t takeByte();
    uint64_t numberAfter(uint32_t tag);
    uint64_t distanceAfter(uint32_t tag);
    uint64_t takeBlock();
    uint16_t takeSample(uint32_t tag);
    template <class Unit>
    Step runCommand(std::vector<Unit>& history, uint64_t room);
    template <class Unit>
    void copy(std::vector<Unit>& history, uint64_t count, uint64_t distance);
    void fail(FindingCode code, std::string_view what);

    Bytes commands_;
    Bytes literals_;
    Dialect dialect_;
    StepVisitor visit_;
    uint64_t at_ = 0;
    uint64_t unitsDone_ = 0;
    std::optional<StreamFault> fault_;
};

struct Packed {
    ByteBuffer commands;
    ByteBuffer literals;
};

/// Appends the commands for the units from `first` on. Those before it are history.
template <class Unit>
void pack(std::span<const Unit> units, size_t first, Dialect dialect, Packed& out);

} // namespace texscope::btic
