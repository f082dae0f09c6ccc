# Frame counts are int and index standard containers, so sign conversion is the one conversion allowed.
function(pinna_strict_warnings target)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wold-style-cast
            -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
            $<$<BOOL:${PINNA_WARNINGS_AS_ERRORS}>:-Werror>)
    endif()
endfunction()
