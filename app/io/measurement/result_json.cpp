#include "app/io/measurement/result_json.hpp"

#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "dsp/measure/judging/verdict.hpp"

namespace pinna::io {
namespace {

Json rounded(dsp::Samples values, double steps) {
    for (double& value : values) value = std::round(value * steps) / steps;
    return values;
}

std::string harmonic_key(int index) {
    return fmt::format("h{}_percent", index + 2);
}

}  // namespace

Json warnings_json(const std::vector<dsp::Warning>& warnings) {
    Json list = Json::array();
    for (const auto& [code, message] : warnings) list.push_back({{"code", code}, {"message", message}});
    return list;
}

Json verdict_json(const std::vector<dsp::Warning>& warnings) {
    const dsp::Verdict verdict = dsp::verdict_of(warnings);
    return {{"grade", verdict.key()}, {"reason", verdict.reason}};
}

Json distortion_json(const dsp::Distortion& distortion) {
    Json json{{"hz", rounded(distortion.frequencies_hz, 10)}, {"thd_percent", rounded(distortion.thd_percent, 1e4)}};
    for (int i = 0; i < dsp::length(distortion.harmonics_percent); ++i) {
        json[harmonic_key(i)] = rounded(distortion.harmonics_percent.at(i), 1e4);
    }
    return json;
}

dsp::Distortion distortion_from(const Json& json) {
    dsp::Distortion distortion;
    json.at("hz").get_to(distortion.frequencies_hz);
    const auto curve = [&](const std::string& key) {
        auto values = json.at(key).get<dsp::Samples>();
        dsp::require(values.size() <= distortion.frequencies_hz.size(), "a distortion curve is longer than its axis");
        return values;
    };
    distortion.thd_percent = curve("thd_percent");
    for (int i = 0; i < dsp::length(distortion.harmonics_percent); ++i) {
        distortion.harmonics_percent.at(i) = curve(harmonic_key(i));
    }
    return distortion;
}

}  // namespace pinna::io
