// The clustering and its two vector searches, against their definitions. encoder_floors_test holds the results.
#include "encode/cluster/quantiser.h"
#include "fitting/block_texels.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::fitting;
using namespace texscope::test;

namespace {

/// The searches work in groups of 16 and of 64, and this leaves the last group of each partly filled.
constexpr uint32_t kEntries = 70;

/// Blocks of the badge, each with the endpoint and the selectors that it would choose alone.
struct Sample {
    explicit Sample(const EndpointModel& model) {
        const Image badge = texelsOf(fixture("uastc-badge.basis"));
        for (uint32_t i = 0; i < kEntries; ++i) {
            const BlockTexels texels = blockTexelsAt(badge, 3 + i % 10, 4 + i / 10);
            const BlockTexels given = model.colorCount == 8 ? greyOf(texels, kGreen) : texels;
            points.emplace_back(given, metric);
            palettes.push_back(model.palette(model.guess(given), metric));
            sets.push_back(SelectorErrors(points.back(), palettes.back()).bestSelectors());
        }
    }

    Metric metric{ErrorKind::Perceptual};
    std::vector<Points> points;
    std::vector<Palette> palettes;
    std::vector<BlockValues> sets;
};

cluster::Quantised clustered(const Image& image, float bitPrice) {
    Progress progress;
    return must(cluster::quantise(
        {.model = kBc1Model, .metric = Metric(ErrorKind::Linear), .planes = {{.image = &image}}, .bitPrice = bitPrice},
        progress));
}

} // namespace

class ClusterTest : public QObject {
    Q_OBJECT

private slots:
    void thePaletteSearchFindsTheLeastErrorPlusPrice() {
        std::vector<float> prices(kEntries + PaletteSearch::kGroupSize);
        for (size_t i = 0; i < prices.size(); ++i)
            prices[i] = static_cast<float>(i % 7) * 100 * Metric::kUnit;
        for (const EndpointModel* model : {&kBc1Model, &kBc4Model}) {
            const Sample sample(*model);
            const PaletteSearch search(sample.palettes);
            for (size_t block = 0; block < kEntries; ++block) {
                PaletteSearch::Query query{};
                for (unsigned i = 0; i < 16; ++i) {
                    for (unsigned c = 0; c < 3; ++c)
                        query[sample.sets[block][i]][c] += sample.points[block].lanes[c][i];
                    ++query[sample.sets[block][i]][3];
                }
                std::vector<float> costs;
                for (size_t entry = 0; entry < kEntries; ++entry) {
                    const SelectorErrors errors(sample.points[block], sample.palettes[entry]);
                    costs.push_back(static_cast<float>(errors.sumWith(sample.sets[block])) + prices[entry]);
                }
                // The search's sums are too large for floats to be exact.
                QVERIFY(costs.at(search.best(query, prices.data())) <= std::ranges::min(costs) + 4 * Metric::kUnit);
            }
        }
    }

    /// With small errors and a scale of 1, nothing is rounded.
    void theSelectorSetSearchFindsTheLeastErrorPlusPrice() {
        const SelectorSetSearch::ClassPrices prices = {0, 3, 9};
        for (const EndpointModel* model : {&kBc1Model, &kBc4Model}) {
            const std::vector<BlockValues> sets = Sample(*model).sets;
            SelectorSetSearch search(sets, model->colorCount);
            for (size_t set = 0; set < kEntries; ++set)
                search.setPriceClass(set, static_cast<uint8_t>((set + 2) % 3));
            for (const BlockValues& wanted : sets) {
                SelectorErrors errors;
                errors.colorCount = model->colorCount;
                for (unsigned selector = 0; selector < model->colorCount; ++selector) {
                    for (unsigned i = 0; i < 16; ++i)
                        errors.bySelector[selector][i] = std::abs(static_cast<int>(selector) - wanted[i]);
                }
                std::vector<int> costs;
                costs.reserve(kEntries);
                for (size_t set = 0; set < kEntries; ++set)
                    costs.push_back(errors.sumWith(sets[set]) + prices[(set + 2) % 3]);
                const auto least = std::ranges::min_element(costs);
                const SelectorSetSearch::Match match = search.best(errors, 1, prices);
                QCOMPARE(match.index, static_cast<uint32_t>(least - costs.begin()));
                QCOMPARE(int{match.cost}, *least);
            }
        }
    }

    void dearerBitsGiveSmallerCodebooks() {
        const Image badge = texelsOf(fixture("uastc-badge.basis"));
        const IndexedBooks cheap = clustered(badge, 2 * Metric::kUnit).books;
        const IndexedBooks dear = clustered(badge, 500 * Metric::kUnit).books;
        QVERIFY(2 * dear.endpoints.size() < cheap.endpoints.size());
        QVERIFY(2 * dear.selectors.size() < cheap.selectors.size());
    }

    void equalBlocksShareOneEntryOfEachCodebook() {
        const auto stripes = drawn({32, 32}, [](uint32_t x, uint32_t) {
            return Rgba{static_cast<uint8_t>(80 * (x % 4)), 40, 200, 255};
        });
        const IndexedBooks books = clustered(*stripes, Metric::kUnit).books;
        QCOMPARE(books.endpoints.size(), size_t{1});
        QCOMPARE(books.selectors.size(), size_t{1});
    }
};

QTEST_APPLESS_MAIN(ClusterTest)
#include "cluster_test.moc"
