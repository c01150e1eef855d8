// Projected enumeration: one solution for each assignment of some variables.
#pragma once

#include <vector>

#include "runtime/search/refutations.hpp"

namespace becc::rt {

class Projection {
 public:
  /// Throws `Error` for an unknown variable. One in no constraint has no node, and adds nothing.
  Projection(const Image& image, std::span<const size_t> variables);

  /// A bounds variable goes by its lower bound.
  [[nodiscard]] bool contains(Node variable) const { return contains_[variable]; }

  /// At a solution: replaces the branch from its first decision outside the projection by decisions that fix
  /// the projection as it is now. Refuting those then skips exactly the solutions that look the same (Gebser,
  /// Kaufmann and Schaub, CPAIOR 2009). A refutation outside the projection had no solution, so it can stay.
  void project_branch(Engine& engine, const Refutations& refutations) const;

 private:
  std::vector<Node> nodes_;
  std::vector<bool> contains_;
};

}  // namespace becc::rt
