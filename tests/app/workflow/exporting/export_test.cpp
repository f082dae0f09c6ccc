#include "app/io/sound/sound_file.hpp"
#include "app/workflow/measuring/demo.hpp"
#include "dsp/acoustics/onset.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

using workflow::ExportFormat;

io::ResponseSet pair_in_memory() {
    Random random(1);
    io::ResponseSet set;
    set.source = "pair";
    set.responses = {{io::parse_speaker("FR"), small_room(random, -9).slice(-2050, 96000)},
                     {io::parse_speaker("FL"), small_room(random, 9).slice(-2000, 96000)}};
    for (io::Response& response : set.responses) add_noise(response.ears, random, 1e-6);
    return set;
}

const workflow::Shaping untouched{.gain = Decibels{0}, .tail = workflow::Tail::keep};

}  // namespace

TEST_CASE("true stereo holds FL and FR in order at the measured gain and timing") {
    const Scratch scratch;
    const io::ResponseSet set = pair_in_memory();
    workflow::export_filters(set, {ExportFormat::true_stereo, "", untouched, "ir.wav"});
    const Signal filters = read_all("ir.wav");
    CHECK(mismatch_db(filters, stack(std::vector{set.responses[1].ears, set.responses[0].ears})) < -70);
    CHECK(first_arrival(filters) <= filters.frames_in(milliseconds(2.5)));
    CHECK(filters.duration() > Seconds{1.9});
}

TEST_CASE("an export of the longest response can be read again") {
    const Scratch scratch;
    Random random(1);
    io::ResponseSet set;
    set.responses = {{io::parse_speaker("FL"), Signal({8000}, {white_noise(random, 480000, 1e-4)})}};
    set.responses[0].ears[0][0] = 1;
    workflow::export_filters(
        set, {.format = ExportFormat::stereo, .shaping = untouched, .file = "ir.wav", .rate = Hertz{16000}});
    CHECK(io::read_responses("ir.wav").responses.at(0).ears.frames() == 960000);
}

TEST_CASE("by default the noise is cut and the printed gain is applied") {
    const Scratch scratch;
    const io::ResponseSet set = pair_in_memory();
    const workflow::Exported exported = workflow::export_filters(set, {ExportFormat::stereo, "r", {}, "ir.wav"});
    Signal filters = read_all("ir.wav");
    filters.scale(std::pow(10.0, -exported.report.gain.value / 20));
    CHECK(mismatch_db(filters, set.responses[0].ears) < -45);
    const double crossing = 0.2 * 72 / 60;
    CHECK_THAT(filters.duration().value, WithinRel(1.2 * crossing, 0.15));
    CHECK(exported.report.warnings.empty());

    const workflow::Shaping louder{.gain = Decibels{exported.report.gain.value + 1}};
    CHECK(codes_of(workflow::export_filters(set, {ExportFormat::stereo, "r", louder, "ir.wav"}).report.warnings) ==
          "may-clip");
}

TEST_CASE("an export repeats the measurement's warnings") {
    const Scratch scratch;
    io::ResponseSet set = pair_in_memory();
    set.warnings = {{dsp::Code::clipped, "The recording clips."}};
    CHECK(workflow::export_filters(set, {ExportFormat::true_stereo, "", {}, "ir.wav"}).report.warnings == set.warnings);
}

TEST_CASE("an export names the speaker that it lacks or needs") {
    const Scratch scratch;
    io::ResponseSet set = pair_in_memory();
    CHECK_REFUSED(workflow::export_filters(set, {ExportFormat::stereo, "", {}, "ir.wav"}), "takes one. Choose one.");
    CHECK_REFUSED(workflow::export_filters(set, {ExportFormat::stereo, "SL", {}, "ir.wav"}), "no response for SL");
    set.responses.pop_back();
    CHECK_REFUSED(workflow::export_filters(set, {ExportFormat::true_stereo, "", {}, "ir.wav"}), "no response for FL");
    CHECK(contents_of(".").empty());
}

TEST_CASE("an export cannot overwrite what it is made from") {
    const Scratch scratch;
    workflow::run_demo("m", {.rate = {8000}, .duration = {1}, .gap = {1}});
    const auto before = contents_of("m");
    const auto exporting = [](const io::Path& from, const io::Path& to) {
        return workflow::export_filters(io::read_responses(from), {ExportFormat::true_stereo, "", {}, to});
    };
    CHECK_REFUSED(exporting("m", "m/responses/FL.wav"), "measurement's own files");
    CHECK_REFUSED(exporting("m", "m/responses/../recordings/001-recording.wav"), "measurement's own files");
    CHECK_REFUSED(exporting("m/simulated-true-stereo.wav", "./m/simulated-true-stereo.wav"), "is also the input");
    CHECK(contents_of("m") == before);
}

}  // namespace pinna::test
