#include "tools/cli/conditions.hpp"

#include <set>

#include "frontend/csv/records.hpp"
#include "runtime/text/decimal.hpp"

namespace becc::cli {
namespace {

constexpr uint64_t kMaxExclusions = 1000;

[[noreturn]] void refuse_condition(const std::string& why) { throw Error(Error::Kind::kUsage, why); }

std::string_view unquoted(std::string_view text) {
  text = trimmed(text);
  const bool is_quoted =
      text.size() > 1 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

/// Nothing if it is an integer with too many.
std::optional<std::vector<Value>> listed_values(const Problem& problem, size_t variable) {
  std::vector<Value> values;
  for (const auto [low, high] : problem.declared_domain(variable)) {
    const uint64_t others = static_cast<uint64_t>(high) - static_cast<uint64_t>(low);
    if (!problem.is_symbolic(variable) && others >= kMaxExclusions - values.size()) return std::nullopt;
    for (Value offset = 0; offset <= high - low; ++offset) values.push_back(low + offset);
  }
  return values;
}

void add_comparison(const Problem& problem, size_t variable, std::string_view sign, std::string_view operand,
                    Subproblem& assumed) {
  const std::optional<Decimal> bound = Decimal::of(unquoted(operand));
  if (!bound) refuse_condition(quote(operand) + " is no number");
  const auto allows = [&](Decimal number) {
    return number == *bound ? sign.ends_with('=') : (number < *bound) == sign.starts_with('<');
  };
  const std::optional<std::vector<Value>> values = listed_values(problem, variable);
  if (!values) {
    // Division rounds towards 0, so the last allowed integer is at most a step away.
    const Value near = bound->digits / Decimal{1, 0}.scaled_to(bound->places).value();
    const Value edge = allows({near, 0}) ? near : sign.starts_with('<') ? near - 1 : near + 1;
    return assumed.restrictions.push_back(sign.starts_with('<') ? Restriction{variable, INT64_MIN + 1, edge}
                                                                : Restriction{variable, edge, INT64_MAX});
  }
  for (const Value value : *values) {
    const std::string text = problem.value_text(variable, value);
    const std::optional<Decimal> number =
        problem.is_symbolic(variable) ? Decimal::of(text) : Decimal{value, 0};
    if (!number)
      refuse_condition(quote(problem.name(variable)) + " is compared with a number, but has the value " +
                       quote(text));
    if (!allows(*number)) assumed.assumptions.push_back({variable, value, false});
  }
}

void add_membership(const Problem& problem, size_t variable, bool is_inside, std::string_view set,
                    Subproblem& assumed) {
  if (const size_t dots = set.find("..");
      is_inside && !set.starts_with('{') && dots != std::string_view::npos) {
    add_comparison(problem, variable, ">=", set.substr(0, dots), assumed);
    return add_comparison(problem, variable, "<=", set.substr(dots + 2), assumed);
  }
  RecordReader reader(set.substr(std::min<size_t>(set.size(), 1), set.size() - 2), ',', 0);
  Record members;
  if (!set.starts_with('{') || !set.ends_with('}') || set.find('\n') != std::string_view::npos ||
      !reader.next(members))
    refuse_condition(quote(set) + " is no set of values, such as {a, b}");
  std::set<Value> named;
  for (const std::string_view member : members.cells)
    named.insert(problem.value(variable, member.starts_with('\'') ? unquoted(member) : member));
  const std::optional<std::vector<Value>> values =
      is_inside ? listed_values(problem, variable) : std::vector(named.begin(), named.end());
  if (!values)
    refuse_condition(quote(problem.name(variable)) + " has too many values for a set; compare it instead");
  for (const Value value : *values) {
    if (named.contains(value) != is_inside) assumed.assumptions.push_back({variable, value, false});
  }
}

/// False unless a variable stands before one of the signs.
bool add_spelled_out(const Problem& problem, std::string_view text, Subproblem& assumed,
                     std::optional<Error>& unknown_name) {
  for (size_t at = 1; at < text.size(); ++at) {
    for (const std::string_view sign : {" not in ", " in ", "<=", ">=", "!=", "==", "<", ">", "="}) {
      if (!text.substr(at).starts_with(sign)) continue;
      size_t variable = 0;
      try {
        variable = problem.variable(unquoted(text.substr(0, at)));
      } catch (const Error& error) {
        if (!unknown_name && sign.find_first_of("<>i") != std::string_view::npos && text.find('=') >= at)
          unknown_name = error;
        break;
      }
      const std::string_view operand = trimmed(text.substr(at + sign.size()));
      if (sign.ends_with("in ")) {
        add_membership(problem, variable, sign == " in ", operand, assumed);
      } else if (sign.starts_with('<') || sign.starts_with('>')) {
        add_comparison(problem, variable, sign, operand, assumed);
      } else {
        assumed.assumptions.push_back({variable, problem.value(variable, unquoted(operand)), sign != "!="});
      }
      return true;
    }
  }
  return false;
}

}  // namespace

void add_condition(const Problem& problem, std::string_view text, Subproblem& assumed) try {
  assumed.assumptions.push_back(problem.assumption(text));
} catch (const Error& error) {
  std::optional<Error> unknown_name;
  if (!add_spelled_out(problem, text, assumed, unknown_name)) throw unknown_name.value_or(error);
}

}  // namespace becc::cli
