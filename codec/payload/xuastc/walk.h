#pragma once

#include "core/finding_code.h"
#include "payload/block_stream.h"
#include "payload/xuastc/block.h"

namespace texscope::xuastc {

/// The kinds of the section "Blocks", with full blocks told apart by their endpoints.
enum class Kind : uint8_t { Run, Solid, Copy, Predicted, Literal };

/// What one step of parsing has read: a run, or any single block.
struct Command {
    Kind kind = Kind::Run;
    uint32_t blocks = 1;
};

/// Why a block cannot be decoded.
struct BlockFault {
    FindingCode code{};
    std::string_view what;
};

/// Goes through a surface's blocks row by row, and keeps the rows that a block can refer to. The syntax of a profile
/// fills in the current block. What is the same in all profiles happens here.
///
/// Parsing is too hot a loop for `Status`. A function that can fail returns false or null, and leaves a `fault`.
class Walk {
public:
    /// The neighbours are numbered from 0: left, above and above left.
    static constexpr unsigned kNeighbours = 3;
    static constexpr unsigned kReferences = 32;

    /// `surface` gets the ASTC blocks that need no finishing.
    Walk(Extent blocks, MutableBytes surface);

    [[nodiscard]] uint32_t x() const { return x_; }
    [[nodiscard]] uint32_t y() const { return y_; }
    /// How many blocks are behind.
    [[nodiscard]] uint32_t index() const { return y_ * blocks_.width + x_; }

    /// Each of these is null outside the surface.
    [[nodiscard]] const Block* left() const { return x_ > 0 ? &rows_[0][x_ - 1] : nullptr; }
    [[nodiscard]] const Block* above() const { return y_ > 0 ? &rows_[1][x_] : nullptr; }
    [[nodiscard]] const Block* previous() const { return x_ > 0 ? left() : above(); }

    [[nodiscard]] Block& current() { return rows_[0][x_]; }
    /// The place for the current block's weights, and for its coefficients if it has any.
    [[nodiscard]] CodedBlock& coded() { return strip_->blocks[strip_->blockCount]; }
    [[nodiscard]] CodedStrip& strip() { return *strip_; }

    /// Starts the current block as a copy of a neighbour.
    bool copyNeighbour(unsigned neighbour) {
        const Block* source = earlier(neighbour == 1 ? 0 : -1, neighbour == 0 ? 0 : 1);
        if (source != nullptr)
            current() = *source;
        return source != nullptr;
    }
    /// Starts it afresh.
    void startBlock(const Configuration& configuration) { current() = {.configuration = configuration}; }

    /// The block that endpoints are predicted from (section "Endpoints").
    const Block* reference(unsigned number);
    /// Sets a subset to its prediction plus the differences.
    void predict(const Block& reference, unsigned subset, bool contractionFlag, const SubsetValues& differences);

    /// The last difference counts only with `hasAlpha` (section "Solid colours").
    void setSolid(const Rgba& differences, bool hasAlpha);
    /// Sets the blocks of a run, from the current one on.
    bool setRun(uint32_t length);

    bool reject(FindingCode code, std::string_view what) {
        fault_ = {code, what};
        return false;
    }
    [[nodiscard]] const BlockFault& fault() const { return fault_; }

    /// The blocks that need finishing go there from now on.
    void beginStrip(CodedStrip& strip);
    /// Accepts what has been set, and moves past it.
    void advance(Command command);
    /// Copies the ASTC blocks of all runs, once every other block is finished.
    void fillRuns() const;

private:
    static constexpr unsigned kRowsKept = 5;

    const Block* earlier(int right, unsigned up) {
        const uint32_t column = x_ + static_cast<uint32_t>(right);
        if (column >= blocks_.width || up > y_) {
            reject(FindingCode::ImpossiblePrediction, "the block refers to one outside the surface");
            return nullptr;
        }
        if (rows_[up][column].isSolid) {
            reject(FindingCode::ImpossiblePrediction, "the block refers to a solid one, which has no endpoints");
            return nullptr;
        }
        return &rows_[up][column];
    }

    Extent blocks_;
    MutableBytes surface_;
    const Ladders& ladders_ = ladders();
    uint32_t x_ = 0;
    uint32_t y_ = 0;
    Buffer<Block> kept_;
    std::array<Block*, kRowsKept> rows_{}; ///< The current row, and those above it.
    CodedStrip* strip_ = nullptr;
    std::vector<BlockRun> runs_;
    BlockFault fault_;
};

} // namespace texscope::xuastc
