#include "blocks/decoding/decode.h"
#include "container/crn/crn.h"
#include "container/open.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/huffman.h"
#include "core/huffman_writer.h"
#include "encode/trial.h"
#include "fitting/block_encoders.h"
#include "payload/uastc/block.h"
#include "quality/comparison.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/instruction_sets.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

Q_DECLARE_METATYPE(const Codec*)

namespace {

using Images = std::vector<std::shared_ptr<const Image>>;

std::shared_ptr<const Image> badge() {
    static const auto image = std::make_shared<const Image>(texelsOf(fixture("uastc-badge.basis")));
    return image;
}

std::shared_ptr<const Image> crop(Extent extent, uint32_t shift = 0) {
    return drawn(extent, [&](uint32_t x, uint32_t y) { return badge()->row((y + 14) % 64)[(x + 12 + shift) % 64]; });
}

Result<Trial> tryEncode(std::string_view codec, const Images& images, const SourceOptions& source = {},
                        const EncodeOptions& options = {}) {
    Progress progress;
    TRY_ASSIGN(const auto prepared, prepareSource(images, source, progress));
    return runTrial(*findCodec(codec), prepared, options, progress);
}

QString errorsAndWarningsOf(const Trial& trial) {
    QString all;
    for (const Finding& finding : exercise(*trial.document).findings)
        all += finding.severity == Severity::Note ? "" : QString::fromStdString(finding.message) + '\n';
    return all;
}

double psnrOf(const Document& document, uint32_t image, const std::shared_ptr<const Image>& source,
              const Target& target) {
    Progress progress;
    const SymbolicSurface symbols = must(tryDecode(document, image)).symbols;
    const Reference reference = must(withSource(must(referenceFromDecode(document, symbols, progress)), document,
                                                *document.findSurface(image, 0), {source}, progress));
    return must(compare(symbols, {&target}, reference, progress)).score.psnr;
}

/// Their alphas differ too, for the codec that holds nothing else.
Images sixDifferentImages(bool withAlpha) {
    Images images;
    for (uint32_t i = 0; i < 6; ++i) {
        const auto colors = crop({20, 20}, 5 * i);
        images.push_back(drawn(colors->extent(), [&](uint32_t x, uint32_t y) {
            Rgba texel = colors->row(y)[x];
            texel[kAlpha] = withAlpha ? texel[kGreen] : 255;
            return texel;
        }));
    }
    return images;
}

/// Which of the sources an image of the file comes nearest to.
size_t nearestOf(const Images& sources, const Document& document, uint32_t image) {
    std::vector<double> psnrs;
    for (const auto& source : sources)
        psnrs.push_back(psnrOf(document, image, source, ownTargetOf(document.nativeFormat)));
    return static_cast<size_t>(std::ranges::max_element(psnrs) - psnrs.begin());
}

} // namespace

class EncodeTest : public QObject {
    Q_OBJECT

    static void addEveryCodec() {
        QTest::addColumn<const Codec*>("codec");
        for (const Codec& codec : allCodecs())
            QTest::newRow(codec.name.data()) << &codec;
    }

private slots:
    void huffmanCodesAreLimitedAndReadBack() {
        SymbolList list;
        // Counts that double would make codes of 19 bits.
        for (uint32_t symbol = 0; symbol < 19; ++symbol)
            list.items.insert(list.items.end(), size_t{1} << symbol, {static_cast<uint16_t>(symbol * 40), 0, 0});
        const ByteBuffer bytes = HuffmanCodes<BitOrder::HighFirst>::section(list, 1);
        BitReader<BitOrder::HighFirst> reader(bytes, {0, bytes.size()});
        const auto table = must(HuffmanTable<BitOrder::HighFirst>::read(reader, "", 1000));
        QCOMPARE(table.codeLengths().back(), 1);
        QVERIFY(std::ranges::all_of(list.items, [&](SymbolList::Item item) {
            reader.refill();
            return table.decode(reader) == item.value;
        }));
    }

    void uastcBlocksPackAsBasisuPackedThem() {
        const Document document = fixture("uastc-patchwork.basis");
        const Bytes blocks = clip(document.bytes(), document.slices[0].range);
        QCOMPARE(blocks.size(), size_t{256} * 16);
        for (size_t at = 0; at < blocks.size(); at += 16)
            QCOMPARE(uastc::pack(uastc::unpack(load<Bits128>(&blocks[at]))), load<Bits128>(&blocks[at]));
    }

