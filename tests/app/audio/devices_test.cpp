#include "app/audio/devices.hpp"

#include <future>
#include <thread>

#include "app/audio/audio_thread.hpp"
#include "app/audio/ring_buffer.hpp"
#include "tests/support/catch.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a device is chosen by its name or a part of it or by default") {
    using audio::Role;
    const std::vector<audio::Device> devices{{"USB Mic", "ALSA", 1, 0, {48000}},
                                             {"USB Interface", "ALSA", 4, 4, {48000}},
                                             {"USB Interface", "JACK", 4, 4, {48000}},
                                             {"HDMI", "ALSA", 0, 8, {48000}, false, true}};
    CHECK(audio::choose_device(devices, "interface", Role::input, 2) == 1);
    CHECK(audio::choose_device(devices, "usb", Role::output, 2, "JACK") == 2);
    CHECK(audio::choose_device(devices, "", Role::output, 2) == 3);
    CHECK_REFUSED(audio::choose_device(devices, "usb", Role::input, 1), "[device-ambiguous]");
    CHECK_REFUSED(audio::choose_device(devices, "", Role::input, 1), "no default input device");
    CHECK_REFUSED(audio::choose_device(devices, "Zoom", Role::input, 1), R"(Choose one of "USB Interface", "USB Mic")");
    CHECK_REFUSED(audio::choose_device(devices, "HDMI", Role::output, 9), "has 8 outputs, and channel 9");
}

TEST_CASE("the ring buffer hands every sample over in order and refuses what does not fit") {
    audio::RingBuffer ring(100);
    CHECK_FALSE(ring.push(101, [](std::size_t) { return 0.0F; }));
    constexpr int total = 7 * 3000;
    const std::jthread producer([&] {
        for (int sent = 0; sent < total; std::this_thread::yield()) {
            if (ring.push(7, [&](std::size_t i) { return static_cast<float>(sent + i); })) sent += 7;
        }
    });
    int out_of_order = 0;
    for (int received = 0; received < total; std::this_thread::yield()) {
        for (const float sample : ring.pop_all()) out_of_order += sample == static_cast<float>(received++) ? 0 : 1;
    }
    CHECK(out_of_order == 0);
}

TEST_CASE("a call that hangs on the audio thread is given up and later ones still run") {
    std::promise<void> release;
    CHECK_FALSE(
        audio::run_on_audio_thread([stuck = release.get_future().share()] { stuck.wait(); }, std::chrono::seconds(0)));
    release.set_value();
    CHECK_REFUSED(audio::run_on_audio_thread([] { require(false, "from the thread"); }, std::chrono::seconds(30)),
                  "from the thread");
}

}  // namespace pinna::test
