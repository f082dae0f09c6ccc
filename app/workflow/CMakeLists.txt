pinna_add_layer(workflow
    SOURCES
        analyze.cpp
        blur.cpp
        calibration.cpp
        deconvolve.cpp
        demo.cpp
        export.cpp
        monitor.cpp
        process.cpp
        recompute.cpp
        record.cpp
        sweep.cpp
    PUBLIC pinna_audio)
