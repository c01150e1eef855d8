#include "backend/api/statements.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <unordered_map>

#include "frontend/csv/slips.hpp"
#include "frontend/infix/rules.hpp"
#include "frontend/text/unicode.hpp"
#include "frontend/xcsp/fragments.hpp"

namespace becc::api {
namespace {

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
    instance_.allows_empty_lists = true;
    has_numbers_as_symbols_ = statements.has_numbers_as_symbols;
    for (const Statements::Declared& each : statements.declared) at_line(each.line, [&] { declare(each); });
    first_undeclared_ = instance_.variables.size();
    for (const Statements::Table& each : statements.tables) at_line(each.line, [&] { name_variables(each); });
    for (size_t id = first_undeclared_; id < instance_.variables.size(); ++id) {
      const Listed& listed = listed_[id - first_undeclared_];
      instance_.variables[id].symbolic |=
          listed.has_digits_as_symbols && !(listed.has_integers && has_numbers_as_symbols_);
    }
    for (const Statements::Table& each : statements.tables) at_line(each.line, [&] { add(each); });
    for (auto id = static_cast<VarId>(first_undeclared_); id < instance_.variables.size(); ++id)
      at_line(instance_.variables[id].line, [&] { settle(id, std::move(listed_[id - first_undeclared_])); });
    doubt_slips(instance_);
    read_rules(statements.rules, instance_);
    for (const auto& [line, text] : statements.constraints) read_constraints_text(text, line, instance_);
    if (statements.objective) {
      const auto& [sense, goal] = *statements.objective;
      statements.has_infix_objective
          ? read_infix_objective({goal.text, goal.line}, sense == Sense::kMaximize, instance_)
          : read_objective_text(goal.text, sense == Sense::kMaximize, goal.line, instance_);
    }
    // Text may name an array without cells, but the file has none.
    std::erase_if(instance_.declarations, [](const auto& entry) { return entry.second.cells.empty(); });
    return std::move(instance_);
  }

 private:
  struct Listed {
    bool is_in_allowed_rows = false;
    bool has_integers = false;
    bool has_digits_as_symbols = false;
    std::vector<Value> allowed;
    std::map<Value, uint32_t> mentioned;  // those that are checked for slips, with their first lines
    std::vector<std::pair<Value, uint32_t>> forbidden;  // with the line
  };

  Value intern(const std::string& symbol) {
    require_symbol(symbol);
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
    const bool has_cells = std::ranges::count(declared.dimensions, 0) == 0;
    const SharedValueSet domain = has_cells ? finite(ValueSet(std::move(intervals)), declared.name) : nullptr;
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
    if (const std::string& twin = by_folded_name_.try_emplace(case_folded(name), name).first->second;
        twin != name)
      instance_.doubt(line, quote(name) + " differs only in case from " + quote(twin) +
                                ", so their tables do not join there");
    return by_name_[name] = instance_.declare(name, nullptr, line);
  }

  /// One word in any table makes an undeclared variable symbolic. Digits that are given as symbols do too,
  /// unless it is also given integers.
  void name_variables(const Statements::Table& table) {
    const auto is_word = [](const std::string& text) { return !as_plain_integer(text); };
    for (size_t column = 0; column < table.variables.size(); ++column) {
      const VarId id = find_or_declare(table.variables[column], table.line);
      if (id < first_undeclared_) continue;
      Listed& listed = listed_[id - first_undeclared_];
      instance_.variables[id].symbolic |= std::ranges::any_of(table.symbols[column], is_word);
      listed.is_in_allowed_rows |= !table.forbids;
      listed.has_digits_as_symbols |= !table.is_text && !table.symbols[column].empty();
      for (size_t row = 0;
           table.symbols[column].empty() && !listed.has_integers && row < table.tuples->size(); ++row)
        listed.has_integers = table.tuples->at(row, column) != kAny<Value>;
    }
  }

  Value code_of(VarId id, const std::string& symbol) {
    const Variable& variable = instance_.variables[id];
    const std::optional<Value> code = variable.symbolic ? intern(symbol) : as_plain_integer(symbol);
    if (!code || (variable.symbolic && id < first_undeclared_ && !variable.domain->contains(*code)))
      malformed("the symbol " + quote(symbol) + " is not in the domain of " + quote(variable.name));
    return *code;
  }

