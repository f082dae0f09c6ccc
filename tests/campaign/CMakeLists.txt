# Simulated measurements with faults. The tests run a few, and scripts/campaign runs many.
add_library(pinna_trials STATIC faults.cpp scene.cpp trial.cpp)
target_link_libraries(pinna_trials PUBLIC pinna_test_signals)
target_compile_options(pinna_trials PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)

add_executable(campaign EXCLUDE_FROM_ALL campaign.cpp)
target_link_libraries(campaign PRIVATE pinna_trials)
set_target_properties(campaign PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
