#pragma once

#include "workspace/focus.h"

#include <QDateTime>
#include <QObject>

namespace texscope {

class DocumentModel;

/// What the user has selected in one texture: the surface in view, and the bytes, blocks or codebook entry in focus.
/// Panels and tiles never talk to each other: one sets this, and the others follow it.
class Selection : public QObject {
    Q_OBJECT

public:
    explicit Selection(const DocumentModel& file) : file_(file) {}

    [[nodiscard]] uint32_t image() const { return image_; }
    [[nodiscard]] uint32_t level() const { return level_; }
    /// A level that the image lacks becomes its smallest.
    void select(uint32_t image, uint32_t level);

    [[nodiscard]] const Focus& focus() const { return focus_; }
    /// Also selects the surface that it names.
    void setFocus(const Focus& focus);
    /// Fills in what `Focus::missing` asked for.
    void completeFocus(std::optional<ByteRange> bytes, QRect blocks);

    /// Keeps the surface if the new document has it. The focus is cleared, unless one was saved for this very file.
    void adaptToDocument();
    /// For a document that is about to be freed and later read again.
    void saveFocus();

signals:
    void surfaceSelected();
    void focusChanged();

private:
    /// A focus names bytes and blocks, so it holds only while the file has the same size and time.
    struct SavedFocus {
        Focus focus;
        uint64_t fileSize = 0;
        QDateTime modified;
    };

    const DocumentModel& file_;
    uint32_t image_ = 0;
    uint32_t level_ = 0;
    Focus focus_;
    std::optional<SavedFocus> saved_;
};

} // namespace texscope
