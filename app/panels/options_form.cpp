#include "panels/options_form.h"

#include "io/text/wording.h"
#include "workspace/target_results.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>

namespace texscope {
namespace {

QCheckBox* makeSwitch(const char* name, const QString& text, const QString& toolTip) {
    auto* box = new QCheckBox(text);
    box->setObjectName(name);
    box->setToolTip(toolTip);
    return box;
}

QComboBox* makeChannelChoice(const char* name, const QString& description) {
    auto* choice = new QComboBox;
    choice->setObjectName(name);
    choice->addItems({"R", "G", "B", "A"});
    choice->setAccessibleName(description);
    choice->setToolTip(description);
    return choice;
}

/// In the order of the entries of their choice.
constexpr std::array<std::optional<bool>, 3> kDeblockings = {std::nullopt, true, false};

QComboBox* makeDeblockingChoice() {
    auto* choice = new QComboBox;
    choice->setObjectName("deblocking");
    choice->addItems({tr("As in the file"), tr("On"), tr("Off")});
    choice->setAccessibleName(tr("Deblocking"));
    choice->setToolTip(tr("Smooths the seams of XUASTC and plain ASTC, in every format but the file's own"));
    return choice;
}

QLayout* makeRow(const QString& label, std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel(label));
    for (QWidget* widget : widgets)
        row->addWidget(widget);
    row->addStretch();
    return row;
}

bool hasTranscodes(const PreparedSurface* surface) {
    return surface != nullptr && std::ranges::any_of(allTargets(), [&](const Target& target) {
               return isTranscoded(surface->symbols, target);
           });
}

} // namespace

QWidget* makeOptionsForm(const Current<TargetResults>& targets) {
    QCheckBox* alpha = makeSwitch("alphaToOpaque", tr("Alpha into opaque formats"),
                                  tr("Formats without alpha get the alpha, as grey, in place of the colour"));
    QCheckBox* fourColor = makeSwitch("noThreeColor", tr("BC1 without three colours"),
                                      tr("For GPUs that misread three-colour blocks, which only ETC1S gives. "
                                         "Basis Universal applies this option only in transcode_slice."));
    QCheckBox* highQuality =
        makeSwitch("highQuality", tr("High quality"),
                   tr("The transcoder takes longer, for better blocks. It changes nothing from ETC1S."));
    QComboBox* deblocking = makeDeblockingChoice();
    QComboBox* first =
        makeChannelChoice("firstChannel", tr("The source of BC4 and EAC R11, and of the red of BC5 and EAC RG11"));
    QComboBox* second = makeChannelChoice("secondChannel", tr("The source of the green of BC5 and EAC RG11"));

    auto* form = new QWidget;
    auto* column = new QVBoxLayout(form);
    column->setContentsMargins(8, 6, 8, 6);
    column->setSpacing(3);
    column->addWidget(alpha);
    column->addWidget(fourColor);
    column->addWidget(highQuality);
    column->addLayout(makeRow(tr("BC4/5, EAC from"), {first, second}));
    column->addLayout(makeRow(tr("Deblocking"), {deblocking}));

    const auto apply = [=] {
        const auto firstChannel = static_cast<uint8_t>(first->currentIndex());
        const auto secondChannel = static_cast<uint8_t>(second->currentIndex());
        targets->setOptions({.alphaToOpaque = alpha->isChecked(),
                             .channels = {firstChannel, secondChannel},
                             .forbidThreeColor = fourColor->isChecked(),
                             .highQuality = highQuality->isChecked(),
                             .deblocking = kDeblockings[deblocking->currentIndex()]});
    };
    for (QCheckBox* box : {alpha, fourColor, highQuality})
        QObject::connect(box, &QCheckBox::clicked, form, apply);
    for (QComboBox* choice : {first, second, deblocking})
        QObject::connect(choice, &QComboBox::activated, form, apply);
    const auto show = [=] {
        const TranscodeOptions& options = targets->options();
        alpha->setChecked(options.alphaToOpaque);
        fourColor->setChecked(options.forbidThreeColor);
        first->setCurrentIndex(options.channels[0]);
        second->setCurrentIndex(options.channels[1]);
        highQuality->setChecked(options.highQuality);
        deblocking->setCurrentIndex(
            static_cast<int>(std::ranges::find(kDeblockings, options.deblocking) - kDeblockings.begin()));
        form->setEnabled(hasTranscodes(targets->surface()));
        deblocking->setEnabled(targets->surface() != nullptr && canBeDeblocked(targets->surface()->symbols));
    };
    targets.follow({&TargetResults::changed}, form, show);
    return form;
}

} // namespace texscope