    /// encoder_floors_test holds the quality in each codec's first container.
    void everyContainerGivesTheSameQuality_data() { addEveryCodec(); }
    void everyContainerGivesTheSameQuality() {
        QFETCH(const Codec*, codec);
        for (const bool isDraft : {false, true}) {
            const Trial first = must(tryEncode(codec->name, {crop({37, 40})}, {}, {.quality = 90, .isDraft = isDraft}));
            const std::string_view own = ownTargetOf(first.document->nativeFormat).name;
            for (const ContainerKind container : codec->containers) {
                const Trial trial = must(tryEncode(codec->name, {crop({37, 40})}, {},
                                                   {.quality = 90, .container = container, .isDraft = isDraft}));
                QCOMPARE(errorsAndWarningsOf(trial), "");
                QCOMPARE(trial.document->container, container);
                QCOMPARE(trial.document->levels, 6U);
                // BTIC1 stores its rows bottom-up, so the encoder is given mirrored blocks.
                if (container == ContainerKind::Btic)
                    QVERIFY(std::abs(trial.score.psnrLuma - first.score.psnrLuma) < 0.5);
                else
                    QCOMPARE(blocksOf(*trial.document, own), blocksOf(*first.document, own));
            }
        }
    }

    void flatNoisyAndTinyImagesWork_data() { addEveryCodec(); }
    void flatNoisyAndTinyImagesWork() {
        QFETCH(const Codec*, codec);
        for (const Extent extent : {Extent{1, 1}, {2, 7}, {70, 1}, {90, 70}}) {
            for (Rgba color : {Rgba{0, 0, 0, 0}, {255, 255, 255, 255}, {200, 31, 90, 128}}) {
                color[kAlpha] = codec->holdsAlpha() ? color[kAlpha] : 255;
                const Trial flat =
                    must(tryEncode(codec->name, {drawn(extent, [&](uint32_t, uint32_t) { return color; })}));
                QCOMPARE(errorsAndWarningsOf(flat), "");
                // That swizzle takes the colour for a normal, which is not what it is scored against here.
                QVERIFY2(flat.score.psnr > 36 || codec->name == "crn-dxt5-xgxr",
                         qPrintable(QString::number(flat.score.psnr)));
            }
            QCOMPARE(errorsAndWarningsOf(must(tryEncode(codec->name, {noise(extent)}))), "");
        }
    }

    void threadsAndInstructionSetsChangeNoByte_data() { addEveryCodec(); }
    void threadsAndInstructionSetsChangeNoByte() {
        QFETCH(const Codec*, codec);
        unsigned threads = 0;
        const std::string differing = instructionSetsThatDiffer([&] {
            setThreadLimit(++threads);
            return *must(tryEncode(codec->name, {crop({40, 264})}, {.hasMips = false})).document->storage;
        });
        setThreadLimit(0);
        QCOMPARE(differing, "");
    }

    void eachImageOfAShapeKeepsItsPlace() {
        for (const Codec& codec : allCodecs()) {
            const Images images = sixDifferentImages(codec.holdsAlpha());
            for (const ContainerKind container : codec.containers) {
                for (const Shape shape : {Shape::Array, Shape::Cubemap, Shape::Video}) {
                    const auto trial = tryEncode(codec.name, images, {.shape = shape},
                                                 {.quality = 90, .container = container, .isDraft = true});
                    const bool isHeld = container == ContainerKind::Crn
                                            ? shape == Shape::Cubemap
                                            : container != ContainerKind::Btic || shape != Shape::Cubemap;
                    QCOMPARE(static_cast<bool>(trial), isHeld);
                    if (!isHeld)
                        continue;
                    for (uint32_t image = 0; image < images.size(); ++image)
                        QVERIFY2(nearestOf(images, *trial->document, image) == image, codec.name.data());
                    QCOMPARE(errorsAndWarningsOf(*trial), "");
                }
            }
        }
    }

