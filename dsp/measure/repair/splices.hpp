// Finding where samples were lost or inserted.
#pragma once

#include <vector>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// The frames at which samples were lost or inserted, in order.
///
/// A sweep in a room is easy to predict from its last few samples. At a splice the prediction fails in all sounding
/// channels at the same frame, and holds again at once; after a real sound, the room rings on. A splice in noise or in
/// silence cannot be seen.
std::vector<int> find_splices(const Signal& recording);

}  // namespace pinna::dsp
