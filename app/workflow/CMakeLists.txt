pinna_add_layer(workflow
    SOURCES
        analyze.cpp
        blur.cpp
        deconvolve.cpp
        demo.cpp
        export.cpp
        monitor.cpp
        process.cpp
        record.cpp
        sweep.cpp
    PUBLIC pinna_audio)
