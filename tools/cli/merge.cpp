#include "tools/cli/merge.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <iostream>
#include <sstream>
#include <utility>

#include "frontend/text/error.hpp"

namespace becc::cli {
namespace {

struct Outcome {
  bool seen = false;
  std::string status;
  bool counted = false;
  bool explored = false;
  bool done = false;  // its last line arrived
  uint64_t nodes = 0;
  uint64_t fails = 0;
  boost::multiprecision::cpp_int solutions = 0;
  std::vector<std::string> printed;
  std::string objective;  // its whole line, if the part optimised
  std::optional<Value> cost;
  std::optional<Value> bound;
};

template <class Number>
void read_figure(const std::string& line, std::string_view prefix, Number& figure) {
  if (line.starts_with(prefix) && !(std::istringstream(line.substr(prefix.size())) >> figure))
    malformed("a figure is damaged");
}

constexpr std::string_view kFound = "d FOUND SOLUTIONS ";

boost::multiprecision::cpp_int count_in(const std::string& digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos ||
      (digits[0] == '0' && digits != "0"))
    malformed("a figure is damaged");
  return boost::multiprecision::cpp_int(digits);
}

Outcome& start_part(const std::string& line, const Parts& parts, std::vector<Outcome>& outcomes) {
  std::istringstream words(line);
  std::string word;
  size_t number = 0;
  words >> word >> word >> number >> word >> word;
  if (word != parts.id() || number < 1 || number > outcomes.size())
    malformed("this output is from another .bcsp or another split");
  if (outcomes[number - 1].seen) malformed("part " + std::to_string(number) + " is there twice");
  outcomes[number - 1].seen = true;
  return outcomes[number - 1];
}

void finish_part(Outcome& outcome) {
  const char* const success = outcome.objective.empty() ? "SATISFIABLE" : "OPTIMUM FOUND";
  if (!outcome.counted || outcome.status != (outcome.solutions > 0 ? success : "UNSATISFIABLE") ||
      (outcome.status == "OPTIMUM FOUND" &&
       (!outcome.cost || outcome.cost != outcome.bound || outcome.printed.empty()))) {
    malformed("this part's status and count are missing or disagree");
  }
  outcome.done = true;
}

void read_output(const std::string& file, const Parts& parts, std::vector<Outcome>& outcomes) {
  Outcome* current = nullptr;
  uint32_t number = 0;
  for (const std::string& line : read_lines(file)) {
    at_line(++number, [&] {
      // After an output that was cut in mid-line, the next one starts within that line.
      if (const size_t header = line.rfind("d PART ");
          header != std::string::npos && !line.ends_with("</instantiation>")) {
        current = &start_part(line.substr(header), parts, outcomes);
        return;
      }
      if (current == nullptr) {
        // A part that was stopped while loading says only UNKNOWN, and counts as missing.
        if (line.starts_with("s ") && line != "s UNKNOWN")
          malformed("this is not the output of berun --part");
        return;
      }
      if (line.starts_with("v ") && line.ends_with("</instantiation>")) current->printed.push_back(line);
      read_figure(line, "d NODES ", current->nodes);
      read_figure(line, "d FAILS ", current->fails);
      if (line.starts_with(kFound)) current->solutions = count_in(line.substr(kFound.size()));
      if (line.starts_with("d OBJECTIVE ")) current->objective = line;
      if (line.starts_with("o ")) read_figure(line, "o ", current->cost.emplace());
      if (line.starts_with("d BOUND ")) read_figure(line, "d BOUND ", current->bound.emplace());
      if (line.starts_with("s ")) current->status = line.substr(2);
      current->counted |= line.starts_with(kFound);
      current->explored |= line == "d COMPLETE EXPLORATION";
      if (line == "d END OF PART") finish_part(*std::exchange(current, nullptr));
    });
  }
}

/// Such as `2, 5-9`.
std::string in_runs(std::span<const size_t> numbers) {
  std::string text;
  for (size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    text += (first == 0 ? "" : ", ") + std::to_string(numbers[first]);
    if (last > first) text += "-" + std::to_string(numbers[last]);
  }
  return text;
}

std::string_view fault_of(const Outcome& outcome, bool needs_all_printed) {
  if (!outcome.seen) return "is missing";
  if (!outcome.done || !outcome.explored) return "is unfinished";
  return needs_all_printed && outcome.printed.size() != outcome.solutions ? "did not print all its solutions"
                                                                          : "";
}

/// Why there is no total, or nothing if there is one.
std::string obstacle(const std::vector<Outcome>& outcomes, bool needs_all_printed) {
  std::vector<std::pair<std::string_view, std::vector<size_t>>> faults;
  for (size_t index = 0; index < outcomes.size(); ++index) {
    const std::string_view fault = fault_of(outcomes[index], needs_all_printed);
    if (fault.empty()) continue;
    const auto known = std::ranges::find_if(faults, [&](const auto& each) { return each.first == fault; });
    if (known == faults.end()) {
      faults.push_back({fault, {index + 1}});
    } else {
      known->second.push_back(index + 1);
    }
  }
  std::string text;
  for (const auto& [fault, numbers] : faults) {
    text += (text.empty() ? "part " : "; part ") + std::to_string(numbers[0]) + " " + std::string(fault);
    if (numbers.size() == 1) continue;
    text += !fault.starts_with("is ") ? ", nor did " : numbers.size() == 2 ? ", as is " : ", as are ";
    text += in_runs(std::span(numbers).subspan(1));
  }
  return text;
}

/// A part's optimum is only a solution of the whole, unless `is_optimum`.
std::string retyped(std::string line, bool is_optimum) {
  constexpr std::string_view kOptimum = "v <instantiation type=\"optimum\"";
  if (line.starts_with(kOptimum) && !is_optimum)
    line.replace(0, kOptimum.size(), "v <instantiation type=\"solution\"");
  return line;
}

void merge_optima(const std::vector<Outcome>& outcomes, const std::string& objective, const Outcome& total) {
  const auto is_better = [&](Value a, Value b) {
    return objective.starts_with("d OBJECTIVE min") ? a < b : a > b;
  };
  const Outcome* best = nullptr;
  Value cost = 0;
  std::optional<Value> bound;
  for (const Outcome& outcome : outcomes) {
    if (outcome.objective != objective && !(outcome.objective.empty() && !outcome.done))
      malformed("the parts did not all have the same objective");
    if (outcome.cost && !outcome.printed.empty() && (best == nullptr || is_better(*outcome.cost, cost)))
      std::tie(best, cost) = std::pair(&outcome, *outcome.cost);
    if (outcome.bound && (!bound || is_better(*outcome.bound, *bound))) bound = outcome.bound;
  }
  const std::string why_not = obstacle(outcomes, false);
  if (best == nullptr && !why_not.empty()) malformed(why_not);
  std::cout << objective << "\n";
  if (best == nullptr) {
    std::cout << "s UNSATISFIABLE\n";
  } else {
    const bool is_optimum = why_not.empty() && bound == cost;
    std::cout << "o " << cost << (is_optimum ? "\ns OPTIMUM FOUND\n" : "\ns SATISFIABLE\n")
              << retyped(best->printed.back(), is_optimum) << "\n";
  }
  if (bound && why_not.empty()) std::cout << "d BOUND " << *bound << "\n";
  std::cout << "d NODES " << total.nodes << "\nd FAILS " << total.fails << "\n";
  if (!why_not.empty()) std::cout << "c there is no proof, as " << why_not << "\n";
}

}  // namespace

