#include "frontend/csv/slips.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "frontend/csv/sheet.hpp"
#include "frontend/text/cursor.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {
namespace {

bool is_among(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, case_folded(text)) > 0;
}

bool means_nothing(std::string_view text) {
  return is_among(text, {"-", "--", "\u2013", "\u2014", "o", "no", "none", "n/a", "na", "without", "off",
                         "auto", "other"});
}

/// `1..3`, `1-3`, `>=4` or `4+`.
bool looks_like_a_range(std::string_view text) {
  for (const std::string_view sign : {">=", "<=", ">", "<", "\u2265", "\u2264"}) {
    if (text.starts_with(sign)) return Decimal::of(trimmed(text.substr(sign.size()))).has_value();
  }
  for (const std::string_view sign : {"...", "..", "\u2026", "\u2013", " to ", "-", "+"}) {
    const size_t at = text.find(sign, 1);
    if (at == std::string_view::npos || !Decimal::of(trimmed(text.substr(0, at)))) continue;
    const std::string_view rest = trimmed(text.substr(at + sign.size()));
    return sign == "+" ? rest.empty() : Decimal::of(rest).has_value();
  }
  return false;
}

std::string outline_of(std::string_view text) {
  if (const std::optional<Decimal> number = Decimal::of(text)) return number->without_final_zeros().text();
  for (const std::string_view zero : {".0", ",0", ".00", ",00", "."}) {
    if (text.ends_with(zero)) text.remove_suffix(zero.size());
  }
  std::string outline = case_folded(text);
  std::erase(outline, ' ');
  std::ranges::replace(outline, ',', '.');
  return outline;
}

class SlipFinder {
 public:
  explicit SlipFinder(Instance& instance)
      : instance_(instance), mentions_(instance.variables.size()), tables_on_(mentions_.size()) {
    for (const ProductLine::Mention& mention : instance.product_line.mentions)
      mentions_[mention.variable].push_back(mention);
    for (const Constraint& constraint : instance.constraints) {
      const auto* const table = std::get_if<Extension>(&constraint.form);
      if (table == nullptr) continue;
      for (const VarId variable : table->scope) tables_on_[variable].push_back(table);
    }
  }

  void run() {
    for (const Constraint& constraint : instance_.constraints) {
      const auto* const table = std::get_if<Extension>(&constraint.form);
      const auto is_listed = [&](VarId variable) { return !mentions_[variable].empty(); };
      if (table == nullptr || table->tuples->size() == 0 || !std::ranges::any_of(table->scope, is_listed))
        continue;
      heed_stop();
      doubt_a_matrix(*table, constraint.line);
      doubt_the_first_row(*table, constraint.line);
      doubt_a_total(*table, constraint.line);
    }
    for (VarId variable = 0; variable < mentions_.size(); ++variable) {
      heed_stop();
      if (instance_.variables[variable].symbolic) doubt_values(variable);
    }
    doubt_names();
  }

 private:
  [[nodiscard]] std::string cell_text(const Extension& table, size_t row, size_t column) const {
    const Value cell = table.tuples->at(row, column);
    return cell == kAny<Value> ? "*" : instance_.value_text(table.scope[column], cell);
  }

  [[nodiscard]] uint32_t line_of_row(const Extension& table, uint32_t line, size_t row) const {
    const auto found = instance_.product_line.row_lines.find(line);
    if (found != instance_.product_line.row_lines.end()) return found->second[row];
    return table.row_lines.empty() ? line : table.row_lines[row];
  }

  void doubt_a_matrix(const Extension& table, uint32_t line) {
    size_t ticked = 0;
    size_t marked = 0;
    for (const VarId variable : table.scope) {
      const auto is_ticked = [&](const ProductLine::Mention& each) {
        return is_a_tick(instance_.value_text(variable, each.value));
      };
      const auto is_marked = [&](const ProductLine::Mention& each) {
        const std::string text = instance_.value_text(variable, each.value);
        return is_a_tick(text) || means_nothing(text) || text == "0" || text == ".";
      };
      if (tables_on_[variable].size() > 1 || mentions_[variable].empty() ||
          !std::ranges::all_of(mentions_[variable], is_marked))
        continue;
      ++marked;
      ticked += std::ranges::any_of(mentions_[variable], is_ticked) ? 1 : 0;
    }
    if (ticked > 0 && marked > 1)
      instance_.doubt(line,
                      "this looks like a matrix with marks, but each column is read as a variable; list each "
                      "combination in a row");
  }

  /// A row of units, or the real header below a title, has words above all the columns of numbers.
  void doubt_the_first_row(const Extension& table, uint32_t line) {
    std::string word;
    for (size_t column = 0; column < table.scope.size() && table.tuples->size() > 2; ++column) {
      size_t row = 1;
      while (row < table.tuples->size() && Decimal::of(cell_text(table, row, column))) ++row;
      if (row < table.tuples->size()) continue;
      word = cell_text(table, 0, column);
      if (Decimal::of(word) || looks_like_a_range(word) || means_nothing(word) || word == "*") return;
    }
    if (word.empty()) return;
    instance_.doubt(line_of_row(table, line, 0), "this row has " + quote(word) +
                                                     " above numbers, and is read as a combination; is it a "
                                                     "row of units, or the header below a title " +
                                                     quote(instance_.variables[table.scope[0]].name) + "?");
  }

