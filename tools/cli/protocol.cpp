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

Protocol::Protocol(const Problem& problem, bool compact, std::ostream& out)
    : problem_(problem), out_(out), wording_(problem), layout_(problem, compact), list_("<list> ") {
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
  const std::string line = instantiation("type=\"solution\"", values);  // first, as a forced exit may come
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
  return static_cast<bool>(out_ << "o " << best.cost << std::endl);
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
  out_ << "d CONFLICT";
  for (const Assumption& assumption : answer.assumptions)
    out_ << " " << wording_.word(problem_.assumption_text(assumption));
  out_ << std::endl;
}

void Protocol::rules(const RulesAnswer& answer) {
  if (answer.status == Status::kUnknown) out_ << "c no minimal set of rules was found\n";
  for (const auto& [file, line] : answer.rules) {
    const std::string place = file + ":" + std::to_string(line);
    out_ << "d RULE " << (has_blanks(place) || place.starts_with('"') ? in_quotes(place) : place) << "\n";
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
