#include <QApplication>
#include <QCommandLineParser>
#include <QIcon>
#include <cstdio>
#include <cstdlib>

#include "app/gui/main_window.hpp"
#include "app/gui/parts/preferences.hpp"
#include "app/gui/parts/qt_text.hpp"
#include "app/io/platform.hpp"

namespace {

void declare_options(QCommandLineParser& parser) {
    parser.setApplicationDescription("Pinna measures a room through your own ears.\nExample: pinna-gui living-room");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("PATH", "Measurements or impulse-response files to open", "[PATH]...");
}

/// Answers --help and --version, which need no display, and ends the process if it did.
void answer_without_display(QCommandLineParser& parser, int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    parser.parse(QCoreApplication::arguments());
    if (parser.isSet("help")) parser.showHelp();
    if (parser.isSet("version")) parser.showVersion();
}

/// Qt aborts when it finds no display.
void refuse_plainly(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    std::fprintf(stderr, "%s\n", qPrintable(message));
    if (type != QtFatalMsg) return;
    std::fputs("error [failed]: no window can be opened. Without a display, use `pinna plot` or `pinna report`.\n",
               stderr);
    std::_Exit(1);
}

}  // namespace

int main(int argc, char** argv) {
    pinna::io::platform::prepare_process();
    QApplication::setApplicationName("pinna-gui");
    QApplication::setApplicationVersion(PINNA_VERSION);
    QCommandLineParser parser;
    declare_options(parser);
    answer_without_display(parser, argc, argv);

    qInstallMessageHandler(refuse_plainly);
    const QApplication application(argc, argv);
    qInstallMessageHandler(nullptr);
    QApplication::setDesktopFileName("pinna");
    QApplication::setWindowIcon(QIcon::fromTheme("pinna"));
    parser.process(application);

    pinna::gui::apply_theme(pinna::gui::remembered_theme());
    pinna::gui::MainWindow window;
    for (const QString& path : parser.positionalArguments()) window.open(pinna::gui::to_path(path));
    window.show();
    return QApplication::exec();
}
