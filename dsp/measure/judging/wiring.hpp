// Faults of wiring and placing. No witness shows them, since they treat every sound alike. They show in how the ears
// and the speakers compare with what a head in a room must give.
#pragma once

#include <optional>
#include <vector>

#include "dsp/core/direction.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// `ears-identical`, `ear-inverted`, `ears-unbalanced`, `ears-swapped` and `wrong-direction`, as far as they apply.
std::vector<Warning> check_ears(const Signal& response, Direction speaker);

/// `ears-swapped`, if a speaker that stands well to one side is clearly heard from the other.
std::optional<Warning> check_side(const Signal& response, Direction speaker);

/// `speakers-identical`, or for a mirrored pair `speaker-inverted`.
std::optional<Warning> check_pair(const Speaker& one, const Signal& ones_response, const Speaker& other,
                                  const Signal& others_response);

/// From each driver's response at both ears: `ears-swapped` if each is heard at the other's ear, and `not-headphones`
/// if each is heard at both.
std::optional<Warning> check_headphones(const Signal& left_driver, const Signal& right_driver);

/// Whether each of two responses is heard at an ear of its own alone, as speakers in front never are.
bool sound_like_drivers(const Signal& one, const Signal& other);

}  // namespace pinna::dsp
