pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(SOXR REQUIRED IMPORTED_TARGET soxr)

add_library(pinna_dsp STATIC
    core/delay.cpp
    core/fades.cpp
    core/fft.cpp
    core/parallel.cpp
    core/resample.cpp
    core/series.cpp
    core/signal.cpp
    convolve/convolve.cpp
    acoustics/decay.cpp
    acoustics/interaural.cpp
    acoustics/noise_floor.cpp
    acoustics/onset.cpp
    acoustics/parameters.cpp
    acoustics/spectrum.cpp
    measure/deconvolver.cpp
    measure/diagnosis.cpp
    measure/drift.cpp
    measure/excitation_spectrum.cpp
    measure/level_meter.cpp
    measure/locate.cpp
    measure/matched_filter.cpp
    measure/passes.cpp
    measure/playlist.cpp
    measure/responses.cpp
    measure/schedule_match.cpp
    measure/simulated_room.cpp
    measure/sweep.cpp
    measure/takes.cpp
    measure/timeline.cpp
    shape/gain.cpp
    shape/tail.cpp
    shape/trim.cpp)
add_library(pinna::dsp ALIAS pinna_dsp)
target_compile_features(pinna_dsp PUBLIC cxx_std_20)
target_include_directories(pinna_dsp PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(pinna_dsp PRIVATE PkgConfig::FFTW PkgConfig::SOXR fmt::fmt Threads::Threads)
pinna_strict_warnings(pinna_dsp)
