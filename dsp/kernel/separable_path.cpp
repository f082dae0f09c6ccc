#include <algorithm>
#include <array>
#include <atomic>

#include "dsp/core/parallel.hpp"
#include "dsp/core/vector_targets.hpp"
#include "dsp/kernel/paths.hpp"

#define HWY_TARGET_INCLUDE "dsp/kernel/separable_path.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pinna::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Vec = hn::Vec<Tag>;
constexpr Tag tag;
constexpr int lanes = static_cast<int>(hn::MaxLanes(tag));

// How many sums each pass keeps in registers, of which AVX-512 has 32 and the others 16.
constexpr int terms_at_once = 6;
constexpr int rows_across = lanes == 16 ? 4 : 2;
constexpr int rows_down = lanes == 16 ? 8 : 4;

constexpr int tile_width = 256;
constexpr int least_tile_height = 128;

constexpr int round_up(int count, int multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/// Filters a strip one vector wide along its rows, with `Terms` terms from `first_term` on. The taps are symmetric,
/// so the two cells at each distance are added first, and all terms share that sum.
template <int Terms>
void pass_across(const float* strip, int stride, int rows, const Map& taps, int first_term, float* planes) {
    const float* first_taps = taps.row(first_term).data();
    const int width = taps.width();
    for (int row = 0; row < rows; row += rows_across, strip += rows_across * stride) {
        std::array<Vec, Terms * rows_across> sums;
        for (int i = 0; i < Terms * rows_across; ++i) {
            sums[i] =
                hn::LoadU(tag, strip + i % rows_across * stride) * hn::Set(tag, first_taps[i / rows_across * width]);
        }
        for (int distance = 1; distance < width; ++distance) {
            std::array<Vec, rows_across> pairs;
            for (int i = 0; i < rows_across; ++i) {
                pairs[i] =
                    hn::LoadU(tag, strip + i * stride - distance) + hn::LoadU(tag, strip + i * stride + distance);
            }
            HWY_UNROLL(24)
            for (int i = 0; i < Terms * rows_across; ++i) {
                sums[i] = hn::MulAdd(pairs[i % rows_across],
                                     hn::Set(tag, first_taps[i / rows_across * width + distance]), sums[i]);
            }
        }
        HWY_UNROLL(24)
        for (int i = 0; i < Terms * rows_across; ++i) {
            hn::Store(sums[i], tag, planes + (i / rows_across * rows + row + i % rows_across) * lanes);
        }
    }
}

/// Filters one term's plane down its column, and adds that to `sums`. Neighbouring outputs read almost the same rows,
/// so two windows slide outwards in registers and each distance costs two loads.
void pass_down(const float* centre, int rows, std::span<const float> taps, float* sums_out) {
    const int width = static_cast<int>(taps.size());
    for (int row = 0; row < rows; row += rows_down, centre += rows_down * lanes, sums_out += rows_down * lanes) {
        std::array<Vec, rows_down> above;
        std::array<Vec, rows_down> below;
        std::array<Vec, rows_down> sums;
        for (int i = 0; i < rows_down; ++i) {
            above[i] = below[i] = hn::Load(tag, centre + i * lanes);
            sums[i] = hn::MulAdd(above[i], hn::Set(tag, taps[0]), hn::Load(tag, sums_out + i * lanes));
        }
        // The windows are rings. Unrolled by their length, every index is a constant and nothing moves.
        for (int done = 0; done + 1 < width; done += rows_down) {
            HWY_UNROLL(8)
            for (int turn = 1; turn <= rows_down; ++turn) {
                const int distance = done + turn;
                if (distance >= width) break;
                above[(rows_down - turn) % rows_down] = hn::Load(tag, centre - distance * lanes);
                below[turn - 1] = hn::Load(tag, centre + (distance + rows_down - 1) * lanes);
                const Vec tap = hn::Set(tag, taps[distance]);
                HWY_UNROLL(8)
                for (int i = 0; i < rows_down; ++i) {
                    sums[i] = hn::MulAdd(above[(i + rows_down - turn) % rows_down] + below[(i + turn) % rows_down], tap,
                                         sums[i]);
                }
            }
        }
        for (int i = 0; i < rows_down; ++i) hn::Store(sums[i], tag, sums_out + i * lanes);
    }
}

/// One thread's working memory, sized to stay in its own cache, and the work on one tile.
class TileFilter {
public:
    TileFilter(const FilterTask& task, int tile_height)
        : task_(task),
          margin_(round_up(task.factors.reach_x(), lanes)),
          stride_((tile_width + 2 * margin_) / lanes % 2 == 0 ? tile_width + 2 * margin_ + lanes
                                                              : tile_width + 2 * margin_),
          height_(tile_height),
          padded_(hwy::AllocateAligned<float>(static_cast<std::size_t>(stride_) * padded_rows(height_))),
          planes_(hwy::AllocateAligned<float>(static_cast<std::size_t>(terms_at_once * lanes) * padded_rows(height_))),
          sums_(hwy::AllocateAligned<float>(static_cast<std::size_t>(tile_width) * height_)) {
        if (!padded_ || !planes_ || !sums_) throw std::bad_alloc();
    }

    void run(int left, int top) {
        const int width = std::min(tile_width, task_.map.width() - left);
        const int height = std::min(height_, task_.map.height() - top);
        const int rows = round_up(height, rows_down);
        for (int row = 0; row < padded_rows(rows); ++row) {
            const int source = source_index(top + row - task_.factors.reach_y(), task_.map.height(), task_.edges);
            copy_padded(task_.map.row(source), left - margin_, task_.edges, task_.offset,
                        {&padded_[static_cast<std::size_t>(row) * stride_],
                         static_cast<std::size_t>(round_up(width, lanes) + 2 * margin_)});
        }
        for (int x = 0; x < width; x += lanes) filter_strip(&padded_[margin_ + x], rows, &sums_[x * rows]);

        const Vec offset = hn::Set(tag, task_.offset);
        for (int row = 0; row < height; ++row) {
            float* out = &task_.result(left, top + row);
            int x = 0;
            for (; x + lanes <= width; x += lanes) {
                hn::StoreU(hn::Load(tag, &sums_[x * rows + row * lanes]) + offset, tag, out + x);
            }
            for (int lane = 0; x + lane < width; ++lane) {
                out[x + lane] = sums_[x * rows + row * lanes + lane] + task_.offset;
            }
        }
    }

private:
    [[nodiscard]] int padded_rows(int rows) const { return round_up(rows + 2 * task_.factors.reach_y(), rows_across); }

    void filter_strip(const float* strip, int rows, float* sums) {
        constexpr std::array passes{pass_across<1>, pass_across<2>, pass_across<3>,
                                    pass_across<4>, pass_across<5>, pass_across<6>};
        const Factors& factors = task_.factors;
        const int plane_rows = padded_rows(rows);
        std::fill_n(sums, rows * lanes, 0.0F);
        for (int first = 0; first < factors.terms(); first += terms_at_once) {
            const int count = std::min(terms_at_once, factors.terms() - first);
            passes.at(count - 1)(strip, stride_, plane_rows, factors.across, first, planes_.get());
            for (int term = 0; term < count; ++term) {
                pass_down(&planes_[(term * plane_rows + factors.reach_y()) * lanes], rows,
                          factors.down.row(first + term), sums);
            }
        }
    }

    using Buffer = decltype(hwy::AllocateAligned<float>(0));

    const FilterTask& task_;
    int margin_;
    /// An odd number of vectors, so that the rows spread over all cache sets.
    int stride_;
    int height_;
    Buffer padded_;
    /// The strip after the pass across, one term after another.
    Buffer planes_;
    /// The tile's result, one strip after another.
    Buffer sums_;
};

/// The pass across also covers the rows above and below a tile, so tiles are tall beside that margin.
int tile_height_for(const Factors& factors, int height) {
    const int tiles = std::max(1, height / std::max(least_tile_height, 12 * factors.reach_y()));
    return round_up((height + tiles - 1) / tiles, rows_down);
}

void filter_tiles(const FilterTask& task) {
    const int tile_height = tile_height_for(task.factors, task.map.height());
    const int across = (task.map.width() + tile_width - 1) / tile_width;
    const int tiles = across * ((task.map.height() + tile_height - 1) / tile_height);
    std::atomic<int> next = 0;
    parallel_for(std::min(tiles, worker_count()), [&](int /*worker*/) {
        TileFilter filter(task, tile_height);
        for (int tile = next++; tile < tiles; tile = next++) {
            filter.run(tile % across * tile_width, tile / across * tile_height);
        }
    });
}

double tiles_cost(const Factors& factors, int width, int height) {
    constexpr double ns_per_cell = 0.9;
    constexpr double ns_per_vector_tap = 0.18;
    const double rows = round_up(height, rows_down);
    const double margin_share = 2.0 * factors.reach_y() / tile_height_for(factors, height);
    const double taps = factors.terms() * ((factors.reach_x() + 1) * (1 + margin_share) + factors.reach_y() + 1);
    return rows * round_up(width, lanes) * (ns_per_cell + ns_per_vector_tap * taps / lanes);
}

}  // namespace
}  // namespace pinna::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pinna::dsp {

HWY_EXPORT(filter_tiles);
HWY_EXPORT(tiles_cost);

void filter_separably(const FilterTask& task) {
    HWY_DYNAMIC_DISPATCH(filter_tiles)(task);
}

double separable_cost(const Factors& factors, int width, int height) {
    return HWY_DYNAMIC_DISPATCH(tiles_cost)(factors, width, height);
}

}  // namespace pinna::dsp
#endif
