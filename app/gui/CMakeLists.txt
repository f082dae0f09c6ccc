pinna_add_layer(gui
    SOURCES
        export_dialog.cpp
        figures_table.cpp
        job.cpp
        level_bar.cpp
        main_window.cpp
        notice.cpp
        path_field.cpp
        record_dialog.cpp
        record_form.cpp
        response_page.cpp
        start_page.cpp
    PUBLIC pinna_plots pinna_workflow)

add_executable(pinna-gui main.cpp)
target_link_libraries(pinna-gui PRIVATE pinna_gui)
target_compile_definitions(pinna-gui PRIVATE PINNA_VERSION="${PROJECT_VERSION}")
pinna_strict_warnings(pinna-gui)
