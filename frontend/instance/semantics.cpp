#include "frontend/instance/semantics.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace becc {
namespace {

using Values = std::vector<Value>;

template <class ValueAt>
bool lists(const Tuples& tuples, const ValueAt& value_at) {
  return std::visit(
      [&]<class Cell>(const Buffer<Cell>& cells) {
        for (size_t row = 0; row < cells.size(); row += tuples.arity) {
          size_t column = 0;
          while (column < tuples.arity &&
                 (cells[row + column] == kAny<Cell> || cells[row + column] == value_at(column)))
            ++column;
          if (column == tuples.arity) return true;
        }
        return false;
      },
      tuples.cells);
}

bool compares(Op op, Value a, Value b) {
  return evaluate(Expr::call(op, {Expr::constant(a), Expr::constant(b)}), {}) == 1;
}

bool is_index(Value value, size_t size) { return value >= 0 && static_cast<size_t>(value) < size; }

class Definitions {
 public:
  explicit Definitions(std::span<const Value> assignment) : assignment_(assignment) {}

  bool operator()(const Extension& table) const {
    return lists(*table.tuples, [&](size_t column) { return assignment_[table.scope[column]]; }) ==
           table.supports;
  }

  bool operator()(const Membership& table) const {
    return table.values->contains(assignment_[table.variable]) == table.supports;
  }

  bool operator()(const Intension& form) const { return value(form.predicate) == 1; }

  bool operator()(const BooleanClause& clause) const { return value(clause.predicate()) == 1; }

  bool operator()(const TableOfTerms& table) const {
    const Values tuple = values(table.list);
    return lists(*table.tuples, [&](size_t column) { return tuple[column]; }) == table.supports;
  }

  bool operator()(const Regular& form) const {
    std::set<uint32_t> states{form.automaton->start};
    for (const Value letter : values(form.list)) {
      std::set<uint32_t> next;
      for (const uint32_t state : states) {
        for (const auto& [label, to] : form.automaton->transitions[state]) {
          if (label.contains(letter)) next.insert(to);
        }
      }
      states = std::move(next);
    }
    return std::ranges::any_of(states, [&](uint32_t state) { return form.automaton->is_final[state]; });
  }

  bool operator()(const AllDifferent& form) const {
    const Values counted = values_except(form.list, form.except);
    return distinct(counted) == std::ssize(counted);
  }

  bool operator()(const DistinctLists& form) const {
    std::set<Values> excepted;
    std::set<Values> seen;
    for (const Terms& tuple : form.except) excepted.insert(values(tuple));
    return std::ranges::all_of(form.lists, [&](const Terms& list) {
      return excepted.contains(values(list)) || seen.insert(values(list)).second;
    });
  }

  bool operator()(const AllEqual& form) const { return distinct(values_except(form.list, form.except)) <= 1; }

  bool operator()(const Ordered& form) const {
    for (size_t index = 0; index < form.lengths.size(); ++index) {
      const Value end = checked_add(value(form.list[index]), value(form.lengths[index]));
      if (!compares(form.op, end, value(form.list[index + 1]))) return false;
    }
    return true;
  }

  bool operator()(const Lex& form) const {
    for (size_t index = 1; index < form.lists.size(); ++index) {
      const Values before = values(form.lists[index - 1]);
      const Values after = values(form.lists[index]);
      if (!compares(form.op, before > after ? 1 : 0, before < after ? 1 : 0)) return false;
    }
    return true;
  }

  bool operator()(const Precedence& form) const {
    const Values list = values(form.list);
    for (size_t index = 1; index < form.values.size(); ++index) {
      const auto later = std::ranges::find(list, form.values[index]);
      if (later != list.end() && std::find(list.begin(), later, form.values[index - 1]) == later)
        return false;
    }
    return !form.covered || form.values.empty() || std::ranges::count(list, form.values.back()) > 0;
  }

  bool operator()(const Sum& form) const {
    Value total = 0;
    for (size_t index = 0; index < form.list.size(); ++index) {
      total = checked_add(total, checked_multiply(value(form.list[index]), value(form.coefficients[index])));
    }
    return meets(total, form.condition);
  }

  bool operator()(const Count& form) const {
    return meets(occurrences(values(form.list), values(form.values)), form.condition);
  }

  bool operator()(const NValues& form) const {
    return meets(distinct(values_except(form.list, form.except)), form.condition);
  }

  bool operator()(const Cardinality& form) const {
    const Values list = values(form.list);
    const Values wanted = values(form.values);
    for (size_t index = 0; index < wanted.size(); ++index) {
      if (!meets(std::ranges::count(list, wanted[index]), form.occurs[index])) return false;
    }
    return !form.closed || occurrences(list, wanted) == std::ssize(list);
  }

  bool operator()(const Extremum& form) const {
    const auto [least, most] = std::ranges::minmax(values(form.list));
    return meets(form.op == Op::kMin ? least : most, form.condition);
  }

  bool operator()(const Lookup& form) const {
    const Values list = values(form.list);
    if (form.indices.empty())
      return std::ranges::any_of(list, [&](Value item) { return meets(item, form.condition); });
    Value position = 0;
    for (size_t dimension = 0; dimension < form.indices.size(); ++dimension) {
      const Value index = value(form.indices[dimension]);
      if (index < 0 || index >= form.extents[dimension]) return false;
      position = position * form.extents[dimension] + index;
    }
    return meets(list[static_cast<size_t>(position)], form.condition);
  }

