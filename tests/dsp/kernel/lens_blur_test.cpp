#include "dsp/kernel/lens_blur.hpp"

#include "dsp/kernel/discs.hpp"
#include "tests/support/catch.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("fine black and white stripes blur to half the light and not to half the code") {
    Plane stripes(80, 80);
    for (int i = 0; i < 80 * 80; i += 2) stripes.cells()[i] = 255;
    const auto middle = [&](Transfer transfer) {
        return lens_blur({{stripes}, {}, 8}, disc_kernel(6), 15, transfer).colours[0](40, 40);
    };
    CHECK_THAT(middle(Transfer::srgb), WithinAbs(255 * (1.055 * std::pow(0.5, 1 / 2.4) - 0.055), 0.6));
    CHECK_THAT(middle(Transfer::linear), WithinAbs(127.5, 0.6));
}

TEST_CASE("every code survives the way to light and back") {
    const int bits = GENERATE(8, 16);
    Plane codes(256, bits == 8 ? 1 : 256);
    for (std::size_t i = 0; i < codes.cells().size(); ++i) codes.cells()[i] = static_cast<std::uint16_t>(i);
    const Picture same = lens_blur({{codes}, {}, bits}, disc_kernel(3), 0.1, Transfer::srgb);
    CHECK(std::ranges::equal(same.colours[0].cells(), codes.cells()));
}

TEST_CASE("the colour of transparent pixels does not bleed") {
    Picture picture{{Plane(60, 9, 200), Plane(60, 9, 10), Plane(60, 9)}, Plane(60, 9, 255), 8};
    for (int y = 0; y < 9; ++y) {
        for (int x = 30; x < 60; ++x) {
            picture.alpha(x, y) = picture.colours[0](x, y) = 0;
            picture.colours[1](x, y) = 255;
        }
    }
    const Picture blurred = lens_blur(picture, disc_kernel(6), 8, Transfer::srgb);
    CHECK_THAT(blurred.alpha(29, 4) + blurred.alpha(30, 4), WithinAbs(255, 1));
    CHECK(blurred.alpha(33, 4) > 30);
    for (int x = 0; x < 37; ++x) CHECK((blurred.colours[0](x, 4) == 200 && blurred.colours[1](x, 4) == 10));
    CHECK(blurred.alpha(50, 4) == 0);
}

}  // namespace pinna::test
