#include <QApplication>
#include <QCommandLineParser>

#include "app/gui/main_window.hpp"
#include "app/gui/qt_text.hpp"
#include "app/io/platform.hpp"

int main(int argc, char** argv) {
    pinna::io::platform::reuse_large_allocations();
    const QApplication application(argc, argv);
    QApplication::setApplicationName("pinna-gui");
    QApplication::setApplicationVersion(PINNA_VERSION);
    QCommandLineParser parser;
    parser.setApplicationDescription("Pinna measures a room through your own ears.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("PATH", "Measurements or impulse-response files to open", "[PATH]...");
    parser.process(application);

    pinna::gui::MainWindow window;
    for (const QString& path : parser.positionalArguments()) window.open(pinna::gui::to_path(path));
    window.show();
    return QApplication::exec();
}
