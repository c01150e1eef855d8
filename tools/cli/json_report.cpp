#include "tools/cli/json_report.hpp"

#include <utility>

#include "frontend/text/words.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

constexpr const char* kCutShort = ",\n \"complete\": false}\n";

std::string member(std::string_view name, const std::string& value) {
  return ",\n " + in_quotes(name) + ": " + value;
}

std::string start_with(std::string_view status) { return "{\"status\": " + in_quotes(status); }

/// Adds to a list or an object that is still open.
void append_item(std::string& container, const std::string& item) {
  container.append(container.size() > 1 ? ", " : "").append(item);
}

std::string range_members(Value low, Value high) {
  return "\"low\": " + std::to_string(low) + ", \"high\": " + std::to_string(high);
}

}  // namespace

JsonReport::JsonReport(const Problem& problem, std::ostream& out, const DecimalPrices* prices)
    : problem_(problem), out_(out), prices_(prices) {
  for (size_t variable = 0; variable < problem.variable_count(); ++variable)
    keys_.push_back(in_quotes(problem.name(variable)) + ": ");
}

bool JsonReport::print(const std::string& text, Open open) {
  const UninterruptedOutput whole;
  if (std::exchange(open_, open) != open)
    note_last_words(std::string(open == Open::kSolutions ? "]" : "") + kCutShort);
  return static_cast<bool>(out_ << text << std::flush);
}

void JsonReport::print_members(const std::string& members) {
  print((open_ == Open::kSolutions ? "]" : "") + members, Open::kObject);
}

void JsonReport::status(std::string_view word) {
  if (open_ == Open::kNothing) print(start_with(word), Open::kObject);
}

std::string JsonReport::value_of(size_t variable, Value value) const {
  return problem_.is_symbolic(variable) ? in_quotes(problem_.value_text(variable, value))
                                        : std::to_string(value);
}

std::string JsonReport::assignment_of(std::span<const Value> values) const {
  std::string object = "{";
  for (size_t variable = 0; variable < values.size(); ++variable)
    append_item(object, keys_[variable] + value_of(variable, values[variable]));
  return object + "}";
}

bool JsonReport::solution(std::span<const Value> values) {
  if (prices_ != nullptr) append_item(totals_, price_of(*prices_, values));
  status("SATISFIABLE");
  return print((open_ == Open::kSolutions ? "," : member("solutions", "[")) + "\n  " + assignment_of(values),
               Open::kSolutions);
}

void JsonReport::aim(const Aim& aim) {
  aim_ = aim;
  aim_members_ = member("sense", aim.sense == Sense::kMinimize ? "\"minimize\"" : "\"maximize\"");
  if (aim.variable) aim_members_ += member("objective", in_quotes(problem_.name(*aim.variable)));
}

std::string JsonReport::members_of(const Optimum& optimum) const {
  std::string members = aim_members_;
  if (optimum.status == Status::kSatisfiable)
    members += member("solutions", "[" + assignment_of(optimum.values) + "]") +
               member("cost", aim_.text_of(optimum.cost));
  return optimum.bound ? members + member("bound", aim_.text_of(*optimum.bound)) : members;
}

bool JsonReport::better(const Optimum& best) {
  note_last_words(start_with(status_of(best)) + members_of(best) + kCutShort);
  return true;
}

void JsonReport::optimum(const Optimum& optimum) {
  print(start_with(status_of(optimum)) + members_of(optimum), Open::kObject);
}

std::string JsonReport::domain_of(const RangesAnswer& answer, size_t variable) const {
  const std::vector<ValueRange>& ranges = answer.ranges[variable];
  if (!answer.exact[variable]) return "{" + range_members(ranges.front().low, ranges.back().high) + "}";
  Value count = 0;
  for (const auto [low, high] : ranges) count += high - low + 1;
  std::string list = "[";
  for (const auto [low, high] : ranges) {
    if (count > kMostListedValues && low < high) {
      append_item(list, "{" + range_members(low, high) + "}");
      continue;
    }
    for (Value offset = 0; offset <= high - low; ++offset)
      append_item(list, value_of(variable, low + offset));
  }
  return list + "]";
}

void JsonReport::domains(const RangesAnswer& answer) {
  status("SATISFIABLE");
  std::string object = "{";
  for (size_t variable = 0; variable < answer.ranges.size(); ++variable) {
    if (problem_.is_constrained(variable)) append_item(object, keys_[variable] + domain_of(answer, variable));
  }
  print_members(member("domains", object + "}"));
}

void JsonReport::value_counts(const ValueCounts& counts) {
  status("SATISFIABLE");
  std::string object = "{";
  for (size_t variable = 0; variable < problem_.variable_count(); ++variable) {
    if (!problem_.is_constrained(variable)) continue;
    std::string list = "[";
    for_each_count(problem_, counts, variable, [&](Value low, Value high, const std::string& digits) {
      append_item(list,
                  "{" + (low == high ? "\"value\": " + value_of(variable, low) : range_members(low, high)) +
                      ", \"count\": \"" + digits + "\"}");
    });
    append_item(object, keys_[variable] + list + "]");
  }
  print_members(member("value_counts", object + "}"));
}

