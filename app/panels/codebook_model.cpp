#include "panels/codebook_model.h"

#include "core/text.h"
#include "io/text/wording.h"

#include <QImage>
#include <numeric>

namespace texscope {
namespace {

constexpr int kPatternSide = 4;

} // namespace

void CodebookModel::setCodebook(const Inspection& file, size_t number, bool sortsByUse) {
    beginResetModel();
    file_ = file;
    book_ =
        file.document && number < file.statistics().codebooks.size() ? &file.statistics().codebooks[number] : nullptr;
    order_.resize(book_ != nullptr ? book_->uses.size() : 0);
    std::iota(order_.begin(), order_.end(), 0);
    if (sortsByUse)
        std::ranges::stable_sort(order_, std::greater{}, [this](uint32_t entry) { return book_->uses[entry]; });
    endResetModel();
}

int CodebookModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() || book_ == nullptr ? 0 : static_cast<int>(book_->uses.size());
}

QImage CodebookModel::pictureOf(size_t entry) const {
    if (!book_->endpoints.empty())
        return QImage(book_->endpoints[entry].shades[0].data(), 4, 1, QImage::Format_RGBA8888).copy();
    // Greys that stop short of black and white stand out from both a dark and a light panel.
    constexpr unsigned kDarkestGrey = 24;
    constexpr unsigned kGreyRange = 210;
    QImage pattern(kPatternSide, kPatternSide, QImage::Format_Grayscale8);
    for (int y = 0; y < kPatternSide; ++y) {
        for (int x = 0; x < kPatternSide; ++x) {
            const unsigned selector = book_->selectors[entry][y * kPatternSide + x];
            pattern.scanLine(y)[x] =
                static_cast<uchar>(kDarkestGrey + selector * kGreyRange / (book_->selectorLevels - 1));
        }
    }
    return pattern;
}

QString CodebookModel::describe(size_t entry) const {
    QString text = tr("Entry %1").arg(entry);
    if (file_.analysis)
        text += book_->uses[entry] == 0 ? tr(", unused")
                                        : tr(", used by %1").arg(toQt(counted(book_->uses[entry], "block")));
    if (!book_->endpoints.empty())
        return text + '\n' + toQt(book_->endpoints[entry].values);
    for (int y = 0; y < kPatternSide; ++y) {
        QStringList row;
        for (int x = 0; x < kPatternSide; ++x)
            row << QString::number(book_->selectors[entry][y * kPatternSide + x]);
        text += '\n' + row.join(' ');
    }
    return text;
}

QVariant CodebookModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const size_t entry = entryAt(index);
    if (role == kPictureRole)
        return pictureOf(entry);
    if (role == kUsesRole && file_.analysis)
        return qulonglong{book_->uses[entry]};
    return role == Qt::ToolTipRole || role == Qt::AccessibleTextRole ? describe(entry) : QVariant();
}

} // namespace texscope
