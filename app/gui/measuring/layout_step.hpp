// The second step of measuring: speakers and folder.
#pragma once

#include <QWidget>
#include <vector>

#include "app/audio/devices.hpp"
#include "app/workflow/measuring/plan.hpp"
#include "app/workflow/measuring/record.hpp"

class QButtonGroup;
class QComboBox;
class QFormLayout;
class QLabel;
class QListWidget;
class QSpinBox;

namespace pinna::gui {

class HeadDrawing;
class PathField;

/// What is to be measured, and how.
struct MeasuringPlan {
    std::vector<io::Speaker> real;
    /// One for each real speaker, counted from 0.
    std::vector<int> outputs;
    std::vector<workflow::PlannedPass> passes;
    bool headphones = false;
};

/// The layout, the real speakers and their outputs, and the folder.
class LayoutStep : public QWidget {
public:
    explicit LayoutStep(const io::Path& folder);

    void set_device(const audio::Device& output);
    void set_layout(workflow::Layout layout);
    [[nodiscard]] MeasuringPlan plan() const;
    [[nodiscard]] io::Path folder() const;

private:
    [[nodiscard]] workflow::Layout layout_chosen() const;
    void offer_counts();
    void show_plan();
    void show_pass();

    bool alsa_order_ = false;
    QButtonGroup* layouts_;
    QComboBox* count_;
    QFormLayout* outputs_;
    std::vector<QSpinBox*> output_fields_;
    QListWidget* passes_;
    HeadDrawing* drawing_;
    PathField* folder_;
};

}  // namespace pinna::gui
