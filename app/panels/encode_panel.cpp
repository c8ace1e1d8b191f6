#include "io/reports/encode_report.h"
#include "io/text/wording.h"
#include "panels/panels.h"
#include "viewport/plain_label.h"
#include "workspace/encodings.h"

#include <QButtonGroup>
#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QMenu>
#include <QPushButton>
#include <QRadioButton>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>

namespace texscope {
namespace {

/// A null codec stands for every codec.
QSlider* makeQualitySlider(const Current<Encodings>& encodings, const Codec* codec) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(codec != nullptr ? toQt(codec->name) + "Quality" : "allQualities");
    slider->setAccessibleName(codec != nullptr ? tr("Quality of %1").arg(toQt(codec->label))
                                               : tr("Quality of every codec"));
    slider->setToolTip(slider->accessibleName());
    slider->setRange(0, EncodeOptions::kBestQuality);
    slider->setValue(static_cast<int>(EncodeOptions().quality));
    QObject::connect(slider, &QSlider::valueChanged, slider,
                     [encodings, codec](int quality) { encodings->setQuality(codec, quality); });
    return slider;
}

/// Every codec has a row, which shows while it is chosen.
void addCodecRow(QGridLayout& grid, QButtonGroup& group, const Current<Encodings>& encodings, const Codec& codec) {
    auto* name = new QRadioButton(toQt(codec.label));
    QSlider* slider = makeQualitySlider(encodings, &codec);
    auto* number = new QLabel;
    name->setObjectName(toQt(codec.name) + "Choice");
    name->setToolTip(tr("Inspect this result in the panels, and save it"));
    number->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    number->setMinimumWidth(number->fontMetrics().horizontalAdvance("100"));
    group.addButton(name);
    const int row = grid.rowCount();
    grid.addWidget(name, row, 0);
    grid.addWidget(slider, row, 1);
    grid.addWidget(number, row, 2);
    QObject::connect(name, &QRadioButton::clicked, name, [encodings, &codec] { encodings->select(codec); });
    const auto follow = [=, &codec] {
        const Encodings::Entry* entry = encodings->entryOf(codec);
        const bool isChosen = entry != nullptr;
        name->setVisible(isChosen);
        slider->setVisible(isChosen && codec.hasQuality());
        number->setVisible(isChosen && codec.hasQuality());
        if (!isChosen)
            return;
        const QSignalBlocker quiet(slider);
        slider->setValue(static_cast<int>(entry->quality));
        number->setNum(slider->value());
        name->setChecked(entry == encodings->selected());
    };
    encodings.follow({&Encodings::changed}, name, follow);
}

QWidget* makeCodecMenu(const Current<Encodings>& encodings) {
    auto* button = new QPushButton(tr("Codecs"));
    auto* menu = new QMenu(button);
    button->setToolTip(tr("Choose the codecs that get tiles"));
    button->setMenu(menu);
    for (const Codec& codec : allCodecs()) {
        if (&codec != allCodecs().data() && codec.kind != (&codec - 1)->kind)
            menu->addSeparator();
        QAction* action = menu->addAction(
            toQt(codec.label), menu, [encodings, &codec](bool isChosen) { encodings->setChosen(codec, isChosen); });
        action->setCheckable(true);
        action->setToolTip(tr("Give it a tile"));
        encodings.follow({&Encodings::changed}, action,
                         [encodings, &codec, action] { action->setChecked(encodings->entryOf(codec) != nullptr); });
    }
    return button;
}

QLayout* makeSwitches(const Current<Encodings>& encodings) {
    auto* grid = new QGridLayout;
    const auto add = [&](const char* name, const QString& text, const QString& toolTip) {
        auto* box = new QCheckBox(text);
        box->setObjectName(name);
        box->setToolTip(toolTip);
        grid->addWidget(box, grid->count() / 2, grid->count() % 2);
        return box;
    };
    QCheckBox* mips = add("mips", tr("Mips"), tr("Every level down to 1×1, filtered in linear light"));
    QCheckBox* wraps = add("wraps", tr("Wrap"), tr("Filter the mips across opposite edges"));
    QCheckBox* srgb = add("srgb", tr("sRGB"), tr("The values are colour, and not data"));
    QCheckBox* normalMap = add("normalMap", tr("Normal map"),
                               tr("Linear data and error, renormalised mips, and X and Y where the codec wants them"));
    QCheckBox* perceptual =
        add("perceptual", tr("Perceptual"), tr("Errors of brightness count more than errors of colour"));
    QCheckBox* unity = add("unity", tr("Unity's CRN"), tr("Otherwise the bitstream is Binomial's, of crunch 1.04"));

    const auto apply = [=] {
        encodings->setOptions({.hasMips = mips->isChecked(),
                               .wraps = wraps->isChecked(),
                               .isSrgb = srgb->isChecked(),
                               .isNormalMap = normalMap->isChecked()},
                              {.error = perceptual->isChecked() ? ErrorKind::Perceptual : ErrorKind::Linear,
                               .bitstream = unity->isChecked() ? crn::Bitstream::Unity : crn::Bitstream::Binomial});
    };
    for (QCheckBox* box : {mips, wraps, srgb, normalMap, perceptual, unity})
        QObject::connect(box, &QCheckBox::clicked, box, apply);
    const auto follow = [=] {
        const SourceOptions& source = encodings->sourceOptions();
        mips->setChecked(source.hasMips);
        wraps->setChecked(source.wraps);
        srgb->setChecked(source.isSrgb);
        normalMap->setChecked(source.isNormalMap);
        perceptual->setChecked(encodings->options().error == ErrorKind::Perceptual);
        unity->setChecked(encodings->options().bitstream == crn::Bitstream::Unity);
        srgb->setEnabled(!source.isNormalMap);
        perceptual->setEnabled(!source.isNormalMap);
    };
    encodings.follow({&Encodings::changed}, mips, follow);
    return grid;
}

QLayout* makeSearch(const Current<Encodings>& encodings) {
    auto* decibels = new QDoubleSpinBox;
    auto* find = new QPushButton(tr("Find"));
    decibels->setObjectName("leastPsnr");
    decibels->setRange(10, 70);
    decibels->setDecimals(1);
    decibels->setValue(encodings->leastPsnr());
    decibels->setSuffix(tr(" dB"));
    find->setObjectName("findSmallest");
    for (QWidget* part : std::initializer_list<QWidget*>{decibels, find})
        part->setToolTip(tr("Give each codec the lowest quality with this PSNR, and select the smallest file"));
    QObject::connect(decibels, &QDoubleSpinBox::valueChanged, decibels,
                     [encodings](double psnr) { encodings->setLeastPsnr(psnr); });
    QObject::connect(find, &QPushButton::clicked, find, [encodings] { encodings->findSmallest(); });
    encodings.follow({&Encodings::changed}, decibels, [encodings, decibels] {
        // Setting the same value would disturb what is being typed.
        if (decibels->value() != encodings->leastPsnr())
            decibels->setValue(encodings->leastPsnr());
    });
    auto* grid = new QGridLayout;
    grid->addWidget(new QLabel(tr("Smallest file of at least")), 0, 0, 1, 2);
    grid->addWidget(decibels, 1, 0);
    grid->addWidget(find, 1, 1);
    return grid;
}

QString statusOf(const Encodings& encodings) {
    const Encodings::Entry* entry = encodings.selected();
    QStringList lines = {encodings.searchResult()};
    if (entry != nullptr && encodings.source())
        lines << toQt(entry->failure ? entry->failure->message : describeLostAlpha(*entry->codec, *encodings.source()));
    lines.removeAll(QString());
    return lines.join('\n');
}

} // namespace

