#include "app/io/text.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iterator>

#include <fmt/core.h>

#include "dsp/core/limits.hpp"

namespace pinna::io {
namespace {

constexpr std::uintmax_t largest_text_bytes = 16'000'000;

std::string shift_letters(std::string_view text, char from_a, char to_a) {
    std::string shifted(text);
    for (char& letter : shifted) {
        if (letter >= from_a && letter < from_a + 26) letter = static_cast<char>(letter - from_a + to_a);
    }
    return shifted;
}

void append_utf8(std::string& text, std::uint32_t point) {
    const auto append = [&](std::uint32_t byte) { text.push_back(static_cast<char>(byte)); };
    if (point < 0x80) {
        append(point);
        return;
    }
    int following = 1;
    if (point >= 0x800) following = point < 0x10000 ? 2 : 3;
    append(((0xFF80U >> following) & 0xFFU) | (point >> (6 * following)));
    while (following-- > 0) append(0x80U | ((point >> (6 * following)) & 0x3FU));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
    const auto unit = [&](std::size_t at) -> std::uint32_t {
        const auto first = static_cast<unsigned char>(bytes[at]);
        const auto second = static_cast<unsigned char>(bytes[at + 1]);
        return big_endian ? first * 256U + second : second * 256U + first;
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        std::uint32_t point = unit(at);
        const bool starts_pair = point >= 0xD800 && point < 0xDC00 && at + 3 < bytes.size();
        if (starts_pair) {
            at += 2;
            point = 0x10000 + ((point & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
        }
        append_utf8(text, point);
    }
    return text;
}

}  // namespace

std::string lower_case(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blank), text.size()));
    return text.substr(0, text.find_last_not_of(blank) + 1);
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> fields;
    if (trimmed(text).empty()) return fields;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find(separator, begin), text.size());
        fields.emplace_back(trimmed(text.substr(begin, end - begin)));
        begin = end + 1;
    }
    return fields;
}

std::vector<int> parse_channels(std::string_view list) {
    std::vector<int> channels;
    for (const std::string& field : split(list, ',')) {
        const int number = parse_number<int>(field).value_or(0);
        dsp::require(number >= 1 && number <= dsp::limits::channels,
                     fmt::format("\"{}\" is not a channel: give numbers from 1 to {}, such as 1,2", field,
                                 dsp::limits::channels));
        channels.push_back(number - 1);
    }
    return channels;
}

std::vector<int> counted_from_one(std::vector<int> channels) {
    for (int& channel : channels) ++channel;
    return channels;
}

std::string read_text(const Path& path) {
    require_readable_file(path);
    if (std::filesystem::file_size(path) > largest_text_bytes) {
        throw file_error(path, "limit-exceeded", "is larger than the 16 MB that a text file may be.");
    }
    std::ifstream stream(path, std::ios::binary);
    std::string text{std::istreambuf_iterator<char>(stream), {}};
    const bool big_endian = text.starts_with("\xFE\xFF") || text.starts_with('\0');
    if (big_endian || text.starts_with("\xFF\xFE") || (text.size() > 1 && text[1] == '\0')) {
        text = from_utf16(text, big_endian);
    }
    if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    return text;
}

}  // namespace pinna::io
