// Checks explanations against the definitions of their constraints.
#pragma once

#include <random>

#include "runtime/checks/checks.hpp"
#include "runtime/search/engine.hpp"

namespace becc::rt {

class ExplanationChecker {
 public:
  /// That the causes rule out the conclusion, which is values of the event's node.
  struct Claim {
    uint32_t event;
    std::vector<ValueBits> causes;
    std::vector<ValueBits> conclusion;
  };

  ExplanationChecker(const Engine& engine, CheckCounts& counts);

  /// Throws `CheckFailure` unless all its claims hold.
  void check_event(uint32_t event);

  /// Explains the whole change, and the least parts of it that conflict analysis may ask about. None for a
  /// decision, or at the root.
  std::vector<Claim> claims_of(uint32_t index);
  /// Null if it finds none.
  const char* fault_of(const Claim& claim);

 private:
  Claim claim_for(const Removal& removal);
  [[nodiscard]] bool was_true(const ValueBits& cause, uint32_t event) const;
  [[nodiscard]] bool follows_from_edge(const Claim& claim) const;
  [[nodiscard]] bool follows_from_clause(const Claim& claim) const;
  bool follows_from_primitive(const Claim& claim);

  const Engine& engine_;
  const Domains& domains_;
  CheckCounts& counts_;
  Explainer explainer_;
  std::mt19937_64 random_;
};

}  // namespace becc::rt
