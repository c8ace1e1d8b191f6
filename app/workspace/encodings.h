#pragma once

#include "workspace/job_queue.h"
#include "workspace/target_work.h"

#include <map>

namespace texscope {

/// One plain image in several codecs.
///
/// One encode runs at a time, and any change cancels it. The user should see something soon after moving a slider, so
/// a quick draft of every codec comes first, then the final results, and last the curves of size against quality.
class Encodings : public QObject {
    Q_OBJECT

public:
    struct CurvePoint {
        uint64_t bytes;
        double psnr;
    };
    /// One of the chosen codecs.
    struct Entry {
        const Codec* codec;
        unsigned quality = EncodeOptions().quality;
        /// The latest, which stays while another is made.
        std::shared_ptr<const Trial> trial{};
        bool isStale = true; ///< `trial` is of other settings.
        std::optional<Failure> failure{};
        std::map<unsigned, CurvePoint> curve{}; ///< By quality.
        /// Set while the lowest quality that reaches it is sought.
        std::optional<double> wantedPsnr{};

        [[nodiscard]] bool isFinal() const {
            return failure || (trial && !isStale && !trial->options.isDraft && !wantedPsnr);
        }
    };

    Encodings();

    /// The results of an earlier image with the same fingerprint are kept.
    void setImage(std::shared_ptr<const Image> image, size_t fingerprint);
    /// Stops all work, and frees the image and its mips. The user's choices and the finished results stay.
    void release();
    /// The most memory that those results take.
    [[nodiscard]] uint64_t resultBytes() const;
    /// Frees them too. They are made again once there is an image.
    void dropResults();

    /// Null until the mips are made.
    [[nodiscard]] const std::shared_ptr<const SourceTexture>& source() const { return source_; }
    [[nodiscard]] const SourceOptions& sourceOptions() const { return sourceOptions_; }
    /// The quality and the container in `options` are not used.
    void setOptions(const SourceOptions& sourceOptions, const EncodeOptions& options);
    [[nodiscard]] const EncodeOptions& options() const { return options_; }
    [[nodiscard]] EncodeOptions optionsOf(const Entry& entry) const;

    /// In the order of `allCodecs`. Empty until there has been an image.
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    /// Null if that codec is not chosen.
    [[nodiscard]] const Entry* entryOf(const Codec& codec) const;
    /// The last codec cannot be taken away.
    void setChosen(const Codec& codec, bool isChosen);
    /// Null stands for every codec.
    void setQuality(const Codec* codec, unsigned quality);
    /// The last that was given to every codec.
    [[nodiscard]] unsigned commonQuality() const { return commonQuality_; }

    [[nodiscard]] double leastPsnr() const { return leastPsnr_; }
    void setLeastPsnr(double psnr) { leastPsnr_ = psnr; }
    /// Gives each codec the lowest quality that reaches that PSNR, and then selects the smallest file that does.
    void findSmallest();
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
    [[nodiscard]] std::vector<ComparedEncode> comparedEncodes() const;
    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();

private:
    void markResultsStale();
    void abandonSearch();
    void restart();
    void startNext();
    void startMakingMips();
    void startEncode(Entry& entry, bool isDraft);
    void finishEncode(Entry& entry, Result<Trial> trial);
    void startCurvePoint(Entry& entry, unsigned quality);
    void finishSearch();

    // What the user has chosen, and the results. These outlast `release`.
    SourceOptions sourceOptions_;
    EncodeOptions options_;
    std::vector<Entry> entries_;
    const Codec* selected_ = allCodecs().data();
    bool comparesCodecs_ = true;
    unsigned commonQuality_ = EncodeOptions().quality;
    double leastPsnr_ = 35;
    std::optional<double> soughtPsnr_; ///< Set during a search.
    QString searchResult_;
    std::optional<size_t> fingerprint_; ///< Of the image that the results are of.

    std::shared_ptr<const Image> image_;
    std::shared_ptr<const SourceTexture> source_;
    std::optional<Failure> sourceFailure_;
    JobQueue jobs_;
};

} // namespace texscope
