pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

pinna_add_layer(io
    SOURCES
        excitation_file.cpp
        files.cpp
        image_file.cpp
        manifest.cpp
        measurement_folder.cpp
        platform.cpp
        response_set.cpp
        sound_file.cpp
        speaker.cpp
        text.cpp
    PUBLIC pinna::dsp
    PRIVATE PkgConfig::SNDFILE Qt6::Gui nlohmann_json::nlohmann_json)
