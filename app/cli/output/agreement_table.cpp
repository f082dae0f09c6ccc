#include "app/cli/output/agreement_table.hpp"

#include <array>

#include "app/cli/output/table.hpp"
#include "app/workflow/inspecting/parameter_names.hpp"

namespace pinna::cli {

std::string agreement_table(const std::vector<std::pair<std::string, std::optional<dsp::Agreement>>>& responses) {
    constexpr std::array octaves_hz{125.0, 250.0, 500.0, 1000.0, 2000.0, 4000.0, 8000.0, 16000.0};
    std::vector<Row> rows{{"", "Agreement, dB", "all"}};
    for (const double hz : octaves_hz) rows[0].push_back(workflow::frequency_text(hz));
    for (const auto& [name, agreement] : responses) {
        if (!agreement) continue;
        const bool witness = agreement->basis == dsp::Agreement::Basis::witness;
        Row& row = rows.emplace_back(
            Row{name, witness ? "with witness" : "between takes", cell(dsp::value_of(agreement->worst()), 1)});
        for (const double hz : octaves_hz) {
            row.push_back(cell(dsp::value_of(agreement->worst({hz / 1.4, hz * 1.4})), 1));
        }
    }
    return rows.size() > 1 ? "\n" + format_table(rows, 2) : "";
}

}  // namespace pinna::cli
