// The faults that show in a finished response.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/core/direction.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

struct ResponseCheck {
    /// Of the worse ear that is not dead.
    std::optional<Decibels> peak_to_noise;
    /// `dead-channel`, `low-snr` and `tail-cut`, as far as they apply.
    std::vector<Warning> warnings;
};

/// `others` are the responses from the same recording. An ear that is only faint here and alive in one of them is not
/// dead: a headphone driver, for one, hardly reaches the other ear.
ResponseCheck check_response(const Signal& response, std::span<const Signal* const> others = {});

/// `excitation-mismatch`, if the octaves of a raw response arrive one after another, as they do when it was divided by
/// another sweep than was played.
std::optional<Warning> check_excitation_match(const Signal& raw);

/// `ears-swapped`, if a speaker that stands well to one side is clearly heard from the other.
std::optional<Warning> check_side(const Signal& response, Direction speaker);

/// From each driver's response at both ears: `ears-swapped` if each is heard at the other's ear, and `not-headphones`
/// if each is heard at both.
std::optional<Warning> check_headphones(const Signal& left_driver, const Signal& right_driver);

/// Whether each of two responses is heard at an ear of its own alone, as speakers in front never are.
bool sound_like_drivers(const Signal& one, const Signal& other);

/// Whether a sound stays loud for seconds, as a sweep or music does, where an impulse response would decay.
bool is_sustained(const Signal& sound);

}  // namespace pinna::dsp
