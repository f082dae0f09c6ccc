#include <QColorSpace>
#include <QImage>
#include <QImageWriter>

#include <nlohmann/json.hpp>

#include "app/io/files.hpp"
#include "dsp/kernel/discs.hpp"
#include "dsp/kernel/profile.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("kernel prints a design with its true ripple") {
    const nlohmann::json design = pinna_json("kernel --components 3 --transition 0.35 --non-negative");
    Kernel kernel{.components = {}, .reach = 1.35};
    for (const nlohmann::json& one : design["components"]) {
        kernel.components.push_back({one["a"], one["b"], one["A"], one["B"]});
    }
    CHECK(kernel.components.size() == 3);
    CHECK(design["non_negative"] == true);
    CHECK_THAT(design["ripple"].get<double>(), WithinRel(ripple(kernel, disc_profile(0.35)), 1e-9));
    CHECK_CONTAINS(run_pinna("kernel").out, "Ripple: 0.001363");
}

TEST_CASE("blur keeps the depth and the channels and turns a point into the disc") {
    const Scratch scratch;
    const QImage::Format format = GENERATE(QImage::Format_Grayscale8, QImage::Format_Grayscale16, QImage::Format_RGB32,
                                           QImage::Format_RGBX64, QImage::Format_ARGB32, QImage::Format_RGBA64);
    QImage point(21, 15, QImage::Format_RGBA64);
    point.fill(Qt::black);
    point.setPixelColor(10, 7, Qt::white);
    REQUIRE(point.convertToFormat(format).save("in.png"));
    const int bits = pinna_json("blur in.png --radius 3 --linear -o out.png")["bits"];

    const QImage blurred("out.png");
    CHECK(blurred.format() == format);
    const Kernel disc = disc_kernel(6);
    double total = 0;
    for (int y = -7; y <= 7; ++y) {
        for (int x = -7; x <= 7; ++x) total += disc.at(std::hypot(x, y) / 3);
    }
    for (int x = -3; x <= 3; ++x) {
        const double expected = std::max(0.0, disc.at(std::hypot(x, 2) / 3)) / total;
        CHECK_THAT(blurred.pixelColor(10 + x, 9).greenF(), WithinAbs(expected, std::exp2(-bits)));
    }
}

TEST_CASE("blur keeps colours and their profile and turns a photograph upright") {
    const Scratch scratch;
    QImage photo(64, 32, QImage::Format_RGB32);
    photo.fill(QColor(200, 90, 20));
    photo.setColorSpace(QColorSpace::DisplayP3);
    REQUIRE(photo.save("upright.jpg", nullptr, 100));
    using namespace std::string_literals;
    const std::string turn_right =
        "\xFF\xE1\0\x22"
        "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0"s;
    io::write_file("photo.data", bytes_of("upright.jpg").insert(2, turn_right));
    pinna_json("blur photo.data --radius 5.5 -o out.JPG");

    const QImage blurred("out.JPG");
    CHECK(blurred.size() == QSize(32, 64));
    CHECK(blurred.colorSpace().iccProfile() == photo.colorSpace().iccProfile());
    CHECK_THAT(qRed(blurred.pixel(9, 9)), WithinAbs(200, 2));
    CHECK_THAT(qBlue(blurred.pixel(9, 9)), WithinAbs(20, 2));

    const std::string whole = bytes_of("upright.jpg");
    io::write_file("cut.jpg", whole.substr(0, whole.size() - 30));
    CHECK(pinna_json("blur cut.jpg --radius 2 -o out.png")["warnings"][0]["code"] == "damaged-image");
}

TEST_CASE("absurd radii and counts and pictures are refused and nothing is written") {
    const Scratch scratch;
    QImage clear(8, 8, QImage::Format_ARGB32);
    clear.fill(Qt::transparent);
    REQUIRE(clear.save("in.png"));
    QImage huge(10001, 10000, QImage::Format_Mono);
    huge.fill(0);
    REQUIRE(huge.save("huge.png"));
    io::write_file("text.png", "not a picture");
    io::write_file("cut.png", bytes_of("in.png").substr(0, 60));
    const auto before = contents_of(".");
    for (const auto& [arguments, cause] :
         std::map<std::string, std::string>{{"in.png --radius 0 -o out.png", "the radius must be"},
                                            {"in.png --radius 1e9 -o out.png", "the radius must be"},
                                            {"in.png --radius nan -o out.png", "the radius must be"},
                                            {"in.png --radius 3 --components 999 -o out.png", "from 1 to 16"},
                                            {"in.png --radius 3 -o out.jpg", "nor transparency"},
                                            {"in.png --radius 3 -o out.gif", "must end in .png"},
                                            {"in.png --radius 3 -o in.png", "is also the input"},
                                            {"huge.png --radius 3 -o out.png", "huge.png: is 10001 x 10000 pixels"},
                                            {"text.png --radius 3 -o out.png", "text.png: is not a PNG"},
                                            {"cut.png --radius 3 -o out.png", "cut.png: is damaged"}}) {
        const Outcome outcome = run_pinna("blur " + arguments);
        CHECK(outcome.status == 1);
        CHECK_CONTAINS(outcome.err, cause);
        CHECK(std::ranges::count(outcome.err, '\n') == 1);
    }
    CHECK(contents_of(".") == before);
}

}  // namespace pinna::test
