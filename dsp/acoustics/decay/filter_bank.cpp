#include "dsp/acoustics/decay/filter_bank.hpp"

#include <algorithm>
#include <array>

#include "dsp/core/vector_targets.hpp"
#define HWY_TARGET_INCLUDE "dsp/acoustics/decay/filter_bank.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pinna::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;
constexpr Tag tag;
constexpr int lanes = static_cast<int>(hn::MaxLanes(tag));

/// One section of each band in a group. A band of lower order has zeros here, which pass its signal through.
struct SectionLanes {
    Vec zeros;
    Vec a1;
    Vec a2;
};

SectionLanes section_lanes(std::span<const Band> group, int index) {
    std::array<std::array<double, lanes>, 3> values{};
    for (int lane = 0; lane < length(group); ++lane) {
        if (index >= length(group[lane].sections)) continue;
        values[0][lane] = 1;
        values[1][lane] = group[lane].sections[index].a1;
        values[2][lane] = group[lane].sections[index].a2;
    }
    return {hn::LoadU(tag, values[0].data()), hn::LoadU(tag, values[1].data()), hn::LoadU(tag, values[2].data())};
}

/// Direct form I, in which a section's past outputs are the next one's past inputs.
template <int Order>
void run_group(std::span<const Band> group, SampleView input, int cell_frames, std::span<Samples> powers) {
    std::array<SectionLanes, Order> sections;
    for (int i = 0; i < Order; ++i) sections[i] = section_lanes(group, i);
    std::array<Vec, Order + 1> last;
    std::array<Vec, Order + 1> before_last;
    for (int i = 0; i <= Order; ++i) last[i] = before_last[i] = hn::Zero(tag);

    const int cells = length(*std::ranges::max_element(powers, {}, &Samples::size));
    for (int cell = 0; cell < cells; ++cell) {
        Vec squares = hn::Zero(tag);
        for (int frame = cell * cell_frames; frame < (cell + 1) * cell_frames; ++frame) {
            Vec signal = hn::Set(tag, frame < length(input) ? input[frame] : 0);
            HWY_UNROLL(8)
            for (int i = 0; i < Order; ++i) {
                const Vec driven = hn::NegMulAdd(sections[i].zeros, before_last[i], signal);
                before_last[i] = last[i];
                last[i] = signal;
                signal = hn::NegMulAdd(sections[i].a1, last[i + 1],
                                       hn::NegMulAdd(sections[i].a2, before_last[i + 1], driven));
            }
            before_last[Order] = last[Order];
            last[Order] = signal;
            squares = hn::MulAdd(signal, signal, squares);
        }
        // In silence the state would sink into subnormal numbers, which are slow.
        for (int i = 1; i <= Order; ++i) {
            const auto negligible = hn::Abs(last[i]) + hn::Abs(before_last[i]) < hn::Set(tag, 1e-100);
            last[i] = hn::IfThenZeroElse(negligible, last[i]);
            before_last[i] = hn::IfThenZeroElse(negligible, before_last[i]);
        }
        std::array<double, lanes> sums{};
        hn::StoreU(squares, tag, sums.data());
        for (int lane = 0; lane < length(group); ++lane) {
            if (cell < length(powers[lane])) powers[lane][cell] = sums[lane] * square(group[lane].gain) / cell_frames;
        }
    }
}

void run_bank(std::span<const Band> bands, SampleView input, int cell_frames, std::span<Samples> powers) {
    constexpr std::array by_order{run_group<3>, run_group<4>, run_group<5>,
                                  run_group<6>, run_group<7>, run_group<highest_band_order>};
    for (int first = 0; first < length(bands); first += lanes) {
        const std::span<const Band> group = bands.subspan(first, std::min(lanes, length(bands) - first));
        int order = 3;
        for (const Band& band : group) order = std::max(order, length(band.sections));
        by_order.at(order - 3)(group, input, cell_frames, powers.subspan(first, group.size()));
    }
}

}  // namespace
}  // namespace pinna::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pinna::dsp {

HWY_EXPORT(run_bank);

std::vector<Samples> band_powers(std::span<const Band> bands, SampleView input, int cell_frames,
                                 const std::function<int(const Band&)>& cells_for) {
    std::vector<Samples> powers;
    for (const Band& band : bands) powers.emplace_back(std::max(0, cells_for(band)));
    HWY_DYNAMIC_DISPATCH(run_bank)(bands, input, cell_frames, powers);
    return powers;
}

}  // namespace pinna::dsp
#endif
