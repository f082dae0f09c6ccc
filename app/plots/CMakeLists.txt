find_package(QCustomPlotQt6 REQUIRED)

pinna_add_layer(plots LEVEL 1
    SOURCES
        numbers.cpp
        report.cpp
        save.cpp
        drawing/chart_canvas.cpp
        drawing/chart_widget.cpp
        drawing/colours.cpp
        drawing/outline.cpp
        drawing/picture.cpp
        drawing/readout.cpp
        drawing/tickers.cpp
        views/figure_table.cpp
        views/frequency_views.cpp
        views/map_views.cpp
        views/parameters_view.cpp
        views/shown_response.cpp
        views/time_views.cpp
        views/views.cpp
    PUBLIC pinna_workflow Qt6::Widgets
    PRIVATE QCustomPlotQt6::QCustomPlotQt6)
