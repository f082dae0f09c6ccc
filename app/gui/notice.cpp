#include "app/gui/notice.hpp"

#include <QRegularExpression>

#include "app/gui/qt_text.hpp"
#include "app/workflow/monitor.hpp"

namespace pinna::gui {
namespace {

constexpr QColor all_well(0x00, 0x9E, 0x73);
constexpr QColor doubtful(0xE6, 0x9F, 0x00);
constexpr QColor gone_wrong(0xD0, 0x30, 0x30);

}  // namespace

Notice::Notice(const QString& name, QWidget* parent) : QLabel(parent) {
    setObjectName(name);
    setTextFormat(Qt::PlainText);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setWordWrap(true);
    hide();
}

void Notice::inform(const QString& text) {
    say(text, all_well);
}

void Notice::warn(const std::vector<dsp::Warning>& warnings) {
    const dsp::Verdict verdict = dsp::verdict_of(warnings);
    QStringList lines;
    if (verdict.grade != dsp::Grade::good) lines << to_qt(verdict.sentence());
    for (const dsp::Warning& warning : warnings) lines << to_qt(warning.message);
    say(lines.join('\n'), verdict.grade == dsp::Grade::measure_again ? gone_wrong : doubtful);
}

void Notice::fail(const dsp::Error& error) {
    QString text = to_qt(error.what());
    // Messages follow a prefix on the command line; here they start a sentence, unless they start with a path.
    if (!text.section(' ', 0, 0).contains(QRegularExpression("[/:.]"))) text = text.left(1).toUpper() + text.mid(1);
    const bool asked_for = error.code() == std::string_view(workflow::cancelled_code);
    say(text, asked_for ? QColor(0x80, 0x80, 0x80) : gone_wrong);
}

void Notice::say(const QString& text, const QColor& tint) {
    setText(text);
    setStyleSheet(QString("QLabel { background: rgba(%1, %2, %3, 36); border-left: 3px solid %4; padding: 8px; }")
                      .arg(tint.red())
                      .arg(tint.green())
                      .arg(tint.blue())
                      .arg(tint.name()));
    setVisible(!text.isEmpty());
}

}  // namespace pinna::gui
