#include "app/gui/figures_table.hpp"

#include <QHeaderView>

#include "app/gui/qt_text.hpp"
#include "app/plots/chart_widget.hpp"
#include "app/workflow/parameter_names.hpp"

namespace pinna::gui {
namespace {

QTableWidgetItem* figure_item(std::optional<double> value, int decimals, const QString& unit,
                              const QString& reason = {}) {
    auto* item =
        new QTableWidgetItem(value ? QString("%L1 %2").arg(*value, 0, 'f', decimals).arg(unit).trimmed() : "–");
    item->setTextAlignment(Qt::AlignCenter);
    if (!reason.isEmpty()) item->setToolTip("Withheld: " + reason);
    return item;
}

}  // namespace

FiguresTable::FiguresTable(QWidget* parent) : QTableWidget(parent) {
    setAccessibleName("Figures");
    QStringList headings{""};
    for (const workflow::ParameterName& name : workflow::parameter_names) headings << name.label;
    headings << "Peak/noise" << "ITD" << "ILD";
    setColumnCount(static_cast<int>(headings.size()));
    setHorizontalHeaderLabels(headings);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setSectionResizeMode(columnCount() - 3, QHeaderView::ResizeToContents);
    horizontalHeader()->setHighlightSections(false);
    verticalHeader()->hide();
    setEditTriggers(NoEditTriggers);
    setSelectionMode(NoSelection);
    setFrameShape(NoFrame);
    setShowGrid(false);
    setWordWrap(false);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedHeight(horizontalHeader()->sizeHint().height() + 2 * verticalHeader()->defaultSectionSize());
}

void FiguresTable::set_figures(const workflow::ResponseAnalysis& analysis) {
    clearSpans();
    clearContents();
    setRowCount(dsp::length(analysis.figures.ears));
    for (int row = 0; row < rowCount(); ++row) {
        const dsp::EarFigures& ear = analysis.figures.ears[row];
        int column = 0;
        setItem(row, column++, new QTableWidgetItem(analysis.ear_name(row)));
        item(row, 0)->setForeground(plots::ear_colour(row, palette()));
        item(row, 0)->setTextAlignment(Qt::AlignCenter);
        for (const workflow::ParameterName& name : workflow::parameter_names) {
            const dsp::Figure& figure = ear.broadband.*name.figure;
            setItem(row, column++, figure_item(figure.value, name.decimals, name.unit, to_qt(figure.reason)));
        }
        setItem(row, column, figure_item(dsp::value_of(ear.peak_to_noise), 0, "dB"));
    }
    const dsp::InterauralCues& cues = analysis.figures.interaural.broadband;
    const int itd_column = columnCount() - 2;
    setItem(0, itd_column, figure_item(workflow::microseconds(cues.itd), 0, "µs"));
    setItem(0, itd_column + 1, figure_item(dsp::value_of(cues.ild), 1, "dB"));
    if (rowCount() < 2) return;
    for (const int column : {itd_column, itd_column + 1}) setSpan(0, column, rowCount(), 1);
}

}  // namespace pinna::gui
