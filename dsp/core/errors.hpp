// Warnings, errors and cancellation.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace pinna::dsp {

/// A refusal or failure. The code is for programs; the message gives a person the cause and what to try.
class Error : public std::runtime_error {
public:
    Error(const char* code, const std::string& message) : std::runtime_error(message), code_(code) {}

    [[nodiscard]] const char* code() const noexcept { return code_; }

private:
    const char* code_;
};

/// A doubt about a result that was still produced.
struct Warning {
    std::string code;
    std::string message;
    bool operator==(const Warning&) const = default;
};

/// Called on the caller's thread during long work, with the share done. It cancels the work by throwing.
using Checkpoint = std::function<void(double)>;

inline void never_cancel(double /*share_done*/) {}

/// Rejects a bad argument.
inline void require(bool holds, std::string_view message) {
    if (!holds) throw Error("invalid-value", std::string(message));
}

}  // namespace pinna::dsp
