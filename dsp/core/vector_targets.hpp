// The instruction sets that vector code is built for.
#pragma once

// Include this before Highway. Vectors of unknown size cannot be held in arrays, so those targets are left out.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
