#include "frontend/flatzinc/unbounded/relations.hpp"

#include <map>

#include "frontend/text/stop.hpp"

namespace becc::flatzinc {
namespace {

using Kind = Relation::Kind;

constexpr Int128 kEndless = Extent::kInfinite;

/// Reads one call, which may have arguments of any number and type.
class RelationReader {
 public:
  RelationReader(const Call& call, std::vector<Relation>& relations)
      : arguments_(call.arguments), name_(call.predicate), relations_(relations) {
    if ((name_.ends_with("_reif") || name_.ends_with("_imp")) && !arguments_.empty()) {
      is_enforced_ = !arguments_.back().atom.is_variable && arguments_.back().atom.value == 1;
      arguments_ = arguments_.first(arguments_.size() - 1);
      name_ = name_.substr(0, name_.rfind('_'));
    }
  }

  void read() {
    if (read_linear() || read_function()) return;
    read_global();
    read_positions_and_counts();
  }

 private:
  [[nodiscard]] std::span<const Atom> atoms(size_t index) const {
    return index < arguments_.size() ? arguments_[index].atoms() : std::span<const Atom>();
  }
  [[nodiscard]] Int128 constant(size_t index) const {
    return atoms(index).empty() ? 0 : atoms(index).front().value;
  }
  /// Of a set, or an array of sets.
  [[nodiscard]] Extent hull_of_sets(size_t index) const {
    Extent hull{kEndless, -kEndless};
    if (index >= arguments_.size() || !arguments_[index].collection) return {0, 0};
    for (const ValueSet& set : arguments_[index].collection->sets)
      hull = set.empty() ? hull : hull.joined({set.min(), set.max()});
    return hull.low <= hull.high ? hull : Extent{0, 0};
  }
  [[nodiscard]] std::vector<Atom> atoms_of(std::initializer_list<size_t> indices) const {
    std::vector<Atom> all;
    for (const size_t index : indices) all.insert(all.end(), atoms(index).begin(), atoms(index).end());
    return all;
  }

  void add_linear(std::vector<Atom> terms, std::vector<Value> coefficients, Extent sum) {
    const Kind kind = terms.size() == coefficients.size() ? Kind::kLinear : Kind::kOther;
    relations_.push_back(
        {kind, std::move(terms), std::move(coefficients), sum, is_enforced_ && !name_.ends_with("_ne")});
  }

  bool read_linear() {
    static const std::map<std::string_view, Extent> kDifferences = {
        {"int_eq", {0, 0}},         {"int_ne", {0, 0}},          {"bool2int", {0, 0}},
        {"int_le", {-kEndless, 0}}, {"int_lt", {-kEndless, -1}}, {"int_ge", {0, kEndless}},
        {"int_gt", {1, kEndless}}};
    if (const auto found = kDifferences.find(name_); found != kDifferences.end()) {
      add_linear(atoms_of({0, 1}), {1, -1}, found->second);
    } else if (name_ == "int_plus") {
      add_linear(atoms_of({0, 1, 2}), {1, 1, -1}, {0, 0});
    } else if (name_ == "set_in") {
      add_linear(atoms_of({0}), {1}, hull_of_sets(1));
    } else if (name_.starts_with("int_lin_") || name_.starts_with("bool_lin_")) {
      if (std::ranges::any_of(atoms(0), &Atom::is_variable)) {
        relations_.push_back({Kind::kOther, atoms_of({0, 1, 2})});
        return true;
      }
      std::vector<Value> coefficients;
      for (const Atom each : atoms(0)) coefficients.push_back(each.value);
      coefficients.push_back(-1);
      add_linear(atoms_of({1, 2}), std::move(coefficients), {name_.ends_with("_le") ? -kEndless : 0, 0});
    } else {
      return false;
    }
    return true;
  }

