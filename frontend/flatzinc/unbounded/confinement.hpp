// The ranges that the variables without bounds are searched in, and what a search in them proves.
#pragma once

#include "frontend/flatzinc/unbounded/relations.hpp"

namespace becc::flatzinc {

/// A solution within the ranges is always a solution. That there is no other is a proof only if the ranges
/// hold all that the constraints allow, or are so wide that any solution has a counterpart in them. So a
/// solver searches, asks `proves`, and otherwise widens the ranges and searches again.
///
/// A solution is given as a value for each variable without bounds, in the order of their declaration.
class Confinement {
 public:
  /// The first ranges have at most 32 bits, unless the constraints ask for more.
  explicit Confinement(const Program& program);

  /// Gives those variables their current ranges.
  void apply_to(Program& program) const;
  /// The first variable whose range lacks values that the constraints may allow, and its magnitude.
  [[nodiscard]] std::optional<std::pair<size_t, Value>> first_cut() const;

  /// The places, in a solution, of the variables that nothing bounds from below.
  [[nodiscard]] std::vector<size_t> bottomless() const;

  /// From now on the question is whether there is a solution that beats this cost.
  void ask_for_better_than(Value cost) { better_than_ = cost; }
  /// From now on it is whether there is one that shows other values than those noted.
  void note_shown(std::span<const Value> solution);

  /// Whether a "no" within the ranges answers the question.
  [[nodiscard]] bool proves() const;
  /// Towards that. False if 64 bits allow no more.
  bool widen();
  /// For a file that may be asked anything: at least 32 bits, and more where a proof could need them.
  void widen_for_any_question();

  /// Whether the objective could improve without end, for all that the bounds show.
  [[nodiscard]] bool may_be_unbounded() const;
  /// Whether this solution proves that it does.
  [[nodiscard]] bool is_unbounded(std::span<const Value> solution) const;

 private:
  /// Per variable: the magnitude that a proof needs, and whether that is a radius.
  struct Need {
    Int128 magnitude;
    bool is_radius;
  };

  /// Empty if the constraints alone answer the question.
  [[nodiscard]] std::vector<Need> needs() const;
  bool widen_up_to(Int128 max_radius);

  std::vector<size_t> unbounded_;
  std::vector<Relation> relations_;
  std::optional<Atom> objective_;
  bool maximizes_;
  bool is_refuted_ = false;
  // Per variable.
  std::vector<Extent> derived_;
  std::vector<bool> is_shown_;
  std::vector<Int128> widest_;
  std::vector<Int128> magnitudes_;  // of the current ranges

  std::optional<Value> better_than_;
  Int128 largest_shown_ = 0;  // among the variables with an infinite side
};

}  // namespace becc::flatzinc
