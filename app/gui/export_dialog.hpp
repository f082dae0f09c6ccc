#pragma once

#include <QDialog>
#include <functional>
#include <memory>

#include "app/gui/job.hpp"
#include "app/workflow/export.hpp"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;

namespace pinna::gui {

class Notice;
class PathField;

/// Exports one measurement. It closes itself once the file is written.
class ExportDialog : public QDialog {
public:
    /// `shown` is the index of the response to offer first for a stereo file.
    ExportDialog(std::shared_ptr<const io::ResponseSet> set, int shown,
                 std::function<void(const workflow::Exported&)> on_exported, QWidget* parent);

private:
    void offer_formats(int shown);
    [[nodiscard]] workflow::ExportRequest request() const;
    void write();

    std::shared_ptr<const io::ResponseSet> set_;
    std::function<void(const workflow::Exported&)> on_exported_;
    QComboBox* format_;
    QCheckBox* automatic_gain_;
    QDoubleSpinBox* gain_;
    QComboBox* tail_;
    PathField* file_;
    Notice* notice_;
    Job writing_;
};

}  // namespace pinna::gui
