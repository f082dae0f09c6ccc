#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>
#include <QTest>
#include <QTreeWidget>
#include <csignal>
#include <future>

#include "app/gui/level_bar.hpp"
#include "app/gui/main_window.hpp"
#include "app/io/sound_file.hpp"
#include "app/plots/chart_widget.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"
#include "tests/support/sound_server.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

class Application {
public:
    Application() : application_(argc_, argv_.data()) {}

private:
    std::string name_ = "gui_tests";
    int argc_ = 1;
    std::array<char*, 2> argv_{name_.data(), nullptr};
    QApplication application_;
};

bool soon(const std::function<bool()>& holds) {
    return QTest::qWaitFor(holds, 60000);
}

/// The main window as a user drives it.
class Driver {
public:
    Driver() { window.show(); }

    template <class Widget>
    Widget& find(const char* name = nullptr) {
        auto* found = window.findChild<Widget*>(name);
        REQUIRE(found != nullptr);
        return *found;
    }

    const plots::Chart& chart(const char* name) {
        return dynamic_cast<plots::ChartWidget&>(find<QWidget>(name)).chart();
    }
    std::string text(const char* label) { return find<QLabel>(label).text().toStdString(); }
    bool says(const char* label, const std::string& part) {
        return soon([&] { return contains(text(label), part); });
    }
    void click(const char* button) {
        REQUIRE(soon([&] { return find<QPushButton>(button).isEnabled(); }));
        QTest::mouseClick(&find<QPushButton>(button), Qt::LeftButton);
    }
    void type(const char* field, const QString& text) {
        find<QLineEdit>(field).selectAll();
        QTest::keyClicks(&find<QLineEdit>(field), text);
    }

    /// Starts to record the sound server's loop into the folder m.
    void start_recording(double seconds) {
        find<QAction>("measure").trigger();
        REQUIRE(soon([&] { return find<QComboBox>("input").findText("loop") >= 0; }));
        for (const char* device : {"input", "output"}) find<QComboBox>(device).setCurrentText("loop");
        find<QDoubleSpinBox>("seconds").setValue(seconds);
        find<QDoubleSpinBox>("gap").setValue(0.5);
        type("folder", "m");
        click("start");
        const auto& meter = dynamic_cast<gui::LevelBar&>(find<QWidget>("left meter"));
        const bool sounds = soon([&] { return meter.level() > Decibels{-25}; });
        CAPTURE(text("record notice"));
        REQUIRE(sounds);
    }

    Application application;
    gui::MainWindow window;
};

}  // namespace

TEST_CASE("the window measures the simulated room and shows and exports it") {
    const Scratch scratch;
    Driver user;
    CHECK_FALSE(user.find<QAction>("export").isEnabled());
    user.find<QAction>("simulate").trigger();
    REQUIRE(user.says("title", "demo: FL"));
    CHECK_CONTAINS(user.text("details"), "Simulated");
    CHECK(user.find<QTableWidget>().item(0, 3)->text().toStdString() == "0.45 s");
    for (const char* view : {"Impulse response", "Spectrum", "Decay"}) {
        CHECK(soon([&] { return user.chart(view).curves.size() >= 2; }));
    }

    const Samples smooth = user.chart("Spectrum").curves[0].y;
    user.find<QComboBox>("smoothing").setCurrentText("1/48 octave");
    CHECK(soon([&] { return user.chart("Spectrum").curves[0].y != smooth; }));
    QTest::keyClick(&user.find<QTreeWidget>(), Qt::Key_Down);
    CHECK(user.text("title") == "demo: FR");

    user.find<QAction>("export").trigger();
    user.type("file", "no/such.wav");
    user.click("write");
    CHECK(user.says("export notice", "its folder does not exist"));
    user.type("file", "out.wav");
    user.click("write");
    CHECK(user.says("notice", "Wrote out.wav"));
    CHECK(bytes_of("out.wav") == bytes_of("demo/simulated-true-stereo.wav"));

    user.find<QAction>("close").trigger();
    CHECK_FALSE(user.find<QAction>("export").isEnabled());
}

TEST_CASE("a bad file is named and the files after it still open with their names as plain text") {
    const Scratch scratch;
    Random random(1);
    io::write_sound("<b>good.wav", small_room(random));
    Driver user;
    user.window.open("missing.wav");
    user.window.open("<b>good.wav");
    CHECK(user.says("title", "<b>good.wav"));
    CHECK(user.find<QLabel>("title").textFormat() == Qt::PlainText);
    CHECK_CONTAINS(user.text("notice"), "missing.wav: there is no such file");
}

TEST_CASE("a file's warnings stand under their verdict") {
    const Scratch scratch;
    Random random(1);
    io::write_sound("cut.wav", small_room(random));
    std::filesystem::resize_file("cut.wav", std::filesystem::file_size("cut.wav") - 800);
    Driver user;
    user.window.open("cut.wav");
    REQUIRE(user.says("title", "cut.wav"));
    CHECK(user.text("warnings").starts_with("Usable: the file is cut short.\n"));
}

TEST_CASE("the window records through PortAudio and opens the result") {
    const SoundServer server;
    Driver user;
    user.start_recording(0.5);
    REQUIRE(user.says("title", "m: FL"));
    Signal wire(usual_rate, 2, 1);
    wire[0][0] = 1;
    CHECK(mismatch_db(read_all("m/responses/FL.wav"), wire) < -80);
}

TEST_CASE("Escape or a lost device ends a recording in the window and the capture is kept") {
    const SoundServer server;
    Driver user;
    user.start_recording(60);
    if (GENERATE(true, false)) {
        QTest::keyClick(&user.find<QDialog>("record dialog"), Qt::Key_Escape);
        CHECK(user.says("record notice", "Stopped at your request"));
    } else {
        server.signal(SIGKILL);
        CHECK(user.says("record notice", "\"loop\" stopped"));
    }
    CHECK(user.find<QDialog>("record dialog").isVisible());
    CHECK(peak(read_all("m/recordings/001-recording.wav")) > 0.05);
}

TEST_CASE("the result of work that has been replaced is dropped") {
    const Application application;
    std::string delivered;
    std::promise<void> release;
    gui::Job job([&](const Error& error) { delivered += error.code(); });
    job.start([&, held = release.get_future().share()](const workflow::Monitor&) {
        held.wait();
        return [&] { delivered += "old"; };
    });
    job.start([&](const workflow::Monitor&) { return [&] { delivered += "new"; }; });
    CHECK(soon([&] { return !job.running(); }));
    release.set_value();
    QTest::qWait(200);
    CHECK(delivered == "new");
}

}  // namespace pinna::test
