#include "app/io/measurement/manifest.hpp"
#include "tests/fuzz/fuzzer.hpp"

void try_input(const std::string& bytes) {
    using namespace pinna::io;
    const std::string written = to_json_text(parse_manifest(bytes));
    // What Pinna writes it must read again, or an append would destroy a measurement.
    try {
        parse_manifest(written);
    } catch (const pinna::dsp::Error&) {
        expect(false);
    }
}
