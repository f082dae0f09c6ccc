#pragma once

#include <QWidget>
#include <vector>

#include "app/audio/devices.hpp"
#include "app/workflow/record.hpp"

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace pinna::gui {

class PathField;

/// The settings of a recording.
class RecordForm : public QWidget {
public:
    explicit RecordForm(QWidget* parent = nullptr);

    /// Keeps the chosen devices if they are still there.
    void set_devices(const std::vector<audio::Device>& devices);

    /// Throws if a field cannot be understood.
    [[nodiscard]] workflow::RecordRequest request() const;
    [[nodiscard]] audio::CardOpener card() const;

private:
    QComboBox* output_;
    QLineEdit* speakers_;
    QLineEdit* outputs_;
    QComboBox* input_;
    QLineEdit* inputs_;
    QDoubleSpinBox* level_;
    QDoubleSpinBox* seconds_;
    QDoubleSpinBox* gap_;
    QSpinBox* takes_;
    QComboBox* rate_;
    PathField* folder_;
    QLabel* appending_;
};

}  // namespace pinna::gui
