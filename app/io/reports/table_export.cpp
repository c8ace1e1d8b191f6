#include "io/reports/table_export.h"

#include "io/text/wording.h"

#include <QBuffer>
#include <QImage>

#include <fmt/core.h>

#include <cmath>

namespace texscope {
namespace {

/// A spreadsheet runs a cell that begins like a formula, even in quotes. An apostrophe before it keeps it text.
std::string csvText(std::string_view text) {
    const size_t first = text.find_first_not_of(' ');
    const bool mayRun =
        first != std::string_view::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
    std::string field(mayRun ? "\"'" : "\"");
    for (const char letter : text)
        field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
}

std::string csvCell(const Cell& cell, ColumnKind kind) {
    if (kind == ColumnKind::Text || !cell.number)
        return cell.text.empty() ? "" : csvText(cell.text);
    return std::isinf(*cell.number) ? "inf" : fmt::format("{:.12g}", *cell.number);
}

QString escaped(std::string_view text) {
    return toQt(text).toHtmlEscaped();
}

} // namespace

std::string toCsv(const Table& table) {
    std::string text = "\xEF\xBB\xBF";
    for (size_t c = 0; c < table.columns.size(); ++c)
        text.append(c == 0 ? "" : ",").append(csvText(table.columns[c].title));
    for (size_t row = 0; row < table.rowCount; ++row) {
        const std::vector<Cell> cells = table.row(row);
        for (size_t c = 0; c < cells.size(); ++c)
            text.append(c == 0 ? "\r\n" : ",").append(csvCell(cells[c], table.columns[c].kind));
    }
    return text + "\r\n";
}

HtmlReport::HtmlReport(const QString& title) {
    html_ =
        QString("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
                "'unsafe-inline'\">\n"
                "<meta name=\"color-scheme\" content=\"light dark\">\n<title>%1</title>\n"
                "<style>body{font:14px system-ui,sans-serif;margin:2em}img{max-width:100%}"
                "table{border-collapse:collapse}td,th{padding:3px 10px;text-align:left;border-bottom:1px solid #8884}"
                ".number{text-align:right;white-space:nowrap}p{white-space:pre-wrap}</style>\n<h1>%1</h1>\n")
            .arg(title.toHtmlEscaped());
}

void HtmlReport::addText(const QString& text) {
    if (!text.isEmpty())
        html_ += "<p>" + text.toHtmlEscaped() + "</p>\n";
}

void HtmlReport::addImage(const QImage& image, const QString& description) {
    QBuffer png;
    if (image.save(&png, "png"))
        html_ += "<img alt=\"" + description.toHtmlEscaped() + "\" src=\"data:image/png;base64," +
                 png.data().toBase64() + "\">\n";
}

void HtmlReport::addTable(const QString& heading, const Table& table) {
    constexpr size_t kMostRows = 2000;
    if (table.rowCount == 0)
        return;
    const auto classOf = [&](size_t column) {
        return table.columns[column].kind == ColumnKind::Text ? "" : " class=\"number\"";
    };
    html_ += "<h2>" + heading.toHtmlEscaped() + "</h2>\n<table>\n<tr>";
    for (size_t c = 0; c < table.columns.size(); ++c)
        html_ += QString("<th%1 title=\"%2\">%3")
                     .arg(classOf(c), escaped(table.columns[c].explanation), escaped(table.columns[c].title));
    for (size_t row = 0; row < std::min(table.rowCount, kMostRows); ++row) {
        html_ += "\n<tr>";
        const std::vector<Cell> cells = table.row(row);
        for (size_t c = 0; c < cells.size(); ++c)
            html_ += QString("<td%1>%2").arg(classOf(c), escaped(cells[c].text));
    }
    html_ += "\n</table>\n";
    if (table.rowCount > kMostRows)
        addText(toQt("… and " + formatCount(table.rowCount - kMostRows) + " more"));
}

std::string HtmlReport::page() const {
    return (html_ + "</html>\n").toStdString();
}

} // namespace texscope