    void bothCrnBitstreamsHoldTheDxtFormats() {
        for (const Codec& codec : allCodecs()) {
            if (codec.kind != Codec::Kind::Crn)
                continue;
            const auto trial =
                tryEncode(codec.name, {crop({37, 41})}, {}, {.quality = 90, .bitstream = crn::Bitstream::Binomial});
            QCOMPARE(static_cast<bool>(trial), !codec.name.starts_with("crn-etc"));
            if (!trial)
                continue;
            QCOMPARE(trial->document->codec, "crn-binomial");
            QCOMPARE(errorsAndWarningsOf(*trial), "");
            const Trial unity = must(tryEncode(codec.name, {crop({37, 41})}, {}, {.quality = 90}));
            QVERIFY2(trial->score.psnr > unity.score.psnr - 0.2,
                     qPrintable(QString("%1 dB, not %2").arg(trial->score.psnr).arg(unity.score.psnr)));
        }
    }

    /// Table 7 is followed by table 1, so the second delta is -6, which is symbol 26.
    void anEtcTableInCrnWrapsAtThirtyTwo() {
        const IndexedPlane plane({1, 1}, {});
        const std::vector<crn::FaceToWrite> level = {{&plane, &plane}};
        const IndexedBooks books{{{0, 0, 0, 7}, {0, 0, 0, 1}}, {BlockValues{}}};
        const Document document = readDocument(
            writeCrn(10, {4, 4}, 1, crn::write(*crn::findFormat(10), crn::Bitstream::Unity, {books, {}}, {&level, 1})));
        QCOMPARE(document.codebookStatistics.huffmanTables.at(0).counts.at(26), uint64_t{1});
    }

    void aStillVideoSkipsItsBlocks() {
        const Trial trial = must(
            tryEncode("etc1s", Images(3, badge()), {.shape = Shape::Video, .hasMips = false, .framesPerSecond = 12.5}));
        const std::vector<Slice>& slices = trial.document->slices;
        QCOMPARE(slices[4].frame, FrameType::Predicted);
        QVERIFY(slices[4].range.length * 10 < slices[0].range.length);
        QCOMPARE(trial.document->frameSeconds, 0.08);
    }

    void aVideoJumpsFromItsCheckpoints() {
        Images frames;
        for (uint32_t frame = 0; frame < 40; ++frame)
            frames.push_back(crop({16, 16}, frame / 2));
        const Trial trial = must(tryEncode("etc1s", frames, {.shape = Shape::Video, .hasMips = false}));
        std::vector<ByteBuffer> inOrder(40);
        for (uint32_t frame = 0; frame < inOrder.size(); ++frame)
            inOrder[frame] = blocksOf(*trial.document, "etc2", frame);
        QVERIFY(inOrder[23] != inOrder[24]);
        for (const uint32_t frame : {35, 3, 23, 24, 7, 39, 0})
            QCOMPARE(blocksOf(*trial.document, "etc2", frame), inOrder[frame]);
    }

    void sizeAndPsnrGrowWithQuality() {
        for (const char* codec : {"etc1s", "uastc", "crn-dxt1", "crn-etc1", "clustered-bc3"}) {
            const Trial low = must(tryEncode(codec, {badge()}, {}, {.quality = 10}));
            const Trial high = must(tryEncode(codec, {badge()}, {}, {.quality = 90}));
            QVERIFY2(low.downloadBytes < high.downloadBytes && low.score.psnr < high.score.psnr, codec);
        }
    }

    void goalsFindTheirQuality() {
        Progress progress;
        const SourceTexture source = must(prepareSource(Images{badge()}, {}, progress));
        const auto search = [&](Goal goal) {
            return must(searchQuality(*findCodec("etc1s"), source, {}, goal, progress));
        };
        const Trial within = search({Goal::Kind::AtMostBitsPerTexel, 2.5});
        QVERIFY(within.bitsPerTexel <= 2.5 && within.bitsPerTexel > 2.2);
        const Trial reaching = search({Goal::Kind::AtLeastPsnr, 24});
        QVERIFY(reaching.score.psnr >= 24 && reaching.score.psnr < 24.5);
        QCOMPARE(search({Goal::Kind::AtLeastPsnr, 90}).options.quality, 100U);
    }

    void uastcHintsServeTheTranscodesAsBasisusDo() {
        const Document theirs = fixture("uastc-badge.basis");
        const Trial ours = must(tryEncode("uastc", {badge()}, {}, {.quality = 100}));
        for (const char* target : {"etc1", "etc2", "bc1"})
            QVERIFY2(psnrOf(*ours.document, 0, badge(), *findTarget(target)) >
                         psnrOf(theirs, 0, badge(), *findTarget(target)) - 0.3,
                     target);
    }

