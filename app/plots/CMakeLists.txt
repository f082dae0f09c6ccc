find_package(QCustomPlotQt6 REQUIRED)

pinna_add_layer(plots
    SOURCES
        chart_widget.cpp
        views.cpp
    PUBLIC pinna_io Qt6::Widgets
    PRIVATE QCustomPlotQt6::QCustomPlotQt6)
