// A FlatZinc file as it is written, with its names resolved.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/instance/value_set.hpp"

namespace becc::flatzinc {

/// A constant, or the number of a declared variable. Booleans are 0 and 1.
struct Atom {
  Value value = 0;
  bool is_variable = false;

  [[nodiscard]] size_t number() const { return static_cast<size_t>(value); }
  bool operator==(const Atom&) const = default;
};

/// An array of atoms or of sets, or one set.
struct Collection {
  std::vector<Atom> atoms;
  std::vector<ValueSet> sets;
  bool is_array = true;
};

struct Argument {
  Atom atom;  // unless there is a collection
  std::shared_ptr<const Collection> collection = {};

  /// Those of an array, or the one.
  [[nodiscard]] std::span<const Atom> atoms() const {
    return collection ? std::span(collection->atoms) : std::span(&atom, 1);
  }
};

struct Annotation {
  std::string_view name;  // empty for a list or a value
  std::vector<Annotation> parts = {};
  std::optional<Argument> value = {};
  std::optional<Interval> range = {};
  std::optional<double> real = {};
};

struct DeclaredVariable {
  std::string_view name;
  ValueSet domain;
  uint32_t line;
  bool is_unbounded;  // its domain is then empty until a `Confinement` gives it one
  bool is_boolean;
  bool is_introduced;
};

struct Call {
  std::string_view predicate;
  std::vector<Argument> arguments;
  uint32_t line;
};

struct Output {
  std::string_view name;
  bool is_boolean;
  std::vector<Interval> index_sets;
  std::vector<Atom> cells;
};

struct Program {
  std::vector<DeclaredVariable> variables;
  std::vector<Call> calls;
  std::vector<Output> outputs;
  std::optional<Atom> objective;
  bool maximizes = false;
  std::vector<Annotation> solve_annotations;
  uint32_t solve_line = 0;
  /// Of the first. Such a variable is neither shown nor constrained, and is left out.
  std::optional<uint32_t> float_variable_line;
  /// The annotations that have no effect, each with its first line.
  std::map<std::string_view, uint32_t> ignored;

  /// Passes over those that only keep MiniZinc's books.
  void ignore(std::string_view annotation, uint32_t line);
};

/// The program points into the text.
Program parse(std::string_view text);

}  // namespace becc::flatzinc
