#pragma once

#include "workspace/job_queue.h"
#include "workspace/target_work.h"

#include <map>

namespace texscope {

/// One plain image in several codecs. A change cancels the running encode. Drafts come first, then the final results,
/// and then the curves of size against quality.
class Encodings : public QObject {
    Q_OBJECT

public:
    struct Point {
        uint64_t bytes;
        double psnr;
    };
    struct Entry {
        const Codec* codec;
        unsigned quality = EncodeOptions().quality;
        /// The latest, which stays while another is made.
        std::shared_ptr<const Trial> trial{};
        bool isStale = true; ///< `trial` is of other settings.
        std::optional<Failure> failure{};
        std::map<unsigned, Point> curve{}; ///< By quality.
        /// Set while the lowest quality that reaches it is sought.
        std::optional<double> wantedPsnr{};

        [[nodiscard]] bool isFinal() const {
            return failure || (trial && !isStale && !trial->options.isDraft && !wantedPsnr);
        }
    };

    /// All that one tab keeps: the user's choices, and the results that are finished.
    struct State {
        SourceOptions sourceOptions{};
        EncodeOptions options{};
        std::vector<Entry> entries{}; ///< Empty until there has been an image.
        const Codec* selected = allCodecs().data();
        bool comparesCodecs = true;
        unsigned commonQuality = EncodeOptions().quality; ///< The last that was given to every codec.
        double leastPsnr = 35;                            ///< What a search asks for.
        std::optional<double> soughtPsnr{};               ///< Set during a search.
        QString searchResult{};
        std::optional<size_t> fingerprint{}; ///< Of the image that the results are of.

        /// The most memory that the encoded files take.
        [[nodiscard]] uint64_t resultBytes() const;
        /// Frees them. They are made again when they are needed.
        void dropResults();
    };

    Encodings();

    [[nodiscard]] const State& state() const { return state_; }
    /// Stops all work, and goes on with another tab's state once its image is set.
    void reset(State state);

    /// Results of an image with the same fingerprint are kept.
    void setImage(std::shared_ptr<const Image> image, size_t fingerprint);
    /// Null until the mips are made.
    [[nodiscard]] const std::shared_ptr<const SourceTexture>& source() const { return source_; }
    [[nodiscard]] const SourceOptions& sourceOptions() const { return state_.sourceOptions; }
    /// The quality and the container in `options` are not used.
    void setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options);
    [[nodiscard]] const EncodeOptions& options() const { return state_.options; }
    [[nodiscard]] EncodeOptions optionsOf(const Entry& entry) const;

    /// In the order of `allCodecs`.
    [[nodiscard]] const std::vector<Entry>& entries() const { return state_.entries; }
    /// The last codec cannot be taken away.
    void setChosen(const Codec& codec, bool isChosen);
    /// Null stands for every codec.
    void setQuality(const Codec* codec, unsigned quality);
    void setLeastPsnr(double psnr) { state_.leastPsnr = psnr; }
    /// Gives each codec the lowest quality that reaches that PSNR, and then selects the smallest file that does.
    void findSmallest();
    /// What the last search found, in words.
    [[nodiscard]] const QString& searchResult() const { return state_.searchResult; }

    void select(const Codec& codec);
    /// Null without an image.
    [[nodiscard]] const Entry* selected() const;
    /// What the panels show: the selected codec's latest result or, until there is one, another's.
    [[nodiscard]] std::shared_ptr<const Trial> inspected() const;
    /// Why there will be nothing to inspect.
    [[nodiscard]] std::optional<Failure> failure() const;

    /// Otherwise the tiles are the formats of the inspected result.
    void setComparesCodecs(bool comparesCodecs);
    [[nodiscard]] bool comparesCodecs() const { return state_.comparesCodecs; }
    [[nodiscard]] std::vector<Rival> rivals() const;
    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();

private:
    void forgetResults();
    void restart();
    void startNext();
    bool startEncode(Entry& entry, bool isDraft);
    bool startPoint(Entry& entry, unsigned quality);
    void take(Entry& entry, Result<Trial> trial);
    void finishSearch();

    State state_;
    std::shared_ptr<const Image> image_;
    std::shared_ptr<const SourceTexture> source_;
    std::optional<Failure> sourceFailure_;
    JobQueue jobs_;
};

/// A hash of an image's size and texels. It holds only within one run of the program.
[[nodiscard]] size_t fingerprintOf(const Image& image);

} // namespace texscope
