#include "window/repair_actions.h"

#include "io/files/destination.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "workspace/tab_list.h"
#include "workspace/write_queue.h"

#include <QActionGroup>
#include <QFileInfo>
#include <QMenu>

namespace texscope {

RepairActions::RepairActions(QWidget& window, TabList& tabs, WriteQueue& writes, QMenu& menu)
    : QObject(&window), window_(window), tabs_(tabs), texture_(tabs.currentModels().texture), writes_(writes) {
    QAction* repair = menu.addAction(tr("Re&pair…"), this, [this] { startRepair(Checksums::Trust); });
    repair->setToolTip(tr("Undo gzip, padding, a text conversion, one bit error in .basis or CRN, or one wrong field "
                          "of a DDS header, into a new file"));
    QAction* reseal = menu.addAction(tr("Recompute Chec&ksums…"), this, [this] { startRepair(Checksums::Recompute); });
    reseal->setToolTip(tr("For a file that was edited on purpose: this hides any damage"));
    QAction* codebooks = menu.addAction(tr("Choose &Codebooks…"), this, &RepairActions::askForCodebooks);
    codebooks->setToolTip(tr("Name the .basis file that holds this one's codebooks"));
    const auto update = [this, repair, reseal, codebooks] {
        const auto& document = texture_->file().document();
        repair->setEnabled(document != nullptr);
        reseal->setEnabled(document &&
                           (document->container == ContainerKind::Basis || document->container == ContainerKind::Crn));
        codebooks->setEnabled(document && document->container == ContainerKind::Basis);
    };
    texture_.follow({&OpenTexture::changed}, this, update);
    addReadingOptions(menu);
}

void RepairActions::addReadingOptions(QMenu& menu) {
    QMenu* bitstreams = &addSubmenu(menu, tr("CRN &Bitstream"));
    auto* group = new QActionGroup(this);
    const auto add = [&](const QString& text, const QString& toolTip, std::optional<crn::Bitstream> bitstream) {
        QAction* action = group->addAction(bitstreams->addAction(text, this, [this, bitstream] {
            ReadOptions options = texture_->file().readOptions();
            options.crnBitstream = bitstream;
            texture_->setReadOptions(options);
        }));
        action->setCheckable(true);
        action->setToolTip(toolTip);
        connect(bitstreams, &QMenu::aboutToShow, action, [this, action, bitstream] {
            action->setChecked(texture_->file().readOptions().crnBitstream == bitstream);
        });
    };
    add(tr("&Detect"), tr("Tell the bitstream from the file's tables"), std::nullopt);
    add(tr("&Binomial"), tr("Read it as crunch 1.04 does"), crn::Bitstream::Binomial);
    add(tr("&Unity"), tr("Read it as Unity's crunch does"), crn::Bitstream::Unity);

    QAction* gltf = menu.addAction(tr("Check for &glTF"), this, [this](bool isOn) {
        ReadOptions options = texture_->file().readOptions();
        options.checksGltf = isOn;
        texture_->setReadOptions(options);
    });
    gltf->setCheckable(true);
    gltf->setToolTip(tr("Also check KTX2 files against KHR_texture_basisu"));
    connect(&menu, &QMenu::aboutToShow, this, [this, gltf, bitstreams] {
        gltf->setChecked(texture_->file().readOptions().checksGltf);
        bitstreams->setEnabled(texture_->file().document() &&
                               texture_->file().document()->container == ContainerKind::Crn);
    });
}

void RepairActions::askForCodebooks() {
    askForFile(window_, tr("Choose the File with the Codebooks"), tr(".basis files (*.basis);;All files (*)"),
               texture_->file().path(), [this](const QString& path) {
                   texture_->useCodebooksOf(
                       path, [this, path](const Failure& failure) { showFileFailure(window_, path, failure); });
               });
}

void RepairActions::startRepair(Checksums checksums) {
    const Original original{
        .path = texture_->file().path(), .sourcePaths = texture_->sources().paths(), .inputs = texture_->inputs()};
    writes_.prepare<Repair>(
        tr("Looking for a repair of %1").arg(displayName(original.path)), original.path,
        [document = texture_->file().document(), checksums](Progress& progress) {
            return repair(*document, checksums, progress);
        },
        [this, original](const Result<Repair>& repair) { offer(original, repair); });
}

void RepairActions::offer(const Original& original, const Result<Repair>& repair) {
    const QString name = displayName(original.path);
    if (!repair || repair->steps.empty())
        return showMessage(window_, tr("Nothing was written for %1").arg(name),
                           repair ? tr("The file needs no repair.") : toQt(asSentence(repair.failure().message)));
    askWhereToSave(window_, tr("Save the Repaired %1").arg(name), tr("All files (*)"),
                   siblingPath(original.path, "-repaired." + QFileInfo(original.path).suffix()),
                   [this, original, shared = std::make_shared<const Repair>(*repair)](const QString& path) {
                       save(original, shared, path);
                   });
}

void RepairActions::save(const Original& original, const std::shared_ptr<const Repair>& repair, const QString& path) {
    writes_.write(
        {path, original.inputs + tabs_.inputs()},
        [repair](const Destination& destination, Progress&) { return writeBytes(destination, repair->bytes); },
        [this, repair, path, sourcePaths = original.sourcePaths] {
            QStringList steps;
            for (const std::string& step : repair->steps)
                steps << toQt(asSentence(step));
            showMessage(window_, tr("%1 is the repaired file").arg(displayName(path)), steps.join('\n'));
            tabs_.open(path, sourcePaths);
        });
}

} // namespace texscope
