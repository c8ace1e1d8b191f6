#pragma once

#include "core/bytes.h"
#include "core/finding.h"

#include <functional>
#include <optional>
#include <string>

/// Block Pack and VLI Pack, which are the same LZ77 scheme over different units: eight bytes of a block, or one sample.
/// A stream is a list of commands, and tags.h has their first bytes.
///
///     Literal  one unit or several, given in full
///     Match    one unit, copied from some distance back. Only blocks have it: among samples a bare number is a literal
///     Run      several units, copied from some distance back. It may overlap its own output
namespace texscope::btic {

enum class Command : uint8_t { Literal, Match, Run };

/// One command, and the bytes that it spends on each purpose.
struct CodedCommand {
    Command command = Command::Literal;
    uint64_t firstUnit = 0; ///< Counted through all planes.
    uint64_t units = 1;
    uint64_t literalBytes = 0;
    uint64_t distanceBytes = 0;
    uint64_t tagBytes = 0;
};
using CommandVisitor = std::function<void(const CodedCommand&)>;

struct StreamFault {
    FindingCode code;
    std::string what;
};

struct Dialect {
    /// Filter 4: literals come from a stream of their own, and distances may count in rows.
    bool isSplit = false;
    uint64_t unitsInRow = 0;
};

/// Bytes of a block in one unit.
inline constexpr size_t kUnitBytes = 8;

/// The first fault is kept, and ends the unpacking.
class Unpacker {
public:
    Unpacker(Bytes commands, Bytes literals, Dialect dialect, CommandVisitor visit)
        : commands_(commands), literals_(literals), dialect_(dialect), visit_(std::move(visit)) {}

    /// Appends `count` units to the history, or those that come before a fault. A `uint64_t` is eight bytes of a
    /// block, and a `uint16_t` a sample.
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
    uint64_t unitsAfter(uint32_t tag);
    template <class Unit>
    CodedCommand runCommand(std::vector<Unit>& history, uint64_t room);
    template <class Unit>
    void copy(std::vector<Unit>& history, uint64_t count, uint64_t distance);
    void fail(FindingCode code, std::string_view what);

    Bytes commands_;
    Bytes literals_;
    Dialect dialect_;
    CommandVisitor visit_;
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
