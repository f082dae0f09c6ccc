#include "app/gui/main_window.hpp"

#include <QFileDialog>
#include <QMenuBar>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QTreeWidget>
#include <QVBoxLayout>
#include <algorithm>

#include "app/gui/export_dialog.hpp"
#include "app/gui/notice.hpp"
#include "app/gui/qt_text.hpp"
#include "app/gui/record_dialog.hpp"
#include "app/gui/response_page.hpp"
#include "app/gui/start_page.hpp"
#include "app/workflow/demo.hpp"

namespace pinna::gui {
namespace {

void open_dialog(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

QString summary_of(const workflow::Exported& exported) {
    QString text =
        QString("Wrote %1: %2 channels, %3 s, with a gain of %4 dB.")
            .arg(path_text(exported.file), QString::number(exported.channels.size()),
                 QLocale().toString(exported.duration.value, 'f', 2), QLocale().toString(exported.gain.value, 'f', 1));
    for (const dsp::Warning& warning : exported.warnings) text += "\n" + to_qt(warning.message);
    return text;
}

}  // namespace

MainWindow::MainWindow()
    : pages_(new QStackedWidget),
      list_(new QTreeWidget),
      response_page_(new ResponsePage),
      notice_(new Notice("notice")),
      opening_([this](const dsp::Error& error) {
          notice_->fail(error);
          open_next();
      }),
      simulating_(
          [this](const dsp::Error& error) { notice_->fail(error); },
          [this](const workflow::Progress& progress) { statusBar()->showMessage(to_qt(progress.stage), 2000); }) {
    setWindowTitle("Pinna");
    resize(1240, 700);
    build_actions();
    list_->setHeaderHidden(true);
    list_->setAccessibleName("Open measurements");
    list_->setFrameShape(QFrame::NoFrame);
    connect(list_, &QTreeWidget::currentItemChanged, this, &MainWindow::show_selection);
    auto* splitter = new QSplitter;
    splitter->addWidget(list_);
    splitter->addWidget(response_page_);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({190, 1000});
    splitter->setChildrenCollapsible(false);
    pages_->addWidget(splitter);

    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(notice_);
    layout->addWidget(pages_, 1);
    statusBar()->setSizeGripEnabled(false);
    show_selection();
}

void MainWindow::build_actions() {
    QMenu* menu = menuBar()->addMenu("&File");
    const auto add = [&](const char* name, const char* text, const QKeySequence& keys, const char* tip, auto perform) {
        QAction* action = menu->addAction(text);
        action->setObjectName(name);
        action->setIconText(QString(text).remove('&').remove("…"));
        action->setShortcut(keys);
        action->setStatusTip(tip);
        connect(action, &QAction::triggered, this, [this, perform] {
            notice_->hide();
            std::invoke(perform, this);
        });
        return action;
    };
    const auto open_folder = [](MainWindow* window) {
        const QString folder = QFileDialog::getExistingDirectory(window, "Open a measurement");
        if (!folder.isEmpty()) window->open(to_path(folder));
    };
    const auto open_files = [](MainWindow* window) {
        for (const QString& file : QFileDialog::getOpenFileNames(window, "Open impulse responses")) {
            window->open(to_path(file));
        }
    };
    const QList<QAction*> starts{
        add("measure", "&Measure…", QKeySequence::New, "Play sweeps and record them at your ears",
            &MainWindow::measure),
        add("open", "&Open measurement…", QKeySequence::Open, "A folder that Pinna made earlier", open_folder),
        add("open file", "Open &impulse response…", {"Ctrl+Shift+O"}, "A sound file from anywhere", open_files),
        add("simulate", "Try the &simulated room", {}, "The same steps, with no hardware", &MainWindow::simulate)};
    menu->addSeparator();
    document_actions_ = {
        add("export", "&Export…", {"Ctrl+E"}, "Write filters for a convolver", &MainWindow::export_selection),
        add("close", "&Close", QKeySequence::Close, "Take this measurement off the list", &MainWindow::close_document)};
    menu->addSeparator();
    add("quit", "&Quit", {"Ctrl+Q"}, "", &MainWindow::close);

    QToolBar* tools = addToolBar("Tools");
    tools->setMovable(false);
    tools->toggleViewAction()->setVisible(false);
    tools->addActions({starts[0], starts[1], document_actions_[0]});
    pages_->addWidget(make_start_page(starts));
}

void MainWindow::open(const io::Path& path) {
    waiting_.push_back(path);
    if (!opening_.running()) open_next();
}

void MainWindow::open_next() {
    if (waiting_.empty()) return;
    opening_.start([this, path = waiting_.front()](const workflow::Monitor&) {
        const auto set = std::make_shared<const io::ResponseSet>(io::read_responses(path));
        return [this, document = Document{set, workflow::analyze(*set)}] {
            add_document(document);
            open_next();
        };
    });
    waiting_.pop_front();
}

void MainWindow::add_document(Document document) {
    const auto same = std::ranges::find_if(documents_, [&](const Document& known) {
        std::error_code ignored;
        return std::filesystem::equivalent(known.set->source, document.set->source, ignored);
    });
    const int index = static_cast<int>(same - documents_.begin());
    auto* item = new QTreeWidgetItem({short_name(document.set->source)});
    item->setToolTip(0, "<p>" + path_text(document.set->source).toHtmlEscaped() + "</p>");
    for (const io::Response& response : document.set->responses) {
        if (response.speaker) item->addChild(new QTreeWidgetItem({to_qt(response.name())}));
    }
    {
        const QSignalBlocker blocker(list_);
        if (same != documents_.end()) {
            documents_.erase(same);
            delete list_->takeTopLevelItem(index);
        }
        documents_.insert(documents_.begin() + index, std::move(document));
        list_->insertTopLevelItem(index, item);
        item->setExpanded(true);
        list_->setCurrentItem(item->childCount() > 0 ? item->child(0) : item);
    }
    show_selection();
}

void MainWindow::close_document() {
    {
        const QSignalBlocker blocker(list_);
        const int index = selection().first;
        documents_.erase(documents_.begin() + index);
        delete list_->takeTopLevelItem(index);
        list_->setCurrentItem(list_->topLevelItem(std::max(0, index - 1)));
    }
    show_selection();
}

std::pair<int, int> MainWindow::selection() const {
    const QModelIndex current = list_->currentIndex();
    if (current.parent().isValid()) return {current.parent().row(), current.row()};
    return {std::max(0, current.row()), 0};
}

void MainWindow::show_selection() {
    for (QAction* action : document_actions_) action->setEnabled(!documents_.empty());
    pages_->setCurrentIndex(documents_.empty() ? 0 : 1);
    if (documents_.empty()) return;
    const auto [document, response] = selection();
    response_page_->show_response(documents_.at(document), response);
}

void MainWindow::measure() {
    const auto show = [this](const workflow::Measured& measured) {
        // Any other verdict stands above the measurement's warnings.
        const dsp::Verdict verdict = dsp::verdict_of(measured.warnings);
        notice_->inform(verdict.grade == dsp::Grade::good ? to_qt(verdict.sentence()) : QString());
        open(measured.folder);
    };
    open_dialog(new RecordDialog(show, this));
}

void MainWindow::simulate() {
    if (simulating_.running()) return;
    simulating_.start([this](const workflow::Monitor& monitor) {
        const io::Path folder = workflow::unused_measurement_folder("demo");
        workflow::run_demo(folder, {}, monitor);
        return [this, folder] {
            notice_->inform("Measured a simulated room, and saved it in " +
                            path_text(std::filesystem::absolute(folder)));
            open(folder);
        };
    });
}

void MainWindow::export_selection() {
    const auto [document, response] = selection();
    open_dialog(new ExportDialog(
        documents_.at(document).set, response,
        [this](const workflow::Exported& exported) { notice_->inform(summary_of(exported)); }, this));
}

}  // namespace pinna::gui