  bool read_function() {
    static const std::map<std::string_view, Kind> kBinary = {
        {"int_times", Kind::kProduct}, {"int_div", Kind::kQuotient},    {"int_mod", Kind::kRemainder},
        {"int_pow", Kind::kPower},     {"int_pow_fixed", Kind::kPower}, {"int_min", Kind::kMinimum},
        {"int_max", Kind::kMaximum}};
    const auto add = [&](Kind kind, std::vector<Atom> all, size_t least) {
      const bool is_plain = is_enforced_ && all.size() >= least;
      relations_.push_back({is_plain ? kind : Kind::kOther, std::move(all)});
    };
    if (const auto found = kBinary.find(name_); found != kBinary.end()) {
      add(found->second, atoms_of({2, 0, 1}), 3);
    } else if (name_ == "int_abs") {
      add(Kind::kAbsolute, atoms_of({1, 0}), 2);
    } else if (name_ == "array_int_maximum" || name_ == "array_int_minimum") {
      add(name_ == "array_int_maximum" ? Kind::kMaximum : Kind::kMinimum, atoms_of({0, 1}), 2);
    } else if (name_.ends_with("_element")) {
      add(Kind::kElement, atoms_of({2, 1}), 2);
      confine(0, 1, atoms(1).size());
    } else {
      return false;
    }
    return true;
  }

  /// Every global only compares its variables, with each other or with numbers that its constants and its
  /// size add up to. But a task compares a sum of two, and a resource sums heights.
  void read_global() {
    Relation relation{Kind::kComparison, {}};
    Int128 reach = 0;
    for (size_t index = 0; index < arguments_.size(); ++index) {
      reach += hull_of_sets(index).magnitude() + std::ssize(atoms(index));
      for (const Atom each : atoms(index)) {
        if (each.is_variable) relation.atoms.push_back(each);
        if (!each.is_variable) reach += std::abs(each.value);
      }
    }
    relation.sum = {-reach, reach};
    relations_.push_back(std::move(relation));
    const bool is_box = name_ == "becc_diffn";
    if (!is_box && name_ != "becc_disjunctive" && name_ != "becc_cumulative") return;
    for (const Atom size : is_box ? atoms_of({2, 3}) : atoms_of({1, 2})) {
      if (size.is_variable) relations_.push_back({Kind::kSize, {size}});
    }
  }

  void confine(size_t index, Extent extent) {
    for (const Atom each : atoms(index)) {
      if (each.is_variable) relations_.push_back(within(each, extent));
    }
  }
  void confine(size_t index, Int128 first, size_t count) {
    confine(index, {first, first + Int128{count} - 1});
  }

  void read_positions_and_counts() {
    const size_t size = atoms(0).size();
    if (name_ == "becc_table") {
      Extent hull{0, 0};
      for (const Atom cell : atoms(1)) hull = hull.joined({cell.value, cell.value});
      confine(0, hull);
    } else if (name_ == "becc_automaton") {
      confine(0, hull_of_sets(3));
    } else if (name_ == "becc_inverse") {
      confine(0, constant(3), size);
      confine(2, constant(1), size);
    } else if (name_ == "becc_circuit") {
      confine(0, constant(1), size);
    } else if (name_ == "becc_count_eq" || name_ == "becc_cardinality") {
      confine(2, 0, size + 1);
    } else if (name_ == "becc_nvalue") {
      confine(0, 0, atoms(1).size() + 1);
    } else if (name_.starts_with("becc_bin_")) {
      confine(0, constant(3), atoms(2).size());
    }
  }

  std::span<const Argument> arguments_;
  std::string_view name_;
  bool is_enforced_ = true;
  std::vector<Relation>& relations_;
};

}  // namespace

std::vector<Relation> relations_of(const Program& program) {
  const auto has_unbounded = [&](const Argument& argument) {
    return std::ranges::any_of(argument.atoms(), [&](Atom atom) {
      return atom.is_variable && program.variables[atom.number()].is_unbounded;
    });
  };
  std::vector<Relation> relations;
  for (const Call& call : program.calls) {
    heed_stop();
    if (std::ranges::any_of(call.arguments, has_unbounded)) RelationReader(call, relations).read();
  }
  return relations;
}

}  // namespace becc::flatzinc
