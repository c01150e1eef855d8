// A problem as its file states it: variables and constraints.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/instance/directives.hpp"
#include "frontend/instance/extent.hpp"
#include "frontend/instance/objective.hpp"
#include "frontend/instance/product_line.hpp"
#include "frontend/instance/symbols.hpp"
#include "frontend/text/error.hpp"

namespace becc {

constexpr VarId kHole = UINT32_MAX;

struct Variable {
  std::string name;
  SharedValueSet domain;
  uint32_t line = 0;
  bool symbolic = false;
  bool constrained = false;  // occurs in a constraint or the objective, so counts range over it
  bool auxiliary = false;    // not declared, so never part of a solution
  bool determined = true;    // by the declared ones, in every solution
};

/// What an id stands for: an array's cells, last index fastest, or one variable and no dimensions.
struct Declaration {
  std::vector<size_t> dimensions;
  std::vector<VarId> cells;
};

/// A file, and a line in it.
struct SourcePlace {
  std::string file;
  uint32_t line = 0;
};

/// The meaning of a file, with groups, aliases and compact lists resolved.
struct Instance {
  std::vector<Variable> variables;
  std::map<std::string, Declaration, std::less<>> declarations;
  Symbols symbols;
  std::vector<Constraint> constraints;
  std::optional<SourceObjective> objective;
  /// Lines are numbered through all the files. Each has here the number of lines before it.
  std::vector<SourcePlace> files;
  bool is_product_line = false;     // it was read from variant tables, a feature model or DIMACS
  bool allows_empty_lists = false;  // a program stated it, and its loops may have found nothing
  ProductLine product_line;
  Directives directives;
  /// What the reader took as it stands, but may not be what was meant.
  std::vector<std::pair<uint32_t, std::string>> doubts;

  /// A variable that counts range over. Refuses a name that is taken.
  VarId declare(std::string name, SharedValueSet domain, uint32_t line);
  VarId declare_boolean(std::string name, uint32_t line);
  VarId add_auxiliary(ValueSet domain, uint32_t line);
  /// Gives the cost its variable, and a constraint that defines it.
  void set_objective(SourceObjective goal, uint32_t line);
  /// Over the declared domains.
  [[nodiscard]] Extent extent_of(const Expr& term) const;
  /// Some that include all of the term's, and for symbols only those. Refuses a term that could pass 64 bits.
  [[nodiscard]] ValueSet values_of(const Expr& term) const;
  [[nodiscard]] std::string value_text(VarId variable, Value value) const;

  /// Keeps only the first few.
  void doubt(uint32_t line, std::string text);
  /// The position in `files` of the one that holds the line.
  [[nodiscard]] size_t file_of(uint32_t line) const;
  [[nodiscard]] SourcePlace place_of(uint32_t line) const;
  /// `line 7`, or `ovens.csv:7` if there are several files.
  [[nodiscard]] std::string place_text(uint32_t line) const;
  /// Throws the error, with its line made that of a file.
  [[noreturn]] void blame(InputError error) const;
};

}  // namespace becc
