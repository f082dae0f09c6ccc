// The flags about shaping and sample formats.
#pragma once

#include <string>
#include <vector>

#include "app/cli/command.hpp"
#include "app/cli/output/console.hpp"
#include "app/io/sound/sound_writer.hpp"
#include "app/workflow/exporting/filters.hpp"

namespace pinna::cli {

/// The options that shape filters, shared by `export`, `render` and `listen`.
struct ShapingOptions {
    std::string gain = "auto";
    std::string tail = "auto";
    bool no_headphone_eq = false;
    std::string eq;
    bool balance = false;
    bool mirror = false;
    bool fill = false;

    void add_to(std::vector<Option>& options);
    [[nodiscard]] workflow::Shaping shaping() const;
};

/// The options that say how samples are stored, shared by `export` and `render`.
struct EncodingOptions {
    std::string bits;
    bool extensible = false;

    void add_to(std::vector<Option>& options);
    [[nodiscard]] io::Encoding encoding() const;
};

/// Adds what shaping did to a result's JSON, and returns the lines that say it apart from the gain.
std::string report_shaping(const workflow::ShapingReport& report, Json& result);

}  // namespace pinna::cli
