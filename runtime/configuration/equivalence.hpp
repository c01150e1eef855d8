// Values that always go together: the atomic sets of a feature model.
#pragma once

#include <random>

#include "runtime/configuration/choice.hpp"

namespace becc::rt {

/// Each value of an enumerated variable has a signature of the solutions seen that have it. Values with one
/// signature are proved equivalent, or parted by a new solution.
class Equivalences {
 public:
  explicit Equivalences(const Model& model);

  void record(const Domains& solution);
  /// After solutions that show every valid value. Returns the classes of two or more values that are neither
  /// dead nor forced. May throw `Stopped`.
  std::vector<std::vector<Assumption>> classes(Portfolio& portfolio, const Decisions& assumptions);

 private:
  struct Candidate {
    Decision decision;
    uint64_t signature = 0;
    uint32_t leader;  // of its class so far
  };
  using Group = std::span<const uint32_t>;

  /// The runs of two or more leaders with one signature. They last until the next call.
  std::vector<Group> open_groups();
  void merge_by_propagation(Portfolio& portfolio, const Decisions& assumptions);
  /// Whether the first group's first two are equivalent. If not, it parts as many groups as one solution can.
  bool are_equivalent(Portfolio& portfolio, const Decisions& assumptions, const std::vector<Group>& groups);

  const Model& model_;
  std::vector<size_t> starts_;  // per node
  std::vector<Candidate> candidates_;
  std::vector<uint32_t> open_;
  uint64_t of_all_ = 0;  // the signature of a forced value
  std::mt19937_64 random_;
};

}  // namespace becc::rt
