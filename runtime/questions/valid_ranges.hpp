// The valid values of variables that are too wide to try one by one.
#pragma once

#include <map>
#include <set>

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// Collects the values that the bounds variables have in solutions, and searches the gaps between them.
class ValidRanges {
 public:
  /// Every search is under those assumptions.
  ValidRanges(const Model& model, Portfolio& portfolio, const Translated& assumed);

  /// The leader holds a solution.
  void record();
  /// Settles one variable, after at least one solution. False if a limit came first.
  bool complete(Node bound, ValueRange possible);

  [[nodiscard]] std::vector<ValueRange> ranges_of(Node bound) const;
  [[nodiscard]] bool is_exact(Node bound) const { return variables_.at(bound).exact; }

 private:
  struct Variable {
    std::map<Value, Value> valid;  // separated ranges, by their low end
    /// With all else fixed, its values form one range, but for the holes: a solution shows many at once.
    bool convex = true;
    bool exact = true;
    std::set<std::pair<Value, Value>> holes;  // in its domain, or excluded

    void add(ValueRange range);
  };

  Status query(Node bound, ValueRange range);
  void slide(Node bound);
  bool find_ends(Node bound, ValueRange possible);

  const Model& model_;
  Portfolio& portfolio_;
  const Translated& assumed_;
  std::map<Node, Variable> variables_;
};

}  // namespace becc::rt
