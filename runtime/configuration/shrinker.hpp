// Makes a t-wise sample smaller by weighted local search.
#pragma once

#include <unordered_map>

#include "runtime/configuration/product_set.hpp"

namespace becc::rt {

/// It removes a product, and then moves the interactions that only this one covered into the others. A move
/// is made if it covers as much weight as it uncovers. Otherwise the interaction gets heavier, as in the
/// breakout method (Morris, AAAI 1993).
class Shrinker {
 public:
  /// The set covers everything.
  explicit Shrinker(ProductSet& set)
      : set_(set), given_at_(set.products().size(), std::vector<uint64_t>(set.column_count())) {}

  /// Whether the set, with one product less, covers everything again within that many steps. May throw
  /// `Stopped`.
  bool shrink(uint64_t max_steps);

 private:
  using Weight = int64_t;

  void remove_a_product();
  void try_to_cover(Interaction target);
  void drift();
  /// Sets `excluded_`.
  void aim_at(std::span<const uint32_t> choices);
  /// Sets `leaving_`.
  void find_excluded(size_t product);
  /// By what propagation alone says of the move. It may be anything below `floor` if it is below that.
  Weight estimated_gain(size_t product, Weight floor);
  /// Returns its gain, and makes the move unless that is negative.
  Weight try_move(size_t product, std::span<const uint32_t> needed);
  /// Of the interactions that only this product covers, visits those with a choice in `leaving_`.
  template <class Visit>
  void for_each_lost(size_t product, const Visit& visit) const;
  [[nodiscard]] Weight weight_of(const Interaction& interaction) const;

  struct Uncovered {
    Interaction interaction;
    Weight weight;
  };

  ProductSet& set_;
  std::vector<Uncovered> uncovered_;
  std::unordered_map<uint64_t, Weight> weights_;  // those above 1
  std::vector<std::vector<uint64_t>> given_at_;   // per product and column: the step
  uint64_t step_ = params.cover_tabu_steps + 1;
  std::vector<uint32_t> excluded_;  // ascending
  std::vector<Word> is_excluded_;
  std::vector<uint32_t> leaving_;  // ascending
};

}  // namespace becc::rt
