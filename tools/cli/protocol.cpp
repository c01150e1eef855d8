#include "tools/cli/protocol.hpp"

#include <utility>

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

Protocol::Protocol(const Problem& problem, bool compact, std::ostream& out)
    : problem_(problem), out_(out), wording_(problem), layout_(problem, compact), list_("<list> ") {
  size_t unconstrained = 0;
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (!problem.is_constrained(variable)) ++unconstrained;
  }
  for (const std::string& name : layout_.names) append_escaped(list_, wording_.word(name));
  list_ += "</list> <values> ";
  if (unconstrained > 0) {
    out_ << "c " << unconstrained << (unconstrained == 1 ? " variable occurs" : " variables occur")
         << " in no constraint; counts range over the others" << std::endl;
  }
}

void Protocol::status(std::string_view word) {
  if (std::exchange(has_status_, true)) return;
  note_printed(Printed::kStatus);
  out_ << "s " << word << std::endl;
}

bool Protocol::solution(std::span<const Value> values) {
  const std::string line = instantiation("type=\"solution\"", values);  // first, as a forced exit may come
  status("SATISFIABLE");
  return static_cast<bool>(out_ << line << std::flush);
}

void Protocol::objective(const std::optional<Objective>& chosen) {
  out_ << "d OBJECTIVE "
       << ((chosen ? chosen->sense : problem_.sense()) == Sense::kMinimize ? "minimize" : "maximize");
  if (chosen) out_ << " " << wording_.name(chosen->variable);
  out_ << std::endl;
}

bool Protocol::better_cost(Value cost) { return static_cast<bool>(out_ << "o " << cost << std::endl); }

void Protocol::keep_for_a_forced_exit(const Optimum& best, bool is_the_models_own) const {
  note_best_answer((best.is_proved() ? "s OPTIMUM FOUND\n" : "s SATISFIABLE\n") +
                   solution_and_bound(best, is_the_models_own));
}

void Protocol::optimum(const Optimum& optimum, bool is_the_models_own) {
  const std::string lines = solution_and_bound(optimum, is_the_models_own);
  status(optimum.is_proved()                        ? "OPTIMUM FOUND"
         : optimum.status == Status::kSatisfiable   ? "SATISFIABLE"
         : optimum.status == Status::kUnsatisfiable ? "UNSATISFIABLE"
                                                    : "UNKNOWN");
  out_ << lines << std::flush;
}

std::string Protocol::solution_and_bound(const Optimum& optimum, bool is_the_models_own) const {
  // Checkers take a cost for that of the model's objective.
  std::string attributes =
      optimum.is_proved() && is_the_models_own ? "type=\"optimum\"" : "type=\"solution\"";
  if (is_the_models_own) attributes += " cost=\"" + std::to_string(optimum.cost) + "\"";
  const std::string solution =
      optimum.status == Status::kSatisfiable ? instantiation(attributes, optimum.values) : "";
  return optimum.bound ? solution + "d BOUND " + std::to_string(*optimum.bound) + "\n" : solution;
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

void Protocol::conflict(const ConflictAnswer& answer) {
  if (answer.status != Status::kUnsatisfiable) {
    out_ << "c the search stopped before it had a minimal conflict\n";
    return;
  }
  out_ << "d CONFLICT";
  for (const Assumption& assumption : answer.assumptions)
    out_ << " " << wording_.word(problem_.assumption_text(assumption));
  out_ << "\n";
}

void Protocol::finish(const Enumeration& result, const Statistics& statistics, bool was_enumerating) {
  if (result.solutions > 0) status("SATISFIABLE");
  status(result.complete ? "UNSATISFIABLE" : "UNKNOWN");
  out_ << "d NODES " << statistics.nodes << "\nd FAILS " << statistics.fails << "\nd FOUND SOLUTIONS "
       << result.solutions << "\n";
  if (result.complete) {
    out_ << "d COMPLETE EXPLORATION\n";
  } else if (was_enumerating || result.solutions == 0) {
    out_ << "d INCOMPLETE EXPLORATION\nc the search stopped early, so the number of solutions is a lower "
            "bound\n";
  }
  out_.flush();
  note_printed(Printed::kEverything);
}

void Protocol::more_statistics(const Statistics& statistics, double search_seconds) {
  out_ << "d RESTARTS " << statistics.restarts << "\nd LEARNED CLAUSES " << statistics.learned_clauses
       << "\nd SEARCH TIME " << std::to_string(search_seconds) << std::endl;
}

}  // namespace becc::cli
