#pragma once

#include "transcode/block_sample.h"
#include "workspace/focus.h"
#include "workspace/job_queue.h"
#include "workspace/maps.h"
#include "workspace/prepared_surface.h"

namespace texscope {

struct TargetSample {
    const Target* target;
    BlockSample sample;
};

struct MarkedBlocks {
    BlockImage mask; ///< A texel for each block, whose red is 1 if the block is marked.
    uint64_t count = 0;
};

/// Finds out how the blocks of the surface in view are coded. Only what is asked for is worked out.
class BlockInspector : public QObject {
    Q_OBJECT

public:
    struct Request {
        std::shared_ptr<const PreparedSurface> surface;
        ViewMode mode = ViewMode::Plain;
        bool marksSkipped = false;
        std::optional<CodebookEntry> entry{};
        std::optional<QPoint> block{};
        bool needsTrace = false; ///< Even if nothing else is asked for.
        TranscodeOptions options{};

        bool operator==(const Request&) const = default;
    };

    struct Answer {
        std::shared_ptr<const Trace> trace;
        std::optional<Failure> traceFailure;
        std::vector<std::shared_ptr<const SurfaceMap>> maps;
        std::optional<MarkedBlocks> highlighted; ///< Those that use the codebook entry.
        std::optional<MarkedBlocks> skipped;     ///< Those that are copied from an earlier frame.
        std::optional<QPoint> block;
        std::vector<TargetSample> samples; ///< Of that block.
    };

    void ask(const Request& request);
    /// Of the current surface, but perhaps to an earlier request.
    [[nodiscard]] const Answer& answer() const { return answer_; }
    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();

private:
    Request request_;
    Answer answer_;
    JobQueue jobs_;
};

/// The bytes of the file that hold a block's bits in one plane. Empty if they are supercompressed or were not reached.
[[nodiscard]] std::optional<ByteRange> bytesOfBlock(const TracedPlane& plane, QPoint block);
/// The first block that has bits in this byte of the file.
[[nodiscard]] std::optional<QPoint> blockAtByte(const Trace& trace, uint64_t offset);

} // namespace texscope
