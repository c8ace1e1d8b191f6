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

} // namespace

QWidget* makeOptionsForm(const Current<TargetResults>& targets) {
    QCheckBox* alpha = makeSwitch("alphaToOpaque", tr("Alpha into opaque formats"),
                                  tr("Formats without alpha get the alpha, as grey, in place of the colour"));
    QCheckBox* fourColor = makeSwitch("noThreeColor", tr("BC1 without three colours"),
                                      tr("For GPUs that misread three-colour blocks, which only ETC1S gives. "
                                         "Basis Universal applies this option only in transcode_slice."));
    QComboBox* first =
        makeChannelChoice("firstChannel", tr("The source of BC4 and EAC R11, and of the red of BC5 and EAC RG11"));
    QComboBox* second = makeChannelChoice("secondChannel", tr("The source of the green of BC5 and EAC RG11"));

    auto* form = new QWidget;
    auto* column = new QVBoxLayout(form);
    column->setContentsMargins(8, 6, 8, 6);
    column->setSpacing(3);
    column->addWidget(alpha);
    column->addWidget(fourColor);
    auto* channels = new QHBoxLayout;
    channels->addWidget(new QLabel(tr("BC4/5, EAC from")));
    channels->addWidget(first);
    channels->addWidget(second);
    channels->addStretch();
    column->addLayout(channels);

    const auto apply = [=] {
        const auto firstChannel = static_cast<uint8_t>(first->currentIndex());
        const auto secondChannel = static_cast<uint8_t>(second->currentIndex());
        targets->setOptions({.alphaToOpaque = alpha->isChecked(),
                             .channels = {firstChannel, secondChannel},
                             .forbidThreeColor = fourColor->isChecked()});
    };
    for (QCheckBox* box : {alpha, fourColor})
        QObject::connect(box, &QCheckBox::clicked, form, apply);
    for (QComboBox* choice : {first, second})
        QObject::connect(choice, &QComboBox::activated, form, apply);
    const auto show = [=] {
        const TranscodeOptions& options = targets->options();
        alpha->setChecked(options.alphaToOpaque);
        fourColor->setChecked(options.forbidThreeColor);
        first->setCurrentIndex(options.channels[0]);
        second->setCurrentIndex(options.channels[1]);
        form->setEnabled(targets->surface() != nullptr && targets->surface()->document->nativeFormat == nullptr);
    };
    targets.follow({&TargetResults::changed}, form, show);
    return form;
}

} // namespace texscope