void merge_outputs(CommandLine& command, const Parts& parts, const std::vector<std::string>& files) {
  std::vector<Outcome> outcomes(parts.count());
  for (const std::string& file : files) {
    command.blame(file);
    read_output(file, parts, outcomes);
  }
  Outcome total;
  for (const Outcome& outcome : outcomes) {
    total.nodes += outcome.nodes;
    total.fails += outcome.fails;
    total.solutions += outcome.solutions;
    total.objective = std::max(total.objective, outcome.objective);
    total.printed.insert(total.printed.end(), outcome.printed.begin(), outcome.printed.end());
  }
  command.blame(*command.text("parts"));
  if (!total.objective.empty()) {
    if (command.has("count") || command.has("all")) malformed("these parts optimised, and counted nothing");
    return merge_optima(outcomes, total.objective, total);
  }
  const std::string why_not = obstacle(outcomes, command.has("all"));
  const bool satisfiable = total.solutions > 0 || !total.printed.empty();
  if (!why_not.empty() && (!satisfiable || command.has("count") || command.has("all"))) malformed(why_not);

  std::cout << (satisfiable ? "s SATISFIABLE\n" : "s UNSATISFIABLE\n");
  if (!command.has("all"))
    total.printed.resize(std::min<size_t>(total.printed.size(), command.has("count") ? 0 : 1));
  for (const std::string& line : total.printed) std::cout << line << "\n";
  std::cout << "d NODES " << total.nodes << "\nd FAILS " << total.fails << "\n";
  if (why_not.empty()) {
    std::cout << "d FOUND SOLUTIONS " << total.solutions << "\nd COMPLETE EXPLORATION\n";
  } else {
    std::cout << "c there is no total, as " << why_not << "\n";
  }
}

}  // namespace becc::cli
