#include "backend/api/statements.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <unordered_map>

#include "frontend/csv/slips.hpp"
#include "frontend/infix/rules.hpp"
#include "frontend/text/unicode.hpp"
#include "frontend/xcsp/fragments.hpp"

namespace becc::api {
namespace {

/// Names and symbols end up in lines, JSON and XML.
void require_printable(const std::string& text, const std::string& what) {
  if (text.empty()) malformed(what + " is empty");
  if (std::ranges::any_of(text, [](unsigned char c) { return c < ' '; }))
    malformed(what + " " + quote(text) + " holds a control character");
  if (!is_utf8(text)) malformed(what + " is not UTF-8");
}

/// Appends every `step`th cell, unless it is a star or is still in its slot of `recent`.
template <class Cell>
void append_unseen(std::span<const Cell> cells, size_t step, std::span<Cell> recent,
                   std::vector<Value>& values) {
  for (size_t index = 0; index < cells.size(); index += step) {
    const Cell cell = cells[index];
    Cell& last = recent[static_cast<std::make_unsigned_t<Cell>>(cell) & (recent.size() - 1)];
    if (last != cell && cell != kAny<Cell>) [[unlikely]] {
      last = cell;
      values.push_back(cell);
    }
  }
}

/// The values in each column, without stars but with some repeats.
template <class Cell>
std::vector<std::vector<Value>> values_by_column(const Buffer<Cell>& cells, size_t arity) {
  constexpr size_t kCachedRows = 1024;
  const size_t slots = std::min<size_t>(std::bit_ceil(cells.size() / arity), 4096);
  std::vector<Cell> recent(arity * slots, kAny<Cell>);
  std::vector<std::vector<Value>> values(arity);
  for (std::span<const Cell> rest = cells; !rest.empty();) {
    const std::span<const Cell> block = rest.first(std::min(rest.size(), kCachedRows * arity));
    for (size_t column = 0; column < arity; ++column)
      append_unseen(block.subspan(column), arity, std::span(recent).subspan(column * slots, slots),
                    values[column]);
    rest = rest.subspan(block.size());
  }
  return values;
}

class InstanceBuilder {
 public:
  Instance build(const Statements& statements) && {
    instance_.files = {{Statements::kFile, 0}};
    for (const Statements::Declared& each : statements.declared) at_line(each.line, [&] { declare(each); });
    first_undeclared_ = instance_.variables.size();
    for (const Statements::Table& each : statements.tables) at_line(each.line, [&] { name_variables(each); });
    for (const Statements::Table& each : statements.tables) at_line(each.line, [&] { add(each); });
    for (auto id = static_cast<VarId>(first_undeclared_); id < instance_.variables.size(); ++id)
      at_line(instance_.variables[id].line, [&] { settle(id, std::move(listed_[id - first_undeclared_])); });
    doubt_slips(instance_);
    for (const auto& [line, text] : statements.rules) read_rule(text, line, instance_);
    for (const auto& [line, text] : statements.constraints) read_constraints_text(text, line, instance_);
    if (statements.objective) {
      const auto& [sense, goal] = *statements.objective;
      read_objective_text(goal.text, sense == Sense::kMaximize, goal.line, instance_);
    }
    return std::move(instance_);
  }

 private:
  struct Listed {
    bool is_in_allowed_rows = false;
    std::vector<Value> allowed;
    std::set<Value> mentioned;                          // the symbols among those
    std::vector<std::pair<Value, uint32_t>> forbidden;  // with the line
  };

  Value intern(const std::string& symbol) {
    require_printable(symbol, "a symbol");
    if (symbol == "*") malformed("'*' cannot be a symbol");
    return instance_.symbols.intern(symbol);
  }

  static SharedValueSet finite(ValueSet domain, const std::string& name) {
    if (domain.empty()) malformed(quote(name) + " has no value");
    if (domain.min() == kMinValue || domain.max() == kMaxValue)
      unsupported("the values of " + quote(name) + " are too large");
    return std::make_shared<const ValueSet>(std::move(domain));
  }

  void declare(const Statements::Declared& declared) {
    require_printable(declared.name, "a name");
    std::vector<Interval> intervals;
    intervals.reserve(declared.ranges.size() + declared.symbols.size());
    for (const auto [low, high] : declared.ranges) {
      if (low > high)
        malformed("the range " + std::to_string(low) + ".." + std::to_string(high) + " runs backwards");
      intervals.push_back({std::max(low, kMinValue), std::max(high, kMinValue)});
    }
    for (const std::string& symbol : declared.symbols) {
      const Value code = intern(symbol);
      intervals.push_back({code, code});
    }
    const SharedValueSet domain = finite(ValueSet(std::move(intervals)), declared.name);
    const size_t first = instance_.variables.size();
    if (declared.dimensions.empty()) {
      instance_.declare(declared.name, domain, declared.line);
    } else {
      declare_array(declared.name, declared.dimensions, domain, declared.line, instance_);
    }
    for (size_t id = first; id < instance_.variables.size(); ++id) {
      Variable& variable = instance_.variables[id];
      variable.symbolic = !declared.symbols.empty();
      if (!by_name_.emplace(variable.name, id).second) malformed(quote(variable.name) + " is declared twice");
    }
  }

  VarId find_or_declare(const std::string& name, uint32_t line) {
    if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
    require_printable(name, "a name");
    const auto array = instance_.declarations.find(name.substr(0, name.find('[')));
    if (array != instance_.declarations.end() && !array->second.dimensions.empty())
      malformed(quote(name) + " is no cell of the array " + quote(array->first));
    listed_.emplace_back();
    return by_name_[name] = instance_.declare(name, nullptr, line);
  }

