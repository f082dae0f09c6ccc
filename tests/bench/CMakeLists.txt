# Benchmarks are built only on request, by scripts/bench.
add_executable(analysis_bench EXCLUDE_FROM_ALL analysis_bench.cpp)
target_link_libraries(analysis_bench PRIVATE pinna::dsp fmt::fmt)
set_target_properties(analysis_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

find_path(OPENCV_INCLUDE_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4)
find_library(OPENCV_CORE opencv_core)
find_library(OPENCV_IMGPROC opencv_imgproc)
if(OPENCV_INCLUDE_DIR AND OPENCV_CORE AND OPENCV_IMGPROC)
    add_executable(filter_bench EXCLUDE_FROM_ALL filter_bench.cpp)
    target_include_directories(filter_bench SYSTEM PRIVATE ${OPENCV_INCLUDE_DIR})
    target_link_libraries(filter_bench PRIVATE pinna::dsp fmt::fmt PkgConfig::HIGHWAY ${OPENCV_IMGPROC} ${OPENCV_CORE})
    set_target_properties(filter_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endif()
