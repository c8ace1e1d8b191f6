#include "panels/block_text.h"

#include "blocks/description.h"
#include "core/text.h"
#include "io/text/wording.h"
#include "payload/uastc/inspection.h"

#include <set>

namespace texscope {
namespace {

QString fieldsText(const BlockFields& fields) {
    QString text;
    for (const BlockField& field : fields)
        text += toQt(field.name) + ": " + toQt(field.value).replace('\n', " | ") + '\n';
    return text;
}

/// In the order in which a decoder reads them.
QString bitsText(Bytes stream, uint64_t first, uint64_t count, BitOrder order) {
    constexpr uint64_t kMostBits = 512;
    if (count == 0)
        return tr("none of its own");
    const uint64_t end = std::min(first + std::min(count, kMostBits), uint64_t{stream.size()} * 8);
    QString text;
    for (uint64_t bit = first; bit < end; ++bit) {
        if (bit != first && (bit - first) % 8 == 0)
            text += ' ';
        const uint64_t shift = order == BitOrder::LowFirst ? bit % 8 : 7 - bit % 8;
        text += QString::number((stream[bit / 8] >> shift) & 1);
    }
    return count > kMostBits ? text + " …" : text;
}

QString planeText(const Document& document, const Trace& trace, const TracedPlane& plane, QPoint place,
                  bool showsKind) {
    const TracedBlock& block = plane.blocks.row(place.y())[place.x()];
    if (block.kind == TracedBlock::kUnreached)
        return tr("%1: the stream breaks before this block\n").arg(toQt(plane.name));
    QStringList costs;
    for (unsigned use = 0; use < kBitUses; ++use)
        costs << QString("%1 %2").arg(toQt(trace.useNames[use]).toLower()).arg(block.bits[use], 0, 'g', 3);
    BlockFields fields = {{plane.name + ", in bits", costs.join(", ").toStdString()}};
    if (!plane.kindTitle.empty() && showsKind)
        fields.push_back({plane.kindTitle, plane.kindNames[block.kind]});
    if (const auto book = plane.codebook) {
        const std::vector<CodebookStatistics>& books = document.codebookStatistics.codebooks;
        for (const uint16_t endpoint : std::set{block.endpoint, block.secondEndpoint})
            fields.push_back({"Endpoint " + std::to_string(endpoint), books[*book].endpoints[endpoint].values});
        fields.push_back({"Selector set " + std::to_string(block.selector),
                          describe::perTexel(books[*book + 1].selectors[block.selector])});
    }
    if (const auto offset = plane.offset)
        fields.push_back(
            {"Bits from byte " + std::to_string(*offset + block.firstBit / 8),
             bitsText(clip(document.bytes(), {*offset, UINT64_MAX}), block.firstBit, block.storedBits, plane.order)
                 .toStdString()});
    return fieldsText(fields);
}

} // namespace

QString describeStoredBlock(const PreparedSurface& surface, const BlockInspector::Answer& answer, QPoint block) {
    QString text;
    const auto* uastc = std::get_if<uastc::PackedSurface>(&surface.symbols);
    if (uastc != nullptr) {
        const size_t number = static_cast<size_t>(block.y()) * surface.blocks().width + block.x();
        const Bytes bytes = uastc->blocks.subspan(number * uastc::kBlockBytes, uastc::kBlockBytes);
        text =
            fieldsText(uastc::describeBlock(load<Bits128>(bytes.data()))) + tr("Bytes: %1\n").arg(toQt(hexDump(bytes)));
    }
    if (answer.trace) {
        // The kind of a UASTC block is its mode, which its fields have shown.
        for (const TracedPlane& plane : answer.trace->planes)
            text += planeText(*surface.document, *answer.trace, plane, block, uastc == nullptr);
    }
    return answer.traceFailure ? toQt(answer.traceFailure->message) : text.trimmed();
}

QString describeSample(const BlockSample& sample) {
    if (!sample.bytes.empty())
        return fieldsText(sample.fields) +
               tr("Bytes: %1\nBits: %2")
                   .arg(toQt(hexDump(sample.bytes)),
                        bitsText(sample.bytes, 0, sample.bytes.size() * 8, BitOrder::LowFirst));
    QStringList rows;
    for (uint32_t y = 0; y < sample.texels.height(); ++y) {
        QStringList texels;
        for (const Rgba texel : sample.texels.row(y))
            texels << toQt(hexDump(texel)).remove(' ');
        rows << texels.join(' ');
    }
    return tr("Texels, as RGBA:\n") + rows.join('\n');
}

} // namespace texscope
