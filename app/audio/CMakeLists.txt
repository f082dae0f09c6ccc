pkg_check_modules(PORTAUDIO REQUIRED IMPORTED_TARGET portaudio-2.0)
pkg_check_modules(ALSA IMPORTED_TARGET alsa)

pinna_add_layer(audio LEVEL 2
    SOURCES
        audio_thread.cpp
        devices.cpp
        duplex_stream.cpp
        headphone_output.cpp
        playback.cpp
        portaudio_card.cpp
        session.cpp
        simulated_card.cpp
        stream.cpp
    PUBLIC pinna_io
    PRIVATE PkgConfig::PORTAUDIO Threads::Threads)
if(ALSA_FOUND)
    target_link_libraries(pinna_audio PRIVATE PkgConfig::ALSA)
    target_compile_definitions(pinna_audio PRIVATE PINNA_HAS_ALSA)
endif()
