#include "payload/statistics.h"

#include "blocks/etc/etc.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace texscope {

uint64_t HuffmanStatistics::codedSymbols() const {
    return std::accumulate(counts.begin(), counts.end(), uint64_t{0});
}

uint64_t HuffmanStatistics::codedBits() const {
    return std::inner_product(counts.begin(), counts.end(), codeLengths.begin(), uint64_t{0});
}

double HuffmanStatistics::meanBits() const {
    const uint64_t symbols = codedSymbols();
    return symbols == 0 ? 0.0 : static_cast<double>(codedBits()) / static_cast<double>(symbols);
}

double HuffmanStatistics::entropyBits() const {
    const auto symbols = static_cast<double>(codedSymbols());
    double entropy = 0;
    for (const uint64_t count : counts) {
        if (count != 0)
            entropy += static_cast<double>(count) / symbols * std::log2(symbols / static_cast<double>(count));
    }
    return entropy;
}

double HuffmanStatistics::shareOf(uint64_t fileBytes) const {
    return static_cast<double>(descriptionBits + codedBits()) / 8 / static_cast<double>(fileBytes);
}

EndpointEntry etcEndpointEntry(etc::Color base, unsigned table) {
    return {etc::shades(base, 5, table),
            fmt::format("RGB555 {} {} {}, intensity table {}", base[0], base[1], base[2], table)};
}

size_t CodebookStatistics::unusedEntries() const {
    return static_cast<size_t>(std::ranges::count(uses, 0));
}

void Tally::add(std::string_view rowName, uint64_t count, double bits) {
    auto row = std::ranges::find(rows, rowName, &TallyRow::name);
    if (row == rows.end())
        row = rows.insert(rows.end(), {.name = std::string(rowName)});
    row->count += count;
    row->bits += bits;
}

Tally& Statistics::tally(std::string_view name, std::string_view counted, bool hasBits) {
    const auto found = std::ranges::find(tallies, name, &Tally::name);
    if (found != tallies.end())
        return *found;
    return tallies.emplace_back(Tally{.name = std::string(name), .counted = std::string(counted), .hasBits = hasBits});
}

} // namespace texscope
