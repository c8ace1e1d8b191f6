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

    Encodings();

    /// Null stops all work.
    void setImage(std::shared_ptr<const Image> image);
    /// Null until the mips are made.
    [[nodiscard]] const std::shared_ptr<const SourceTexture>& source() const { return source_; }
    [[nodiscard]] const SourceOptions& sourceOptions() const { return sourceOptions_; }
    /// The quality and the container in `options` are not used.
    void setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options);
    [[nodiscard]] const EncodeOptions& options() const { return options_; }
    [[nodiscard]] EncodeOptions optionsOf(const Entry& entry) const;

    /// In the order of `allCodecs`.
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    /// The last codec cannot be taken away.
    void setChosen(const Codec& codec, bool isChosen);
    /// Null stands for every codec.
    void setQuality(const Codec* codec, unsigned quality);
    /// Gives each codec the lowest quality that reaches it, and then selects the smallest file that does.
    void findSmallest(double psnr);
    /// What the last search found, in words.
    [[nodiscard]] const QString& searchResult() const { return searchResult_; }

    void select(const Codec& codec);
    /// Null without an image.
    [[nodiscard]] const Entry* selected() const;
    /// What the panels show: the selected codec's latest result or, until there is one, another's.
    [[nodiscard]] std::shared_ptr<const Trial> inspected() const;
    /// Why there will be nothing to inspect.
    [[nodiscard]] std::optional<Failure> failure() const;

    /// Otherwise the tiles are the formats of the inspected result.
    void setComparesCodecs(bool comparesCodecs);
    [[nodiscard]] bool comparesCodecs() const { return comparesCodecs_; }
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

    std::shared_ptr<const Image> image_;
    std::shared_ptr<const SourceTexture> source_;
    std::optional<Failure> sourceFailure_;
    SourceOptions sourceOptions_;
    EncodeOptions options_;
    std::vector<Entry> entries_;
    bool hasUsersCodecs_ = false;
    const Codec* selected_ = allCodecs().data();
    bool comparesCodecs_ = true;
    std::optional<double> soughtPsnr_;
    QString searchResult_;
    JobQueue jobs_;
};

} // namespace texscope
