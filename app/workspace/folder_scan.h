#pragma once

#include "io/reports/table.h"
#include "workspace/job_queue.h"

#include <QImage>

namespace texscope {

struct FolderEntry {
    QString path;
    QImage thumbnail{};
    std::vector<Cell> cells{}; ///< After the name. Empty until the file has been read.
};

/// The textures in and below a folder, read one after another in the background.
class FolderScan : public QObject {
    Q_OBJECT

public:
    static constexpr int kThumbnailSide = 40;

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
    void read(size_t index);

    QString folder_;
    std::shared_ptr<std::vector<FolderEntry>> entries_ = std::make_shared<std::vector<FolderEntry>>();
    JobQueue jobs_;
};

} // namespace texscope
