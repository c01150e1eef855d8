#include "tools/cli/protocol.hpp"

#include <utility>

#include "frontend/text/words.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

void append_escaped(std::string& xml, std::string_view text) {
  for (const char c : text) {
    switch (c) {
      case '&': xml += "&amp;"; break;
      case '<': xml += "&lt;"; break;
      case '>': xml += "&gt;"; break;
      default: xml += c;
    }
  }
  xml += ' ';
}

}  // namespace

Protocol::Protocol(const Problem& problem, bool compact, std::ostream& out, const DecimalPrices* prices)
    : problem_(problem),
      out_(out),
      prices_(prices),
      wording_(problem),
      layout_(problem, compact),
      list_("<list> ") {
  size_t unconstrained = 0;
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (!problem.is_constrained(variable)) ++unconstrained;
  }
  for (const std::string& name : layout_.names) append_escaped(list_, wording_.word(name));
  list_ += "</list> <values> ";
  note_last_words("s UNKNOWN\nd INCOMPLETE EXPLORATION\n");
  if (unconstrained > 0) {
    out_ << "c " << unconstrained << (unconstrained == 1 ? " variable occurs" : " variables occur")
         << " in no constraint; counts range over the others" << std::endl;
  }
}

void Protocol::status(std::string_view word) {
  if (std::exchange(has_status_, true)) return;
  note_last_words("\nd INCOMPLETE EXPLORATION\n");
  out_ << "s " << word << std::endl;
}

bool Protocol::solution(std::span<const Value> values) {
  // The line comes first, as a forced exit may come.
  const std::string line = instantiation("type=\"solution\"", values) +
                           (prices_ != nullptr ? "d PRICE " + price_of(*prices_, values) + "\n" : "");
  status("SATISFIABLE");
  return static_cast<bool>(out_ << line << std::flush);
}

void Protocol::aim(const Aim& aim) {
  aim_ = aim;
  out_ << "d OBJECTIVE " << (aim.sense == Sense::kMinimize ? "minimize" : "maximize");
  if (aim.variable) out_ << " " << wording_.name(*aim.variable);
  out_ << std::endl;
}

bool Protocol::better(const Optimum& best) {
  note_last_words("s " + std::string(status_of(best)) + "\n" + solution_and_bound(best) +
                  "d INCOMPLETE EXPLORATION\n");
  return static_cast<bool>(out_ << "o " << aim_.text_of(best.cost) << std::endl);
}

void Protocol::optimum(const Optimum& optimum) {
  const std::string lines = solution_and_bound(optimum);
  status(status_of(optimum));
  out_ << lines << std::flush;
}

std::string Protocol::solution_and_bound(const Optimum& optimum) const {
  // Checkers take a cost for that of the model's objective.
  std::string attributes =
      optimum.is_proved() && aim_.is_the_models_own ? "type=\"optimum\"" : "type=\"solution\"";
  if (aim_.is_the_models_own) attributes += " cost=\"" + std::to_string(optimum.cost) + "\"";
  const std::string solution =
      optimum.status == Status::kSatisfiable ? instantiation(attributes, optimum.values) : "";
  return optimum.bound ? solution + "d BOUND " + aim_.text_of(*optimum.bound) + "\n" : solution;
}

std::string Protocol::instantiation(const std::string& attributes, std::span<const Value> values) const {
  std::string line = "v <instantiation " + attributes + "> " + list_;
  for (const size_t variable : layout_.variables) {
    append_escaped(line,
                   variable == SolutionLayout::kHole ? "*" : wording_.value(variable, values[variable]));
  }
  return line + "</values> </instantiation>\n";
}

void Protocol::domains(const RangesAnswer& answer) {
  status("SATISFIABLE");
  for (size_t variable = 0; variable < answer.ranges.size(); ++variable) {
    if (!problem_.is_constrained(variable)) continue;
    const std::vector<ValueRange>& ranges = answer.ranges[variable];
    if (!answer.exact[variable]) {
      out_ << "d BOUNDS " << wording_.name(variable) << " " << ranges.front().low << " " << ranges.back().high
           << "\n";
      continue;
    }
    Value count = 0;
    for (const auto [low, high] : ranges) count += high - low + 1;
    out_ << "d DOMAIN " << wording_.name(variable);
    for (const auto [low, high] : ranges) {
      if (count > kMostListedValues && low < high) {
        out_ << " " << low << ".." << high;
        continue;
      }
      for (Value offset = 0; offset <= high - low; ++offset)
        out_ << " " << wording_.value(variable, low + offset);
    }
    out_ << "\n";
  }
}

