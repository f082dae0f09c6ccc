#pragma once

#include <QMainWindow>
#include <deque>
#include <vector>

#include "app/gui/document.hpp"
#include "app/gui/job.hpp"

class QStackedWidget;
class QTreeWidget;

namespace pinna::gui {

class Notice;
class ResponsePage;

class MainWindow : public QMainWindow {
public:
    MainWindow();

    /// Opens a measurement or an impulse-response file in the background. One that is open is read again.
    void open(const io::Path& path);

private:
    void build_actions();
    void open_next();
    void add_document(Document document);
    void close_document();
    /// The index of the document and of its response that are selected. Something must be open.
    [[nodiscard]] std::pair<int, int> selection() const;
    void show_selection();
    void measure();
    void simulate();
    void export_selection();

    /// In the order of the top-level items of list_.
    std::vector<Document> documents_;
    std::deque<io::Path> waiting_;
    QStackedWidget* pages_;
    QTreeWidget* list_;
    ResponsePage* response_page_;
    Notice* notice_;
    QList<QAction*> document_actions_;
    Job opening_;
    Job simulating_;
};

}  // namespace pinna::gui
