#pragma once

#include <QObject>

#include <functional>
#include <memory>

namespace texscope {

/// Tells every `Current` that another texture is in view.
class SwitchNotifier : public QObject {
    Q_OBJECT

public:
    void announce() {
        // In two steps, so that every widget hears the new models before the first one can change them.
        emit modelsReplaced();
        emit switched();
    }

signals:
    void modelsReplaced();
    void switched();
};

/// One model of whichever texture is in view, such as its `Selection`.
///
/// Each tab has its own models, but the window has only one of each panel, so that sizes and sort orders outlast a
/// change of tab. A panel holds a copy of this handle for each model that it needs, and never the model itself. It is
/// never null: a window without files shows a blank tab.
template <class Model>
class Current {
public:
    using Signal = void (Model::*)();
    using Slot = std::function<void()>;

    Current(const SwitchNotifier& notifier, std::function<Model&()> find)
        : notifier_(&notifier), find_(std::move(find)) {}

    Model& operator*() const { return find_(); }
    Model* operator->() const { return &find_(); }

    /// Keeps a widget up to date, for as long as `receiver` lives: calls `show` now, on each of the signals, and
    /// whenever another texture comes into view.
    void follow(std::initializer_list<Signal> changes, QObject* receiver, const Slot& show) const {
        for (const Signal change : changes)
            on(change, receiver, show);
        onSwitch(receiver, show);
        show();
    }

    /// Like `QObject::connect`, but the connection moves on to each model that comes into view.
    void on(Signal signal, QObject* receiver, const Slot& slot) const {
        const auto connection = std::make_shared<QMetaObject::Connection>();
        const auto reconnect = [find = find_, connection, signal, receiver, slot] {
            QObject::disconnect(*connection);
            *connection = QObject::connect(&find(), signal, receiver, slot);
        };
        QObject::connect(notifier_, &SwitchNotifier::modelsReplaced, receiver, reconnect);
        reconnect();
    }

    void onSwitch(QObject* receiver, const Slot& slot) const {
        QObject::connect(notifier_, &SwitchNotifier::switched, receiver, slot);
    }

private:
    const SwitchNotifier* notifier_;
    std::function<Model&()> find_;
};

class BlockInspector;
class DocumentModel;
class Encodings;
class OpenTexture;
class Selection;
class TargetResults;
class ViewState;

/// Every handle, for the code that builds the window and deals them out.
struct CurrentModels {
    Current<ViewState> view;
    Current<OpenTexture> texture;
    // The members of that texture.
    Current<DocumentModel> file;
    Current<Selection> selection;
    Current<TargetResults> targets;
    Current<BlockInspector> inspector;
    Current<Encodings> encodings;
};

} // namespace texscope
