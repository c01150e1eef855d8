// All rows and cuts, of which the simplex has only those that have mattered lately.
#pragma once

#include <memory>
#include <unordered_set>

#include "runtime/relaxation/program/rows.hpp"
#include "runtime/simplex/dual_simplex.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

class RowPool {
 public:
  RowPool(DualSimplex& simplex, WorkMeter& meter) : simplex_(simplex), meter_(meter) {}

  /// Ignores one that it has already.
  void add(Row row, bool is_cut);
  /// Gives the simplex the rows that the point violates most, and returns whether there were any.
  bool activate_violated(Point point);
  /// After each solve, with the rows that its result rests on.
  void age(const SparseVector& certificate);
  /// Takes the rows that have long been of no use out of the simplex, and forgets the cuts that have long
  /// been out.
  void deactivate_old();

  void forget_cuts();

  /// In the order of the simplex.
  [[nodiscard]] std::span<const Row* const> active() const { return active_; }

 private:
  struct Entry {
    Row row;
    bool is_cut;
    bool is_active = false;
    uint32_t age = 0;         // solves since it was last of use, or searches for violated rows since it left
    bool has_served = false;  // since it last joined
    uint32_t rest = 0;        // searches that it sits out: more after each stay that was of no use
  };

  void activate(Entry& entry);
  [[nodiscard]] double room_for_cuts() const;
  [[nodiscard]] bool is_nearly_parallel(const Row& row, std::span<const Row* const> others) const;

  DualSimplex& simplex_;
  WorkMeter& meter_;
  std::vector<std::unique_ptr<Entry>> entries_;
  std::vector<Entry*> active_entries_;
  std::vector<const Row*> active_;
  std::unordered_set<uint64_t> hashes_;
};

}  // namespace becc::rt
