// What all fuzzers share.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "dsp/core/errors.hpp"

/// Each fuzzer defines this. It may refuse its input with a dsp::Error, and must not fail in any other way.
void try_input(const std::string& bytes);

inline void expect(bool holds) {
    if (!holds) std::abort();
}

// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers): libFuzzer's entry point
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        try_input({data, data + size});
    } catch (const pinna::dsp::Error& refusal) {
        expect(!refusal.problem().cause.empty());
    }
    return 0;
}
