#include <nlohmann/json.hpp>

#include "app/cli/inspecting/analysis_output.hpp"
#include "app/io/sound/sound_file.hpp"
#include "app/io/sound/sound_writer.hpp"
#include "app/io/text/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

void write_decay(const std::string& name, double decay_time, double seconds, double noise = 1e-5) {
    Random random(4);
    Signal ears(usual_rate, {decaying_noise(random, decay_time, seconds), decaying_noise(random, decay_time, seconds)});
    add_noise(ears, random, noise);
    io::write_sound(name, ears);
}

}  // namespace

TEST_CASE("analyze keeps the order of its inputs and goes on after a bad one") {
    const Scratch scratch;
    write_decay("slow.wav", 3, 8);
    write_decay("quick.wav", 0.1, 0.3);
    const Words paths{"slow.wav", "quick.wav", "missing.wav", "quick.wav", "quick.wav"};
    const Outcome outcome = run_pinna("analyze --json", paths);
    CHECK(outcome.status == 1);
    CHECK_CONTAINS(outcome.err, "missing.wav");
    const std::vector<std::string> lines = io::split(outcome.out, '\n');
    REQUIRE(lines.size() == paths.size() + 1);
    for (std::size_t i = 0; i < paths.size(); ++i) {
        const auto report = nlohmann::json::parse(lines[i]);
        CHECK(report["source"] == paths[i]);
        CHECK(report.contains("error") == (i == 2));
    }
}

TEST_CASE("what is withheld is null with a reason in JSON and a footnote in the table") {
    const Scratch scratch;
    write_decay("noisy.wav", 0.5, 1, 0.01);
    const nlohmann::json ear = pinna_json("analyze noisy.wav --bands third")["responses"][0]["channels"][0];
    CHECK(ear["bands"].size() == 29);
    CHECK(ear["bands"][0]["hz"] == 31.5);
    CHECK(ear["bands"][28]["hz"].dump() == "20000");
    for (const nlohmann::json& found : {ear["broadband"], ear["bands"][24]}) {
        CHECK(found["t30_s"].is_null());
        CHECK_CONTAINS(found["withheld"]["t30_s"], "needs 45 dB");
        CHECK(Interval{found["rt_interval_s"][0], found["rt_interval_s"][1]}.contains(found["rt_s"]));
        CHECK_THAT(found["rt_s"].get<double>(), WithinRel(0.5, 0.07));
    }
    const std::string table = run_pinna("analyze noisy.wav").out;
    CHECK_CONTAINS(table, "(a) withheld: needs 45 dB");
    for (const std::string& line : io::split(table, '\n')) CHECK(line.size() <= 80);
}

TEST_CASE("the CSV has one header and the figures of the JSON and keeps names as text") {
    const Scratch scratch;
    write_decay("=2+2.wav", 0.4, 1);
    write_decay("ü.wav", 0.4, 1);
    const std::string csv = run_pinna("analyze =2+2.wav =2+2.wav --csv").out;
    const std::vector<std::string> lines = io::split(csv, '\n');
    REQUIRE(lines.size() == 1 + 2 * 2 * 11 + 1);
    const std::vector<std::string> names = io::split(lines[0], ',');
    const std::vector<std::string> fields = io::split(lines[7], ',');
    const auto field = [&](const char* name) { return fields.at(std::ranges::find(names, name) - names.begin()); };
    CHECK(fields.size() == names.size());
    CHECK(field("source") == "\"'=2+2.wav\"");
    CHECK(field("band_hz") == "1000");
    const double t30 = pinna_json("analyze =2+2.wav")["responses"][0]["channels"][0]["bands"][5]["t30_s"];
    CHECK_THAT(io::parse_number<double>(field("t30_s")).value(), WithinAbs(t30, 1e-4));

    CHECK(run_pinna("analyze ü.wav --csv").out.starts_with("\xEF\xBB\xBFsource,"));
    CHECK(run_pinna("analyze ü.wav --csv --json").status == 2);
    CHECK(io::csv_text("a \"b\", c") == R"("a ""b"", c")");
    for (const std::string risky : {"+1", "-1", "@x", " =1"}) CHECK(io::csv_text(risky) == "\"'" + risky + '"');
}

}  // namespace pinna::test
