cmake_minimum_required(VERSION 3.22)
project(pinna VERSION 0.1.0 DESCRIPTION "Measure a room through your own ears" LANGUAGES CXX)

option(PINNA_BUILD_APP "Build the programs, and not only the DSP library" ${PROJECT_IS_TOP_LEVEL})
option(PINNA_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PINNA_WARNINGS_AS_ERRORS "Fail on any compiler warning in dsp/ and app/" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/strict_warnings.cmake)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(dsp)
if(PINNA_BUILD_APP)
    find_package(nlohmann_json 3.10 REQUIRED)
    # Errors then name the key at fault. It changes the library's layout, so it holds for every user alike.
    target_compile_definitions(nlohmann_json::nlohmann_json INTERFACE JSON_DIAGNOSTICS=1)
    find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets PrintSupport)
    add_subdirectory(app)
    add_subdirectory(docs/figures)
endif()
if(PINNA_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
