#include "panels/use_form.h"

#include "io/text/wording.h"
#include "workspace/target_results.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>

namespace texscope {
namespace {

/// The uses follow it, in their order.
constexpr int kInferredItem = 0;

QString inferredText(const PreparedSurface* surface) {
    if (surface == nullptr)
        return tr("Automatic");
    return tr("Automatic: %1").arg(toQt(nameOf(surface->reference.inferredUse).label).toLower());
}

} // namespace

QWidget* makeUseForm(const Current<TargetResults>& targets) {
    auto* choice = new QComboBox;
    choice->setObjectName("scoredUse");
    choice->setFocusPolicy(Qt::TabFocus);
    choice->setToolTip(tr("What the texture is for. Formats are scored and ranked on the channels that this needs."));
    choice->addItem(inferredText(nullptr));
    for (const UseName& use : kUses)
        choice->addItem(toQt(use.label));
    QObject::connect(choice, &QComboBox::activated, choice, [targets](int item) {
        targets->chooseUse(item == kInferredItem ? std::nullopt : std::optional(kUses[item - 1].use));
    });
    targets.follow({&TargetResults::changed}, choice, [targets, choice] {
        const std::optional<Use> chosen = targets->chosenUse();
        choice->setItemText(kInferredItem, inferredText(targets->surface()));
        choice->setCurrentIndex(chosen ? static_cast<int>(*chosen) + 1 : kInferredItem);
    });

    auto* label = new QLabel(tr("Used as"));
    label->setBuddy(choice);
    auto* form = new QWidget;
    auto* row = new QHBoxLayout(form);
    row->setContentsMargins(8, 3, 4, 3);
    row->addWidget(label);
    row->addWidget(choice, 1);
    return form;
}

} // namespace texscope
