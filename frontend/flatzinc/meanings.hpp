// What each variable of the file stands for in the instance.
#pragma once

#include "frontend/flatzinc/syntax/program.hpp"
#include "frontend/instance/instance.hpp"

namespace becc::flatzinc {

/// Flattening gives a variable to each `bool2int`, each comparison with a constant and each `a * x + b`. This
/// takes them away again, so that lowering finds literals and views. The variables that are shown, searched
/// or in a table stay.
class Meanings {
 public:
  /// Declares the variables that stay, and removes the calls that only defined the others.
  Meanings(Program& program, std::span<const Atom> searched, Instance& instance);

  [[nodiscard]] Expr of(Atom atom) const {
    return atom.is_variable ? terms_[atom.number()] : constant(atom.value);
  }

 private:
  struct Affine {
    size_t source;
    Value scale = 1;
    Value offset = 0;

    /// The values of the source that give one of these.
    [[nodiscard]] ValueSet preimage(const ValueSet& values) const;
  };
  struct Role {
    size_t same_as;
    bool stays = false;
    std::optional<std::pair<size_t, ValueSet>> test = {};  // it is 1 if that variable has one of those values
    std::optional<Affine> affine = {};
  };

  size_t root_of(size_t variable);
  bool try_as_alias(const Call& call);
  [[nodiscard]] Affine affine_of(size_t root) const { return roles_[root].affine.value_or(Affine{root}); }
  bool try_as_affine(const Call& call);
  bool try_to_substitute(size_t variable, const Affine& value);
  bool try_as_test(const Call& call);
  void declare(Instance& instance);

  Program& program_;
  std::vector<Role> roles_;
  Terms terms_;
};

}  // namespace becc::flatzinc
