pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

pinna_add_layer(io
    SOURCES
        curve_text.cpp
        excitation_file.cpp
        files.cpp
        image_file.cpp
        manifest.cpp
        measurement_folder.cpp
        number_table.cpp
        platform.cpp
        response_set.cpp
        result_json.cpp
        rew_text.cpp
        sound_file.cpp
        sound_source.cpp
        speaker.cpp
        text.cpp
        header_repair.cpp
    PUBLIC pinna::dsp nlohmann_json::nlohmann_json
    PRIVATE PkgConfig::SNDFILE Qt6::Gui)