  [[nodiscard]] bool sums_the_rest(const Extension& table, size_t column) const {
    double rest = 0;
    for (size_t row = 0;; ++row) {
      const std::optional<Decimal> number = Decimal::of(cell_text(table, row, column));
      if (!number) return false;
      const double value = static_cast<double>(number->digits) / std::pow(10, number->places);
      if (row + 1 == table.tuples->size()) return row > 1 && value != 0 && std::abs(rest / value - 1) < 1e-9;
      rest += value;
    }
  }

  void doubt_a_total(const Extension& table, uint32_t line) {
    const size_t last = table.tuples->size() - 1;
    const std::string label = cell_text(table, last, 0);
    const bool stands_apart =
        last > 0 && line_of_row(table, line, last) > line_of_row(table, line, last - 1) + 1;
    bool is_a_total = is_among(
        label.substr(0, label.find(':')),
        {"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"});
    for (size_t column = 1; stands_apart && column < table.scope.size(); ++column)
      is_a_total |= sums_the_rest(table, column);
    if (is_a_total && last > 0)
      instance_.doubt(line_of_row(table, line, last),
                      "the row " + quote(label) + " looks like a total, but is read as a combination");
  }

  /// Some of its parts must be values too; all of them, where the sign is common within names.
  [[nodiscard]] bool looks_like_a_list(VarId variable, std::string_view text) const {
    for (const std::string_view sign : {";", "|", "\n", ",", "/", " or "}) {
      size_t parts = 0;
      size_t known = 0;
      for (size_t start = 0; start <= text.size(); ++parts) {
        const size_t end = std::min(text.find(sign, start), text.size());
        const std::optional<Value> code = instance_.symbols.find(trimmed(text.substr(start, end - start)));
        known += code && instance_.variables[variable].domain->contains(*code) ? 1 : 0;
        start = end + sign.size();
      }
      if (parts > 1 && known >= (sign == ";" || sign == "|" ? 1 : parts) && !Decimal::of(text)) return true;
    }
    return false;
  }

  void doubt_values(VarId variable) {
    const std::string name = quote(instance_.variables[variable].name);
    const bool has_numbers = std::ranges::any_of(mentions_[variable], [&](const ProductLine::Mention& each) {
      return Decimal::of(instance_.value_text(variable, each.value)).has_value();
    });
    for (const auto& [own, value, line] : mentions_[variable]) {
      const std::string text = instance_.value_text(own, value);
      if ((has_numbers && looks_like_a_range(text)) || looks_like_a_list(own, text))
        instance_.doubt(line, quote(text) + " is read as one value of " + name +
                                  "; for several, give each a row, or write a rule");
    }
  }

  /// Names that differ in a digit, like `wheel1` and `wheel2`, or that stand in one table, are meant to
  /// differ.
  [[nodiscard]] bool may_be_one_variable(VarId first, VarId second) const {
    const auto letters = [&](VarId id) {
      std::string name = outline_of(instance_.variables[id].name);
      std::erase_if(name, [](char c) { return c == '_' || c == '-'; });
      return name;
    };
    const auto digits = [&](VarId id) {
      std::string name = instance_.variables[id].name;
      std::erase_if(name, [](char c) { return !is_digit(c); });
      return name;
    };
    const std::string a = letters(first);
    const std::string b = letters(second);
    return digits(first) == digits(second) &&
           is_within_edits(a, b,
                           std::max(a.size(), b.size()) < 4 ? 0
                           : a.size() < 10                  ? 1
                                                            : 2) &&
           std::ranges::find_first_of(tables_on_[first], tables_on_[second]) == tables_on_[first].end();
  }

  /// Only variables with a value in common are compared.
  void doubt_names() {
    constexpr size_t kMaxCompared = 50;
    std::unordered_map<std::string, std::vector<VarId>> by_value;
    for (VarId variable = 0; variable < mentions_.size(); ++variable) {
      heed_stop();
      std::set<VarId> sharing;
      for (const ProductLine::Mention& mention :
           std::span(mentions_[variable]).first(std::min(mentions_[variable].size(), kMaxCompared))) {
        std::vector<VarId>& others = by_value[instance_.value_text(variable, mention.value)];
        sharing.insert(others.end() - static_cast<ptrdiff_t>(std::min(others.size(), kMaxCompared)),
                       others.end());
        others.push_back(variable);
      }
      const auto twin =
          std::ranges::find_if(sharing, [&](VarId other) { return may_be_one_variable(other, variable); });
      if (twin == sharing.end()) continue;
      instance_.doubt(instance_.variables[variable].line,
                      quote(instance_.variables[variable].name) + " and " +
                          quote(instance_.variables[*twin].name) +
                          " are two variables, so their tables do not join there");
    }
  }

  Instance& instance_;
  std::vector<std::vector<ProductLine::Mention>> mentions_;  // per variable
  std::vector<std::vector<const Extension*>> tables_on_;
};

}  // namespace

void doubt_slips(Instance& instance) { SlipFinder(instance).run(); }

bool TwinFinder::doubts(const std::string& text, uint32_t line) {
  const Variable& variable = instance_.variables[variable_];
  if (!variable.symbolic) return false;
  const std::string& twin = by_outline_.try_emplace(outline_of(text), text).first->second;
  if (twin != text)
    instance_.doubt(line, quote(text) + " and " + quote(twin) + " are two values of " + quote(variable.name));
  return twin != text;
}

}  // namespace becc
