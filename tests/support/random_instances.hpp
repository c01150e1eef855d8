// Seeded instances of tables.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>
#include "becc/becc.hpp"

namespace becc::test {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint64_t bits() { return engine_(); }
  uint32_t below(size_t bound) { return static_cast<uint32_t>(engine_() % bound); }
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<size_t>(high - low) + 1));
  }
  bool percent(int chance) { return between(1, 100) <= chance; }
  /// `count` different numbers below `bound`, in random order.
  std::vector<int> sample(int bound, int count);

 private:
  std::mt19937_64 engine_;
};

/// A few small variables, with every oddity of tables: stars, conflicts, repeats, unary tables, stray values.
std::string odd_instance(uint64_t seed);

/// Plain tables that overlap heavily, so that factors are shared and linked.
std::string overlapping_instance(uint64_t seed);

/// Tables of hundreds or thousands of rows: factors of several blocks.
std::string large_table_instance(uint64_t seed);

/// Domains of more than one word and thin relations: wide variables and sparse matrices.
std::string wide_domain_instance(uint64_t seed);

/// Many small constraints near the threshold, so that search fails, restarts and learns.
std::string hard_instance(uint64_t seed);

struct TableShape {
  int arity;
  int variables;
  int values;
  int tables;
  double density;  // rows drawn per possible tuple
};

/// Tables that are all of one shape.
std::string uniform_instance(uint64_t seed, const TableShape& shape);

/// One more pigeon than `holes`, unless `fits`.
std::string pigeons(int holes, bool fits = false);

/// Random 3-SAT past the threshold, which no known method refutes within hours. Unlike pigeonholes, it will
/// stay hard whatever presolve learns to see.
std::string endless_instance();

/// Each of the random kinds in turn.
std::string any_instance(uint64_t seed);

/// A cost for each pair of variables, some pairs forbidden, and a cost for the first variable alone.
std::string random_cost_network(Random& random, size_t variables, int values, Sense sense);

}  // namespace becc::test
