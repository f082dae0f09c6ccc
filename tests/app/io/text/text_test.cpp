#include "app/io/text/text.hpp"

#include "app/io/measurement/speaker.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("speakers are read in any case with aliases and directions") {
    const std::vector<io::Speaker> speakers = io::parse_speakers("l, Fr,c,RL,rr,tfl,Wide@-60.5:10,FL2@+22");
    CHECK(io::to_text(speakers) == "FL,FR,FC,BL,BR,TFL,WIDE@-60.5:10,FL2@22");
    CHECK(speakers[1].direction == Direction{-30, 0});
    CHECK(speakers[3].direction == Direction{150, 0});
    CHECK(io::parse_speakers(io::to_text(speakers)) == speakers);
    CHECK(io::to_text(io::parse_speaker("l@25")) == "FL@25");
}

TEST_CASE("a bad speaker is refused by name") {
    for (const char* text : {"XY", "../x@0", "A@", "A@left", "A@nan", "A@0:91", "A@1:2:3", "@30", "headphones@0"}) {
        CHECK_REFUSED(io::parse_speaker(text), text);
    }
    CHECK_REFUSED(io::parse_speakers("FL,L"), "FL is listed twice");
    CHECK_REFUSED(io::parse_speakers("FL,"), "cannot name a speaker");
}

TEST_CASE("channel lists count from one") {
    CHECK(io::parse_channels("3, 1") == std::vector{2, 0});
    for (const char* text : {"0", "65", "1.5", "left", "99999999999"}) CHECK_REFUSED(io::parse_channels(text), text);
}

TEST_CASE("text is read as UTF-8 however an editor saved it") {
    using namespace std::string_literals;
    const Scratch scratch;
    const std::string saved = GENERATE("\xEF\xBB\xBF{ü客😀"s, "\xFF\xFE{\0\xFC\0\xA2\x5B\x3D\xD8\0\xDE"s,
                                       "\xFE\xFF\0{\0\xFC\x5B\xA2\xD8\x3D\xDE\0"s, "{\0\xFC\0\xA2\x5B\x3D\xD8\0\xDE"s);
    io::write_file("text", saved);
    CHECK(io::read_text("text") == "{ü客😀");
}

TEST_CASE("a text file past 16 MB is refused") {
    const Scratch scratch;
    io::write_file("huge", "");
    std::filesystem::resize_file("huge", 16'000'001);
    CHECK_REFUSED(io::read_text("huge"), "[limit-exceeded] huge");
}

}  // namespace pinna::test