void Protocol::value_counts(const ValueCounts& counts) {
  status("SATISFIABLE");
  for (size_t variable = 0; variable < problem_.variable_count(); ++variable) {
    for_each_count(problem_, counts, variable, [&](Value low, Value high, const std::string& digits) {
      out_ << "d COUNT " << wording_.name(variable) << " " << wording_.value(variable, low);
      if (high > low) out_ << ".." << high;
      out_ << " " << digits << "\n";
    });
  }
}

void Protocol::conflict(const ConflictAnswer& answer) {
  if (answer.status != Status::kUnsatisfiable) {
    out_ << "c the search stopped before it had a minimal conflict\n";
    return;
  }
  out_ << "d CONFLICT" << words_of(answer.assumptions) << std::endl;
}

std::string Protocol::words_of(std::span<const Assumption> assumptions) const {
  std::string words;
  for (const Assumption& assumption : assumptions)
    words.append(" ").append(wording_.word(problem_.assumption_text(assumption)));
  return words;
}

void Protocol::print_rule(std::string_view kind, const SourceRule& rule, bool has_text) {
  const std::string place = rule.file + ":" + std::to_string(rule.line);
  out_ << "d " << kind << " " << (has_blanks(place) || place.starts_with('"') ? in_quotes(place) : place)
       << "\n";
  if (const std::string text = has_text ? problem_.rule_text(rule) : ""; !text.empty())
    out_ << "d SAYS " << in_quotes(text) << "\n";
}

void Protocol::rules(const RulesAnswer& answer) {
  if (answer.status == Status::kUnknown) out_ << "c no minimal set of rules was found\n";
  for (const SourceRule& rule : answer.rules) print_rule("RULE", rule);
}

void Protocol::correction(const ConflictAnswer& answer) {
  if (!answer.assumptions.empty()) out_ << "d GIVE UP" << words_of(answer.assumptions) << "\n";
}

void Protocol::health(const HealthReport& report) {
  status("SATISFIABLE");
  for (const Restriction& run : report.dead) {
    for_each_run(problem_, run, [&](Value low, Value high) {
      out_ << "d DEAD " << wording_.name(run.variable) << " " << wording_.value(run.variable, low)
           << (high > low ? ".." + std::to_string(high) : "") << "\n";
    });
  }
  for (const Assumption& each : report.forced)
    out_ << "d FORCED " << wording_.name(each.variable) << " " << wording_.value(each.variable, each.value)
         << "\n";
  for (const size_t variable : report.falsely_optional)
    out_ << "d FALSELY OPTIONAL " << wording_.name(variable) << "\n";
  for (const std::vector<Assumption>& members : report.together)
    out_ << "d TOGETHER" << words_of(members) << "\n";
  for (const SourceRule& row : report.redundant_rows) print_rule("REDUNDANT ROW", row, false);
  for (const SourceRule& rule : report.redundant_rules) print_rule("REDUNDANT RULE", rule);
  if (!report.has_checked_rules)
    out_ << "c the file does not hold what it takes to find redundant rows and rules\n";
}

void Protocol::orders(std::span<const Order> orders) {
  for (const auto& [line, conflict, fault] : orders) {
    out_ << "d ORDER " << line
         << (conflict.status == Status::kSatisfiable ? " VALID"
             : conflict.status == Status::kUnknown   ? " UNKNOWN"
                                                     : " INVALID")
         << (fault.empty() ? words_of(conflict.assumptions) : " " + in_quotes(fault)) << "\n";
  }
}

void Protocol::finish(const Ending& ending, const Statistics& statistics,
                      std::optional<double> search_seconds) {
  const std::string found = ending.found.text();
  status(ending.status());
  out_ << "d NODES " << statistics.nodes << "\nd FAILS " << statistics.fails << "\nd FOUND SOLUTIONS "
       << found << "\n";
  if (ending.complete) {
    out_ << "d COMPLETE EXPLORATION\n";
  } else if (!ending.is_answered || ending.is_a_count) {
    out_ << "d INCOMPLETE EXPLORATION\nc the search stopped early, so the number of solutions is a lower "
            "bound\n";
  }
  if (search_seconds) {
    out_ << "d RESTARTS " << statistics.restarts << "\nd LEARNED CLAUSES " << statistics.learned_clauses
         << "\nd SEARCH TIME " << std::to_string(*search_seconds) << "\n";
  }
  out_.flush();
  note_last_words("");
}

}  // namespace becc::cli
