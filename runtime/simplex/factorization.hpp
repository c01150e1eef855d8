// The inverse of a simplex basis: a sparse LU factorization, and its updates in product form.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace becc::rt {

/// Of a sparse vector.
struct Nonzero {
  uint32_t index;
  double value;
};
using SparseVector = std::vector<Nonzero>;

/// Each basic column takes the position of the row that it pivots on, so the solves need no permutation.
class Factorization {
 public:
  static constexpr uint32_t kDependent = UINT32_MAX;

  /// The basis has those columns, and a unit column in each row that `is_unit` marks. Returns the position of
  /// each of the former, or `kDependent`. The rows that are left over get unit columns too.
  std::vector<uint32_t> factorize(std::span<const SparseVector* const> columns,
                                  const std::vector<bool>& is_unit);
  /// Replaces the column in that position by one whose `solve` gave those nonzeros.
  void update(uint32_t position, const SparseVector& solved);

  /// Multiplies by the inverse: FTRAN.
  void solve(std::span<double> vector) const;
  /// Multiplies by its transpose: BTRAN.
  void solve_transposed(std::span<double> vector) const;

  [[nodiscard]] size_t update_count() const { return updates_.pivots.size(); }
  /// Whether the solves have spent more on the updates than a new factorization would take.
  [[nodiscard]] bool is_worn() const { return update_steps_ > factorizing_steps_; }
  /// The steps since the last call.
  uint64_t take_steps();

 private:
  /// Matrices that each differ from the identity in one column.
  struct Etas {
    struct Pivot {
      uint32_t index;
      uint32_t first;  // among the entries
      uint32_t end;
      double inverse;
    };

    void clear();
    /// Takes the entries that were appended since the last. Leaves out an identity.
    void close(uint32_t index, double value);
    /// These two return their steps.
    uint32_t scatter(const Pivot& pivot, std::span<double> vector) const;
    uint32_t gather(const Pivot& pivot, std::span<double> vector) const;

    std::vector<Pivot> pivots;
    SparseVector entries;
  };

  void load(std::span<const SparseVector* const> columns, const std::vector<bool>& is_unit);
  [[nodiscard]] std::pair<uint32_t, uint32_t> choose_pivot();
  [[nodiscard]] uint32_t sparsest_stable_row(uint32_t column) const;
  [[nodiscard]] double value_at(uint32_t row, uint32_t column) const;
  void eliminate(uint32_t row, uint32_t column);
  void subtract_row(uint32_t target, uint32_t source, uint32_t column, double pivot);
  void leave_column(uint32_t column);
  void store_upper();

  Etas lower_;
  Etas upper_by_column_;
  Etas upper_by_row_;
  Etas updates_;
  mutable uint64_t steps_ = 0;
  mutable uint64_t update_steps_ = 0;
  uint64_t factorizing_steps_ = 0;

  // The matrix during elimination. A row that has had its pivot is a row of U.
  std::vector<SparseVector> rows_;
  std::vector<std::vector<uint32_t>> rows_of_column_;  // also some that have had their pivot
  std::vector<uint32_t> counts_;                       // per column, of the others
  std::vector<bool> is_row_done_;
  std::vector<uint32_t> positions_;  // per column
  std::vector<uint32_t> open_columns_;
  uint32_t last_count_ = 0;  // of the last pivot's column that was no singleton
  std::vector<uint32_t> singleton_rows_;
  std::vector<uint32_t> singleton_columns_;
  SparseVector diagonal_;         // rows, in the order of their pivots
  std::vector<uint32_t> places_;  // per column, in the row that is being changed
  std::vector<SparseVector> transposed_;
};

}  // namespace becc::rt