    void mipsAreFilteredInLightAndMayWrap() {
        Progress progress;
        const auto mipOf = [&](const std::shared_ptr<const Image>& image, const SourceOptions& options) {
            return must(prepareSource(Images{image}, options, progress)).at(0, 1);
        };
        const auto stripes = drawn({32, 2}, [](uint32_t x, uint32_t) {
            return x % 2 == 0 ? Rgba{255, 128, 128, 255} : Rgba{0, 128, 255, 255};
        });
        QCOMPARE(mipOf(stripes, {}).row(0)[8][kRed], 188);
        QVERIFY(std::abs(mipOf(stripes, {.isSrgb = false}).row(0)[8][kRed] - 127.5) < 1);
        QCOMPARE(mipOf(stripes, {.isNormalMap = true}).row(0)[8][kBlue], 255);
        const auto halves = drawn({32, 2}, [](uint32_t x, uint32_t) {
            return Rgba{static_cast<uint8_t>(x < 16 ? 0 : 255), 0, 0, 255};
        });
        QCOMPARE(mipOf(halves, {}).row(0)[0][kRed], 0);
        QVERIFY(mipOf(halves, {.wraps = true}).row(0)[0][kRed] > 30);
    }

    void aNormalMapHasXInColourAndYInAlpha() {
        const auto normals = drawn({8, 8}, [](uint32_t, uint32_t) { return Rgba{90, 180, 237, 255}; });
        const Trial trial = must(tryEncode("uastc", {normals}, {.isNormalMap = true}));
        QCOMPARE(texelsOf(*trial.document).row(0)[0], (Rgba{90, 90, 90, 180}));
        QVERIFY(!trial.document->isSrgb && !hasError(readDocument(*trial.document->storage).findings));
    }

    void whatCannotBeHeldIsRefusedByName() {
        QCOMPARE(tryEncode("crn-dxt1", {noise({4097, 1})}).failure().message,
                 "CRN's decoders take at most 4096 texels a side, and this is 4097×1");
        QCOMPARE(tryEncode("etc1", {badge()}, {}, {.container = ContainerKind::Dds}).failure().message,
                 "ETC1 is written only to .ktx2, .ktx");
        QCOMPARE(tryEncode("bc1", {badge(), noise({3, 3})}, {.shape = Shape::Array}).failure().code,
                 FindingCode::SizeMismatch);
        QCOMPARE(tryEncode("bc1", {badge()}, {.shape = Shape::Cubemap}).failure().kind, FailureKind::BadRequest);
        QCOMPARE(tryEncode("bc1", {noise({32769, 1})}).failure().code, FindingCode::Limit);
    }

    void aCancelledEncodeGivesNothing() {
        Progress progress;
        const SourceTexture source = must(prepareSource(Images{badge()}, {}, progress));
        progress.cancel();
        for (const Codec& codec : allCodecs())
            QCOMPARE(encode(codec, source, {}, progress).failure().kind, FailureKind::Cancelled);
    }

    void etc2TakesItsPlanarModeForAGradient() {
        const auto gradient = drawn({64, 64}, [](uint32_t x, uint32_t y) {
            return Rgba{static_cast<uint8_t>(4 * x), static_cast<uint8_t>(4 * y), static_cast<uint8_t>(255 - 3 * x),
                        255};
        });
        QVERIFY(must(tryEncode("etc2-rgb", {gradient})).score.psnr >
                must(tryEncode("etc1", {gradient})).score.psnr + 6);
    }

    void gpuBlocksAreReencoded() {
        const SymbolicSurface symbols = must(tryDecode(fixture("unity-badge.crn"))).symbols;
        QVERIFY(isReencoded(symbols, *findTarget("bc7")));
        QVERIFY(!isReencoded(symbols, *findTarget("bc3")));
        QVERIFY(!formatFor(symbols, *findTarget("fxt1")));
        const auto decode = std::make_shared<const Image>(texelsOf(fixture("unity-badge.crn")));
        QCOMPARE(blocksOf(fixture("unity-badge.crn"), "bc7"),
                 blocksOf(*must(tryEncode("bc7", {decode}, {.hasMips = false})).document, "native"));
    }
};

QTEST_APPLESS_MAIN(EncodeTest)
#include "encode_test.moc"