  bool operator()(const Place& form) const {
    Values places;
    for (size_t index = 0; index < form.list.size(); ++index) {
      if (meets(value(form.list[index]), form.wanted))
        places.push_back(checked_add(form.start, static_cast<Value>(index)));
    }
    if (form.rank != Rank::kAny && !places.empty())
      places = {form.rank == Rank::kFirst ? places.front() : places.back()};
    return std::ranges::any_of(places, [&](Value place) { return meets(place, form.where); });
  }

  /// Between lists of one length this makes both permutations, so the converse follows.
  bool operator()(const Channel& form) const {
    const Values list = values(form.list);
    const Values inverse = values(form.inverse);
    for (size_t index = 0; index < list.size(); ++index) {
      if (!is_index(list[index], inverse.size()) ||
          inverse[static_cast<size_t>(list[index])] != static_cast<Value>(index))
        return false;
    }
    return true;
  }

  bool operator()(const OneHot& form) const {
    const Values list = values(form.list);
    return std::ranges::count(list, 1) == 1 &&
           std::ranges::find(list, 1) - list.begin() == value(form.position);
  }

  bool operator()(const NoOverlap& form) const {
    const auto is_ignored = [&](size_t box) {
      return form.zero_ignored && std::ranges::count(values(form.lengths[box]), 0) > 0;
    };
    const auto ends_before = [&](size_t a, size_t b) {
      for (size_t axis = 0; axis < form.origins[a].size(); ++axis) {
        if (checked_add(value(form.origins[a][axis]), value(form.lengths[a][axis])) <=
            value(form.origins[b][axis]))
          return true;
      }
      return false;
    };
    for (size_t a = 0; a < form.origins.size(); ++a) {
      for (size_t b = 0; b < a; ++b) {
        if (!is_ignored(a) && !is_ignored(b) && !ends_before(a, b) && !ends_before(b, a)) return false;
      }
    }
    return true;
  }

  /// At all times, those without any task included.
  bool operator()(const Cumulative& form) const {
    std::map<Value, Value> changes;
    for (size_t task = 0; task < form.origins.size(); ++task) {
      if (value(form.lengths[task]) <= 0) continue;
      const Value start = value(form.origins[task]);
      const Value end = checked_add(start, value(form.lengths[task]));
      changes[start] = checked_add(changes[start], value(form.heights[task]));
      changes[end] = checked_add(changes[end], -value(form.heights[task]));
    }
    Value load = 0;
    for (const auto& [time, change] : changes) {
      load = checked_add(load, change);
      if (!meets(load, form.condition)) return false;
    }
    return meets(0, form.condition);
  }

  bool operator()(const BinPacking& form) const {
    std::map<Value, Value> loads;
    for (Value bin = 0; form.per_bin && bin < std::ssize(form.conditions); ++bin) loads[bin] = 0;
    for (size_t item = 0; item < form.list.size(); ++item) {
      Value& load = loads[value(form.list[item])];
      load = checked_add(load, value(form.sizes[item]));
    }
    return std::ranges::all_of(loads, [&](const auto& entry) {
      const Value index = form.per_bin ? entry.first : 0;
      return is_index(index, form.conditions.size()) &&
             meets(entry.second, form.conditions[static_cast<size_t>(index)]);
    });
  }

  /// A node that is its own successor stays out of the circuit.
  bool operator()(const Circuit& form) const {
    const Values next = values(form.list);
    std::set<Value> members;
    for (size_t node = 0; node < next.size(); ++node) {
      if (!is_index(next[node], next.size())) return false;
      if (next[node] != static_cast<Value>(node)) members.insert(static_cast<Value>(node));
    }
    if (members.empty() || !meets(std::ssize(members), form.size)) return false;
    const Value start = *members.begin();
    Value node = start;
    while (members.erase(node) > 0) node = next[static_cast<size_t>(node)];
    return node == start && members.empty();
  }

 private:
  [[nodiscard]] Value value(const Expr& term) const { return evaluate(term, assignment_); }
  [[nodiscard]] Values values(const Terms& terms) const {
    Values all;
    all.reserve(terms.size());
    for (const Expr& term : terms) all.push_back(value(term));
    return all;
  }
  [[nodiscard]] Values values_except(const Terms& terms, const ValueSet& except) const {
    Values all = values(terms);
    std::erase_if(all, [&](Value item) { return except.contains(item); });
    return all;
  }
  [[nodiscard]] bool meets(Value subject, const Condition& condition) const {
    return value(condition.on(Expr::constant(subject))) == 1;
  }
  static Value distinct(const Values& all) { return std::ssize(std::set(all.begin(), all.end())); }
  static Value occurrences(const Values& list, const Values& wanted) {
    return std::ranges::count_if(list, [&](Value item) { return std::ranges::count(wanted, item) > 0; });
  }

  std::span<const Value> assignment_;
};

}  // namespace

bool holds(const Constraint& constraint, std::span<const Value> assignment) {
  // A constraint over a term that divides by zero is false.
  bool defined = true;
  for_each_term(constraint, [&](const Expr& term) {
    defined = defined && (term.is_set() || evaluate(term, assignment) != kUndefined);
  });
  return defined && std::visit(Definitions(assignment), constraint.form);
}

}  // namespace becc
