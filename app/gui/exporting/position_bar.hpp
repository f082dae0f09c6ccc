// The listening bar's position in the music.
#pragma once

#include <QProgressBar>
#include <functional>

namespace pinna::gui {

/// Shows how far music has played. A click, the arrows or Home ask to go elsewhere.
class PositionBar final : public QProgressBar {
public:
    /// It is given the share of the music to go to.
    explicit PositionBar(std::function<void(double)> on_jump);

    /// The text is shown as it is.
    void show_position(double share, QString text);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    std::function<void(double)> on_jump_;
};

}  // namespace pinna::gui
