#include <nlohmann/json.hpp>
#include <sndfile.h>

#include "app/io/sound/sound_file.hpp"
#include "app/io/sound/sound_writer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

constexpr int container_frames = 30000;

Samples container_samples() {
    Random random(1);
    Samples samples = white_noise(random, container_frames, 0.1);
    for (double& sample : samples) sample = std::round(sample * 32768) / 32768;
    return samples;
}

/// The bytes of a mono file in any of libsndfile's formats.
std::string encoded(int format, int encoding = SF_FORMAT_PCM_16) {
    SF_INFO info{.samplerate = 8000, .channels = 1, .format = format | encoding};
    SNDFILE* file = sf_open("encoded", SFM_WRITE, &info);
    REQUIRE(file != nullptr);
    sf_command(file, SFC_SET_CLIPPING, nullptr, SF_TRUE);
    sf_writef_double(file, container_samples().data(), container_frames);
    sf_close(file);
    return bytes_of("encoded");
}

struct Decoded {
    Samples samples;
    std::string codes;
};

Decoded decoded(const std::string& bytes, Seconds longest = {60}) {
    io::write_file("sound.xyz", bytes);
    io::SoundReader reader("sound.xyz", longest);
    const Signal signal = reader.read();
    return {*signal.begin(), codes_of(reader.warnings())};
}

/// The total in a FLAC header is the 36 bits that end with its 26th byte.
std::string with_flac_length(std::string flac, const char* last_four_bytes) {
    return flac.replace(22, 4, last_four_bytes, 4);
}

}  // namespace

TEST_CASE("every container is read under any name and one that is cut short is used with a warning") {
    const Scratch scratch;
    const int format =
        GENERATE(as<int>{}, SF_FORMAT_WAV, SF_FORMAT_WAVEX, SF_FORMAT_RF64, int{SF_FORMAT_WAV} | int{SF_ENDIAN_BIG},
                 SF_FORMAT_W64, SF_FORMAT_AIFF, SF_FORMAT_CAF, SF_FORMAT_FLAC);
    CAPTURE(format);
    const std::string bytes = encoded(format);
    const Decoded whole = decoded(bytes);
    CHECK(whole.samples == container_samples());
    CHECK(whole.codes.empty());

    const Decoded cut = decoded(bytes.substr(0, bytes.size() * 3 / 4 + 1));
    CHECK(cut.codes == "truncated-file");
    REQUIRE(length(cut.samples) > container_frames / 2);
    CHECK(greatest_difference(overlap(cut.samples, 0, 15000), overlap(whole.samples, 0, 15000)) == 0);
}

TEST_CASE("a file that cannot seek or is damaged reads the same a second time and from the middle") {
    const Scratch scratch;
    const std::string flac = encoded(SF_FORMAT_FLAC);
    for (const std::string& bytes : {encoded(SF_FORMAT_WAV, SF_FORMAT_GSM610), flac.substr(0, flac.size() * 3 / 4),
                                     with_flac_length(flac, "\0\0\0\0")}) {
        CAPTURE(bytes.size());
        io::write_file("sound.xyz", bytes);
        io::SoundReader reader("sound.xyz", {60});
        const Signal first = reader.read();
        REQUIRE(first.frames() > 15000);
        const Signal second = reader.read();
        REQUIRE(second.frames() == first.frames());
        CHECK(greatest_difference(second[0], first[0]) == 0);
        const Signal middle = reader.read({0}, 10000, 100);
        REQUIRE(middle.frames() == 100);
        CHECK(greatest_difference(middle[0], overlap(first[0], 10000, 10100)) == 0);
        CHECK(reader.read({0}, 40000, 100).frames() == 0);
        CHECK(reader.read().frames() == first.frames());
    }
}

TEST_CASE("a WAV file whose sizes were never filled in is read to its end") {
    using namespace std::string_literals;
    const Scratch scratch;
    const std::string whole = encoded(SF_FORMAT_WAV);
    const auto [size, codes] =
        GENERATE(std::pair("\xFF\xFF\xFF\xFF"s, ""), std::pair("\0\xF0\xFF\x7F"s, ""),
                 std::pair("\0\0\0\0"s, "unfinished-file"), std::pair("\0\x10\0\0"s, "unfinished-file"));
    const Decoded found = decoded(std::string(whole).replace(4, 4, size).replace(40, 4, size));
    CHECK(found.samples == container_samples());
    CHECK(found.codes == codes);
    CHECK(decoded(whole + "LIST\0\x20\0\0"s + std::string(8192, 'x')).samples == container_samples());
}

TEST_CASE("a FLAC file of unstated length is read whole and held to the limit") {
    const Scratch scratch;
    const std::string unstated = with_flac_length(encoded(SF_FORMAT_FLAC), "\0\0\0\0");
    CHECK(decoded(unstated).samples == container_samples());
    CHECK(decoded(unstated).codes.empty());
    CHECK_REFUSED(decoded(unstated, {2}), "[limit-exceeded]");
}

#ifndef __SANITIZE_ADDRESS__
TEST_CASE("a header past the limits is refused under a cap on memory and time") {
    const Scratch scratch;
    io::write_sound("sweep.wav", Signal(usual_rate, {plain_sweep()}));
    io::write_file("days.flac", with_flac_length(encoded(SF_FORMAT_FLAC), "\xFF\xFF\xFF\xFF"));
    io::write_file("hours.wav", encoded(SF_FORMAT_WAV).substr(0, 44).replace(40, 4, "\xFF\xFF\xFF\xFF"));
    std::filesystem::resize_file("hours.wav", 3'000'000'000);
    for (const std::string name : {"days.flac", "hours.wav"}) {
        for (const std::string arguments : {"analyze", "deconvolve --excitation sweep.wav -o m"}) {
            Words limited = pinna_command(arguments, {name});
            limited.insert(limited.begin(), {"bash", "-c", "ulimit -v 600000 -t 5; exec \"$@\"", "bash"});
            const Outcome outcome = Process(limited).wait();
            CHECK_CONTAINS(outcome.err, "[limit-exceeded]: " + name);
            CHECK(outcome.peak_megabytes < 100);
        }
    }
}
#endif

}  // namespace pinna::test
