#pragma once

#include <random>
#include <vector>

#include "runtime/domains.hpp"
#include "runtime/network.hpp"

namespace becc::rt {

/// Chooses the value to try: the one that the most tuples support, as it most likely leads to a solution, and
/// its refutation removes the most.
class ValueOrder {
 public:
  /// A seed other than 0 adds noise. `lexical` takes the smallest value instead.
  ValueOrder(const Network& network, const Domains& domains, bool lexical, uint64_t seed);

  [[nodiscard]] uint32_t choose(Node variable);
  /// Remembers the variables fixed by the events from `first` on, to try those values first.
  void save_phases(uint32_t first);
  /// While set, per variable and value, a value without its flag goes before all others.
  void prefer_unflagged(const std::vector<std::vector<bool>>* flags) { flags_ = flags; }
  void forget_phases() { phases_.assign(phases_.size(), kNone); }
  void on_restart() { ++restarts_; }

 private:
  std::vector<float> promise_of(Node variable);

  const Network& network_;
  const Domains& domains_;
  bool lexical_;
  float noise_;
  std::mt19937_64 random_;
  uint64_t restarts_ = 0;
  std::vector<uint32_t> phases_;
  const std::vector<std::vector<bool>>* flags_ = nullptr;
  std::vector<std::vector<float>> promise_;  // per variable and value; worked out at the first choice
};

}  // namespace becc::rt
