# Built only on request, by scripts/figures.
add_executable(kernel_figures EXCLUDE_FROM_ALL kernel_figures.cpp)
target_link_libraries(kernel_figures PRIVATE pinna_plots)
set_target_properties(kernel_figures PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
