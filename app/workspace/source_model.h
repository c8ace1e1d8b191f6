#pragma once

#include "quality/source.h"
#include "workspace/file_watch.h"
#include "workspace/job_queue.h"

namespace texscope {

/// The source that one texture is scored against. It is read in the background, and again whenever it changes.
class SourceModel : public QObject {
    Q_OBJECT

public:
    SourceModel();

    /// One path is for `image`, and several are for each image in turn. They apply from the next `read`.
    void choose(const QStringList& paths, uint32_t image);
    [[nodiscard]] const QStringList& paths() const { return paths_; }
    /// Empty if that image has no source.
    [[nodiscard]] QString pathOf(uint32_t image) const { return paths_.value(paths_.size() > 1 ? image : 0); }
    /// The image that a single source belongs to.
    [[nodiscard]] uint32_t imageOfSingleSource() const { return imageOfSingleSource_; }

    /// An image that is to be encoded also gets a `fingerprint`.
    void read(bool isForEncoding);
    /// Stops reading and watching, and frees the pictures.
    void release();

    [[nodiscard]] bool isLoading() const { return !paths_.isEmpty() && !loaded_; }
    /// Null without one that could be read.
    [[nodiscard]] const Source* source() const { return loaded_ && *loaded_ ? &**loaded_ : nullptr; }
    /// Null unless it could not be read.
    [[nodiscard]] const Failure* failure() const { return loaded_ && !*loaded_ ? &loaded_->failure() : nullptr; }
    /// A hash of the image's size and texels. It holds only within one run of the program.
    [[nodiscard]] size_t fingerprint() const { return fingerprint_; }

    /// Looks for images that lie beside the texture and have its name.
    void searchBeside(const QString& texturePath, const std::shared_ptr<const Document>& document);
    [[nodiscard]] const QStringList& offeredPaths() const { return offeredPaths_; }

    [[nodiscard]] const JobQueue& readingJobs() const { return readingJobs_; }
    [[nodiscard]] const JobQueue& searchJobs() const { return searchJobs_; }

signals:
    /// The source has been read or has failed, or it is known that there is none.
    void loaded();
    /// A reading has begun, or `offeredPaths` changed.
    void changed();

private:
    QStringList paths_;
    uint32_t imageOfSingleSource_ = 0;
    bool isForEncoding_ = false;
    std::optional<Result<Source>> loaded_;
    size_t fingerprint_ = 0;
    QStringList offeredPaths_;
    FileWatch watch_;
    JobQueue readingJobs_;
    JobQueue searchJobs_;
};

} // namespace texscope