  /// One symbol in any table makes an undeclared variable symbolic.
  void name_variables(const Statements::Table& table) {
    const auto is_symbol = [&](const std::string& text) { return !table.is_text || !as_plain_integer(text); };
    for (size_t column = 0; column < table.variables.size(); ++column) {
      const VarId id = find_or_declare(table.variables[column], table.line);
      if (id < first_undeclared_) continue;
      instance_.variables[id].symbolic |= std::ranges::any_of(table.symbols[column], is_symbol);
      listed_[id - first_undeclared_].is_in_allowed_rows |= !table.forbids;
    }
  }

  /// What each of a column's symbols stands for.
  std::vector<Value> codes_of(VarId id, const std::vector<std::string>& symbols, bool is_text) {
    const Variable& variable = instance_.variables[id];
    std::vector<Value> codes;
    codes.reserve(symbols.size());
    for (const std::string& symbol : symbols) {
      const std::optional<Value> code = variable.symbolic ? intern(symbol)
                                        : is_text         ? as_plain_integer(symbol)
                                                          : std::nullopt;
      if (!code || (variable.symbolic && id < first_undeclared_ && !variable.domain->contains(*code)))
        malformed("the symbol " + quote(symbol) + " is not in the domain of " + quote(variable.name));
      codes.push_back(*code);
    }
    return codes;
  }

  std::shared_ptr<const Tuples> with_codes(const Statements::Table& table, const std::vector<VarId>& scope) {
    if (std::ranges::all_of(table.symbols, &std::vector<std::string>::empty)) return table.tuples;
    std::vector<std::vector<Value>> codes;
    codes.reserve(scope.size());
    for (size_t column = 0; column < scope.size(); ++column)
      codes.push_back(codes_of(scope[column], table.symbols[column], table.is_text));
    std::vector<Value> cells;
    cells.reserve(table.tuples->size() * scope.size());
    for (size_t row = 0, rows = table.tuples->size(); row < rows; ++row) {
      for (size_t column = 0; column < scope.size(); ++column) {
        const Value cell = table.tuples->at(row, column);
        const bool is_position = !codes[column].empty() && cell != kAny<Value>;
        if (is_position && (cell < 0 || cell >= std::ssize(codes[column])))
          malformed("the column of " + quote(table.variables[column]) + " has no symbol " +
                    std::to_string(cell));
        cells.push_back(is_position ? codes[column][static_cast<size_t>(cell)] : cell);
      }
    }
    return std::make_shared<const Tuples>(Tuples::of(scope.size(), cells));
  }

  void take_column(VarId id, const std::vector<Value>& values, const Statements::Table& table,
                   size_t column) {
    const Variable& variable = instance_.variables[id];
    if (variable.symbolic && !values.empty() && table.symbols[column].empty())
      malformed(quote(variable.name) + " is given both symbols and integers");
    if (id < first_undeclared_) return;
    Listed& listed = listed_[id - first_undeclared_];
    if (!table.forbids) {
      for (const Value value : values) {
        if (variable.symbolic && listed.mentioned.insert(value).second)
          instance_.product_line.mentions.push_back({id, value, table.line});
      }
      listed.allowed.insert(listed.allowed.end(), values.begin(), values.end());
      return;
    }
    for (const Value value : values) listed.forbidden.emplace_back(value, table.line);
  }

  void add(const Statements::Table& table) {
    std::vector<VarId> scope;
    scope.reserve(table.variables.size());
    for (const std::string& name : table.variables) scope.push_back(by_name_.at(name));
    std::shared_ptr<const Tuples> tuples = with_codes(table, scope);
    const auto is_declared_integer = [&](VarId id) {
      return id < first_undeclared_ && !instance_.variables[id].symbolic;
    };
    if (!std::ranges::all_of(scope, is_declared_integer)) {
      const auto columns =
          std::visit([&](const auto& cells) { return values_by_column(cells, scope.size()); }, tuples->cells);
      for (size_t column = 0; column < scope.size(); ++column)
        take_column(scope[column], columns[column], table, column);
    }
    instance_.constraints.push_back({Extension{scope, std::move(tuples), !table.forbids}, table.line});
  }

  /// A misspelt name or value in a forbidden row would be a new one, and forbid nothing.
  void settle(VarId id, Listed listed) {
    Variable& variable = instance_.variables[id];
    if (!listed.is_in_allowed_rows)
      malformed(quote(variable.name) + " is not declared, and only forbidden rows name it");
    const ValueSet allowed = ValueSet::of(listed.allowed);
    for (const auto& [value, line] : listed.forbidden) {
      if (allowed.contains(value)) continue;
      instance_.doubt(line, "only forbidden rows give " + quote(variable.name) + " the value " +
                                quote(instance_.value_text(id, value)));
      listed.allowed.push_back(value);
    }
    variable.domain = finite(ValueSet::of(std::move(listed.allowed)), variable.name);
  }

  Instance instance_;
  std::unordered_map<std::string, VarId> by_name_;
  size_t first_undeclared_ = 0;
  std::vector<Listed> listed_;  // per undeclared variable
};

}  // namespace

Instance instance_of(const Statements& statements) {
  return in_file(Statements::kFile, [&] { return InstanceBuilder().build(statements); });
}

}  // namespace becc::api
