#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/io/files.hpp"

namespace pinna::io {

/// These two change ASCII letters only.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

std::string_view trimmed(std::string_view text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// The fields between separators, without the white space around them. Empty text has no fields.
std::vector<std::string> split(std::string_view text, char separator);

/// The finite number that the whole text spells, whatever the locale.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    Number value{};
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole = failure == std::errc() && end == text.data() + text.size();
    return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// "1,2" as channels counted from 0.
std::vector<int> parse_channels(std::string_view list);

/// Channels as people count them, from 1.
std::vector<int> counted_from_one(std::vector<int> channels);

/// A text file of up to 16 MB, as UTF-8 without a byte-order mark. UTF-16 is converted; other bytes pass unchanged.
std::string read_text(const Path& path);

}  // namespace pinna::io
