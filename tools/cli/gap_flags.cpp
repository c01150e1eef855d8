#include "tools/cli/gap_flags.hpp"

#include <charconv>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace becc::cli {

void add_gap_flags(CommandLine& command) {
  command.add_option("absolute-gap", "N", "stop optimising once the cost is within N of the bound");
  command.add_option("relative-gap", "SHARE", "the same for a share of the cost, such as 0.01");
}

void read_gaps(const CommandLine& command, Optimization& request) {
  request.absolute_gap = static_cast<Value>(command.integer("absolute-gap", 0, INT64_MAX).value_or(0));
  const std::string text = command.text("relative-gap").value_or("0");
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), request.relative_gap);
  if (error != std::errc() || end != text.data() + text.size() ||
      !(request.relative_gap >= 0 && request.relative_gap <= 1))
    throw UsageError("--relative-gap takes a number from 0 to 1");
}

std::function<void(const Improvement&)> improvement_log(const char* comment) {
  return [comment, start = std::chrono::steady_clock::now()](const Improvement& step) {
    const auto text_of = [](std::optional<Value> value) { return value ? std::to_string(*value) : "-"; };
    std::ostringstream line;
    line << comment << std::fixed << std::setprecision(3) << std::setw(8)
         << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << " s  "
         << (step.is_solution ? "solution" : "bound   ") << "  cost " << text_of(step.cost) << "  bound "
         << text_of(step.bound) << "  by " << step.worker << " on thread " << step.thread << "\n";
    std::cerr << line.str();
  };
}

}  // namespace becc::cli
