// How variables, values and expressions are spelt in XCSP3.
#pragma once

#include <set>
#include <string>

#include "frontend/instance/instance.hpp"

namespace becc::xcsp3 {

/// For an attribute or for content.
std::string escaped(std::string_view text);

/// A name or a symbol that XCSP3 cannot hold gets another, and its variable a note of the original. All
/// the texts are escaped.
class Spelling {
 public:
  explicit Spelling(Instance& instance);

  /// The term itself, or else a new variable that equals it, since other solvers take few expressions.
  Expr as_variable(const Expr& term, bool symbolic);
  /// The equations of those new variables.
  [[nodiscard]] const Terms& definitions() const { return definitions_; }
  /// The content of `<variables>`.
  [[nodiscard]] std::string declarations() const;

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] bool is_symbolic(const Expr& term) const;
  [[nodiscard]] bool is_symbolic(const Terms& terms) const;
  /// Whether a term with it has been spelt.
  [[nodiscard]] bool is_mentioned(VarId variable) const { return mentioned_.contains(variable); }
  [[nodiscard]] const std::string& id_of(VarId variable) const { return ids_[variable]; }
  [[nodiscard]] std::string value(Value value, bool symbolic) const;
  [[nodiscard]] std::string values(const ValueSet& set, bool symbolic) const;
  /// As the right side of a `<condition>`.
  [[nodiscard]] std::string set(const Expr& set, bool symbolic) const;
  /// `symbolic` says that it stands beside symbols, so that its constants are their codes.
  [[nodiscard]] std::string term(const Expr& term, bool symbolic = false) const;

 private:
  std::string unused(const std::string& wanted);
  void name_variables();
  void name_symbols();
  [[nodiscard]] std::string members(const Expr& set, bool symbolic) const;
  [[nodiscard]] std::string declaration(const std::string& id, const std::string& name, VarId first,
                                        const std::vector<size_t>& dimensions) const;

  Instance& instance_;
  std::set<std::string> taken_;
  std::vector<std::string> ids_;
  std::vector<std::string> symbols_;
  std::map<VarId, std::string> arrays_;  // the name, by the first cell
  std::map<std::string, VarId> by_text_;
  Terms definitions_;
  mutable std::set<VarId> mentioned_;
};

}  // namespace becc::xcsp3
