#include "runtime/parameters/parameters.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <string>

#include "becc/becc.hpp"

namespace becc {
namespace {

template <class Number>
bool store_as(double value, void* field) {
  const auto number = static_cast<Number>(value);
  std::memcpy(field, &number, sizeof number);
  return static_cast<double>(number) == value;
}

struct Field {
  const char* name;
  size_t offset;
  bool (*store)(double, void*);  // false if the type cannot hold the value
  double min;
  double max;
};

constexpr Field kFields[] = {
#define BECC_PARAMETER(type, name, initial, min, max, help) \
  {#name, offsetof(Parameters, name), store_as<type>, min, max},
#include "runtime/parameters/table.inc"
#undef BECC_PARAMETER
};

std::string text_of(double number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), number).ptr};
}

void apply_setting(std::string_view setting, Parameters& all) {
  const std::string name(setting.substr(0, setting.find('=')));
  const Field* const field = std::ranges::find(kFields, name, &Field::name);
  if (field == std::end(kFields)) throw Error(Error::Kind::kUsage, "there is no parameter '" + name + "'");
  const std::string_view text = setting.substr(std::min(name.size() + 1, setting.size()));
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error == std::errc() && end == text.end() && field->min <= value && value <= field->max &&
      field->store(value, reinterpret_cast<char*>(&all) + field->offset))
    return;
  throw Error(Error::Kind::kUsage, "the parameter " + name + " takes a " +
                                       (field->store == store_as<double> ? "" : "whole ") + "number from " +
                                       text_of(field->min) + " to " + text_of(field->max) + ", not '" +
                                       std::string(text) + "'");
}

}  // namespace

void set_parameters(std::string_view settings) {
  Parameters all = params;
  while (!settings.empty()) {
    const std::string_view setting = settings.substr(0, settings.find(','));
    if (!setting.empty()) apply_setting(setting, all);
    settings.remove_prefix(std::min(setting.size() + 1, settings.size()));
  }
  params = all;
}

void read_parameters_from_environment() {
  [[maybe_unused]] static const bool is_read = [] {
    if (const char* const settings = std::getenv("BECC_PARAMETERS")) set_parameters(settings);
    return true;
  }();
}

}  // namespace becc
