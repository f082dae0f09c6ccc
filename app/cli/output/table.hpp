// Columns of text for a terminal.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pinna::cli {

using Row = std::vector<std::string>;

/// Rows in columns. The first `text_columns` are aligned left, and the rest, which hold numbers, right.
std::string format_table(const std::vector<Row>& rows, int text_columns);

/// A number for a table, or a dash.
std::string cell(std::optional<double> value, int decimals);

}  // namespace pinna::cli
