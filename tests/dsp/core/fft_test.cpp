#include "dsp/core/fft.hpp"

#include "dsp/core/parallel.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("the FFT equals the defining sum") {
    Random random(1);
    const int size = GENERATE(2, 6, 64, 90, 250);
    const Samples samples = white_noise(random, size - 1);
    const Spectrum spectrum = fft(samples, size);
    REQUIRE(length(spectrum) == size / 2 + 1);
    for (int bin = 0; bin < length(spectrum); ++bin) {
        Complex expected;
        for (int i = 0; i < length(samples); ++i) expected += samples[i] * std::polar(1.0, -2 * pi * bin * i / size);
        CHECK(std::abs(spectrum[bin] - expected) < 1e-10);
    }
}

TEST_CASE("the inverse FFT undoes the FFT on many threads while plans come and go") {
    Samples errors(400);
    parallel_for(length(errors), [&](int i) {
        Random random(i);
        const Samples samples = white_noise(random, 2 + 2 * (i % 100));
        errors[i] = greatest_difference(inverse_fft(fft(samples, length(samples))), samples);
    });
    CHECK(peak(errors) < 1e-13);
}

TEST_CASE("a fast FFT size is even and wastes at most a fifth") {
    for (int frames = 16; frames < 1'000'000'000; frames += frames / 7) {
        const int size = fast_fft_size(frames);
        CHECK((size >= frames && size % 2 == 0 && size <= 1.2 * frames + 1));
    }
    CHECK_REFUSED(fft(Samples(10), 8), "hold the signal");
}

}  // namespace pinna::test
