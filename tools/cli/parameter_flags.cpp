#include "tools/cli/parameter_flags.hpp"

#include <iomanip>
#include <iostream>

#include "runtime/parameters/parameters.hpp"

namespace becc::cli {
namespace {

struct ParameterLine {
  const char* name;
  double value;
  double min;
  double max;
  const char* help;
};

void list_parameters() {
  const ParameterLine lines[] = {
#define BECC_PARAMETER(type, name, initial, min, max, help) \
  {#name, static_cast<double>(params.name), min, max, help},
#include "runtime/parameters/table.inc"
#undef BECC_PARAMETER
  };
  for (const auto& [name, value, min, max, help] : lines) {
    std::cout << name << '=' << std::setprecision(12) << value << std::setprecision(6) << '\t' << min << ".."
              << max << '\t' << help << '\n';
  }
}

}  // namespace

void add_parameter_flags(CommandLine& command) {
  command.add_repeatable("param", "NAME=VALUE", "set a tuned number; may be repeated");
  command.add_switch("list-params", "list the tuned numbers, with their ranges and meanings");
}

bool answer_parameter_flags(const CommandLine& command) {
  read_parameters_from_environment();
  for (const std::string& setting : command.texts("param")) set_parameters(setting);
  if (command.has("list-params")) list_parameters();
  return command.has("list-params");
}

}  // namespace becc::cli
