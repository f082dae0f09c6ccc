#include "app/plots/views.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("the impulse view puts the first arrival at zero") {
    Random random(1);
    const plots::Chart chart = plots::impulse_chart(small_room(random, 48));
    REQUIRE(chart.curves.size() == 2);
    CHECK(chart.curves[0].x[peak_index(chart.curves[0].y)] == 0);
    CHECK(chart.curves[1].x[peak_index(chart.curves[1].y)] == 1);
    CHECK(chart.y.high > 0.2);
}

TEST_CASE("the decay view falls at the room's rate and names its fit") {
    Random random(2);
    const plots::Chart chart = plots::decay_chart(Signal(usual_rate, {decaying_noise(random, 0.6, 1.2)}));
    const plots::Curve& curve = chart.curves.at(0);
    const auto at_300_ms = std::ranges::lower_bound(curve.x, 300.0) - curve.x.begin();
    CHECK_THAT(curve.y[at_300_ms], WithinAbs(-30, 0.5));
    CHECK(chart.curves.at(1).label == "T30 0.60 s");
}

TEST_CASE("a dead ear leaves every view finite") {
    Signal ears({8000}, 2, 4000);
    ears[0][10] = 0.5;
    for (const plots::Chart& chart :
         {plots::impulse_chart(ears), plots::spectrum_chart(ears, 6), plots::decay_chart(ears)}) {
        CHECK((chart.x.low < chart.x.high && chart.y.low < chart.y.high && std::isfinite(chart.y.low)));
        for (const plots::Curve& curve : chart.curves) CHECK(std::isfinite(sum(curve.y)));
    }
}

}  // namespace pinna::test
