#pragma once

#include "io/reports/table.h"

#include <QString>

class QImage;

namespace texscope {

/// UTF-8 with a byte order mark, which spreadsheets need. Numbers are plain, and no text can run as a formula.
[[nodiscard]] std::string toCsv(const Table& table);

/// A page that needs no other file and runs no script. All text is escaped.
class HtmlReport {
public:
    explicit HtmlReport(const QString& title);

    void addText(const QString& text);
    void addImage(const QImage& image, const QString& description);
    /// An empty table is left out.
    void addTable(const QString& heading, const Table& table);

    [[nodiscard]] std::string page() const;

private:
    QString html_;
};

} // namespace texscope