QWidget* makeEncodePanel(const Current<Encodings>& encodings, QAction& save) {
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    auto* codecs = new QGridLayout;
    auto* group = new QButtonGroup(panel);
    column->addLayout(codecs);
    codecs->setVerticalSpacing(3);
    codecs->setColumnStretch(1, 1);
    codecs->addWidget(makeCodecMenu(encodings), 0, 0);
    QSlider* common = makeQualitySlider(encodings, nullptr);
    codecs->addWidget(common, 0, 1);
    codecs->addWidget(new QLabel(tr("All")), 0, 2, Qt::AlignRight);
    for (const Codec& codec : allCodecs())
        addCodecRow(*codecs, *group, encodings, codec);

    auto* formats = new QCheckBox(tr("Show its GPU formats"));
    formats->setObjectName("showsFormats");
    formats->setToolTip(
        tr("The tiles show what the selected result becomes on each GPU, in place of the other codecs"));
    QObject::connect(formats, &QCheckBox::clicked, formats,
                     [encodings](bool isOn) { encodings->setComparesCodecs(!isOn); });
    auto* saveButton = new QToolButton;
    saveButton->setDefaultAction(&save);
    saveButton->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    QLabel* status = makeDetailLabel("encodeStatus");
    column->addWidget(formats);
    column->addWidget(saveButton);
    column->addLayout(makeSwitches(encodings));
    column->addLayout(makeSearch(encodings));
    column->addWidget(status);
    column->addStretch();
    encodings.follow({&Encodings::changed}, panel, [=] {
        panel->setEnabled(encodings->selected() != nullptr);
        formats->setChecked(!encodings->comparesCodecs());
        status->setText(statusOf(*encodings));
        const QSignalBlocker quiet(common);
        common->setValue(static_cast<int>(encodings->commonQuality()));
    });

    auto* scroller = new QScrollArea;
    scroller->setWidget(panel);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    return scroller;
}

} // namespace texscope
