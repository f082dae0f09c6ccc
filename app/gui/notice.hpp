#pragma once

#include <QLabel>
#include <vector>

#include "dsp/measure/verdict.hpp"

namespace pinna::gui {

/// A tinted strip of plain text, hidden while there is nothing to say.
class Notice : public QLabel {
public:
    explicit Notice(const QString& name, QWidget* parent = nullptr);

    void inform(const QString& text);
    /// Leads with the verdict, unless that is good.
    void warn(const std::vector<dsp::Warning>& warnings);
    void fail(const dsp::Error& error);

private:
    void say(const QString& text, const QColor& tint);
};

}  // namespace pinna::gui