std::string JsonReport::assumptions_of(std::span<const Assumption> assumptions) const {
  std::string list = "[";
  for (const auto& [variable, value, equal] : assumptions) {
    append_item(list, "{\"variable\": " + in_quotes(problem_.name(variable)) + ", \"value\": " +
                          value_of(variable, value) + ", \"equal\": " + (equal ? "true}" : "false}"));
  }
  return list + "]";
}

std::string JsonReport::rules_of(std::span<const SourceRule> rules) const {
  std::string list = "[";
  for (const auto& [file, line] : rules)
    append_item(list, "{\"file\": " + in_quotes(file) + ", \"line\": " + std::to_string(line) + "}");
  return list + "]";
}

void JsonReport::conflict(const ConflictAnswer& answer) {
  print_members(member(
      "conflict", answer.status == Status::kUnsatisfiable ? assumptions_of(answer.assumptions) : "null"));
}

void JsonReport::rules(const RulesAnswer& answer) {
  if (answer.status != Status::kUnsatisfiable) return print_members(member("rules", "null"));
  std::string texts = "[";
  for (const SourceRule& rule : answer.rules) append_item(texts, in_quotes(problem_.rule_text(rule)));
  print_members(member("rules", rules_of(answer.rules)) + member("rule_texts", texts + "]"));
}

void JsonReport::correction(const ConflictAnswer& answer) {
  if (!answer.assumptions.empty()) print_members(member("give_up", assumptions_of(answer.assumptions)));
}

void JsonReport::health(const HealthReport& report) {
  status("SATISFIABLE");
  std::string dead = "[";
  for (const Restriction& run : report.dead) {
    for_each_run(problem_, run, [&](Value low, Value high) {
      append_item(dead,
                  "{\"variable\": " + in_quotes(problem_.name(run.variable)) + ", " +
                      (low == high ? "\"value\": " + value_of(run.variable, low) : range_members(low, high)) +
                      "}");
    });
  }
  std::string optional = "[";
  for (const size_t variable : report.falsely_optional)
    append_item(optional, in_quotes(problem_.name(variable)));
  std::string together = "[";
  for (const std::vector<Assumption>& members : report.together)
    append_item(together, assumptions_of(members));
  print_members(
      member("dead", dead + "]") + member("forced", assumptions_of(report.forced)) +
      member("falsely_optional", optional + "]") + member("together", together + "]") +
      member("redundant_rows", report.has_checked_rules ? rules_of(report.redundant_rows) : "null") +
      member("redundant_rules", report.has_checked_rules ? rules_of(report.redundant_rules) : "null"));
}

void JsonReport::orders(std::span<const Order> orders) {
  std::string list = "[";
  for (const auto& [line, conflict, fault] : orders) {
    const bool is_refused = conflict.status == Status::kUnsatisfiable;
    append_item(list, "\n  {\"line\": " + std::to_string(line) + ", \"valid\": " +
                          (is_refused                            ? "false"
                           : conflict.status == Status::kUnknown ? "null"
                                                                 : "true") +
                          (!fault.empty() ? ", \"fault\": " + in_quotes(fault)
                           : is_refused   ? ", \"conflict\": " + assumptions_of(conflict.assumptions)
                                          : "") +
                          "}");
  }
  print_members(member("orders", list + "]"));
}

void JsonReport::finish(const Ending& ending, const Statistics& statistics,
                        std::optional<double> search_seconds) {
  status(ending.status());
  std::string members =
      member(ending.is_a_count && ending.complete ? "count" : "found", in_quotes(ending.found.text())) +
      member("nodes", std::to_string(statistics.nodes)) + member("fails", std::to_string(statistics.fails));
  if (prices_ != nullptr) members += member("prices", totals_ + "]");
  std::string unconstrained = "[";
  for (size_t variable = 0; variable < problem_.variable_count(); ++variable) {
    if (!problem_.is_constrained(variable)) append_item(unconstrained, in_quotes(problem_.name(variable)));
  }
  if (unconstrained.size() > 1) members += member("unconstrained", unconstrained + "]");
  if (search_seconds) {
    members += member("restarts", std::to_string(statistics.restarts)) +
               member("learned_clauses", std::to_string(statistics.learned_clauses)) +
               member("search_seconds", std::to_string(*search_seconds));
  }
  const UninterruptedOutput whole;
  print_members(members + member("complete", (ending.is_a_count ? ending.complete : ending.is_answered)
                                                 ? "true}\n"
                                                 : "false}\n"));
  note_last_words("");
}

}  // namespace becc::cli
