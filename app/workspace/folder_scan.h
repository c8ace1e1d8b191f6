#pragma once

#include "io/reports/table.h"
#include "workspace/job_queue.h"

#include <QImage>

namespace texscope {

/// One row of the list. Its cells are empty until the file has been read.
struct FolderEntry {
    QString path;
    bool isPending = false;
    QImage thumbnail{};
    Cell size{};
    Cell codec{};
    Cell gpuMemory{};
    Cell findings{};
    Cell fileSize{};
};

/// The textures in and below a folder, read one after another in the background.
class FolderScan : public QObject {
    Q_OBJECT

public:
    /// In logical pixels.
    static constexpr int kThumbnailSide = 40;
    /// Thumbnails have this many texels for each of those, so that they are sharp on a dense screen.
    static constexpr int kThumbnailScale = 2;

    FolderScan();

    void open(const QString& folder);

    [[nodiscard]] const QString& folder() const { return folder_; }
    [[nodiscard]] const std::vector<FolderEntry>& entries() const { return *entries_; }
    /// A row for each entry. It goes on filling in.
    [[nodiscard]] Table table() const;
    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void opened();
    void changed();

private:
    void readFrom(size_t index);

    QString folder_;
    std::shared_ptr<std::vector<FolderEntry>> entries_ = std::make_shared<std::vector<FolderEntry>>();
    JobQueue jobs_;
};

} // namespace texscope