  void encode_column(VarId id, const Statements::Table& table, size_t column, std::vector<Value>& cells) {
    std::unordered_map<Value, Value> codes;
    for (const std::string& symbol : table.symbols[column]) codes.emplace(codes.size(), code_of(id, symbol));
    const bool has_positions = !codes.empty();
    for (size_t row = 0, rows = table.tuples->size(); row < rows; ++row) {
      Value& cell = cells[row * table.variables.size() + column] = table.tuples->at(row, column);
      if (cell == kAny<Value> || (!has_positions && !instance_.variables[id].symbolic)) continue;
      const auto [entry, is_new] = codes.try_emplace(cell);
      if (is_new && has_positions)
        malformed("the column of " + quote(table.variables[column]) + " has no symbol " +
                  std::to_string(cell));
      if (is_new && !has_numbers_as_symbols_)
        malformed(quote(table.variables[column]) + " is given both symbols and integers");
      if (is_new) entry->second = code_of(id, std::to_string(cell));
      cell = entry->second;
    }
  }

  std::shared_ptr<const Tuples> with_codes(const Statements::Table& table, const std::vector<VarId>& scope) {
    if (std::ranges::all_of(table.symbols, &std::vector<std::string>::empty) &&
        std::ranges::none_of(scope, [&](VarId id) { return instance_.variables[id].symbolic; }))
      return table.tuples;
    std::vector<Value> cells(table.tuples->size() * scope.size());
    for (size_t column = 0; column < scope.size(); ++column)
      encode_column(scope[column], table, column, cells);
    return std::make_shared<const Tuples>(Tuples::of(scope.size(), cells));
  }

  void take_column(VarId id, const std::vector<Value>& values, const Statements::Table& table) {
    const Variable& variable = instance_.variables[id];
    if (id < first_undeclared_) return;
    Listed& listed = listed_[id - first_undeclared_];
    if (!table.forbids) {
      for (const Value value : values) {
        if ((variable.symbolic || table.is_a_frame) && listed.mentioned.emplace(value, table.line).second)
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
        take_column(scope[column], columns[column], table);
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
    TwinFinder twins(instance_, id);
    for (const auto& [value, line] : listed.mentioned) twins.doubts(instance_.value_text(id, value), line);
  }

  Instance instance_;
  std::unordered_map<std::string, VarId> by_name_;
  std::unordered_map<std::string, std::string> by_folded_name_;  // of the undeclared
  bool has_numbers_as_symbols_ = false;
  size_t first_undeclared_ = 0;
  std::vector<Listed> listed_;  // per undeclared variable
};

}  // namespace

void require_printable(const std::string& text, const std::string& what) {
  if (text.empty()) malformed(what + " is empty");
  if (std::ranges::any_of(text, [](unsigned char c) { return c < ' '; }))
    malformed(what + " " + quote(text) + " holds a control character");
  if (!is_utf8(text)) malformed(what + " is not UTF-8");
}

void require_symbol(const std::string& symbol) {
  require_printable(symbol, "a symbol");
  if (symbol == "*") malformed("'*' cannot be a symbol");
}

Statements::Table table_of(uint32_t line, std::vector<std::string> variables, std::span<const Value> cells,
                           compiler::TableOptions options) {
  const size_t arity = variables.size();
  if (arity == 0) malformed("a table needs a variable");
  if (cells.size() % arity != 0)
    malformed(std::to_string(cells.size()) + " cells do not make rows of " + std::to_string(arity));
  if (options.symbols.empty()) options.symbols.resize(arity);
  if (options.symbols.size() != arity) malformed("there must be a list of symbols per column");
  std::optional<Tuples> tuples = Tuples::narrowed(arity, cells, options.star);
  if (!tuples) malformed("the number " + std::to_string(INT64_MIN) + " is too large");
  return {line, std::move(variables), std::make_shared<const Tuples>(std::move(*tuples)),
          std::move(options.symbols), options.forbids};
}

Instance instance_of(const Statements& statements) {
  return in_file(Statements::kFile, [&] { return InstanceBuilder().build(statements); });
}

}  // namespace becc::api
