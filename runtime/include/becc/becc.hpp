// The becc runtime: loads a .bcsp file and answers questions about it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace becc {

namespace rt {
struct Model;
}

class Error : public std::runtime_error {
 public:
  enum class Kind {
    kInput,  ///< the file cannot be read, or is not a valid .bcsp
    kUsage,  ///< the arguments make no sense for this problem
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

using Value = int64_t;

/// A loaded file. It is immutable and cheap to copy; any number of solvers and threads may share it.
/// Variables are numbered from 0 in the order of their declaration.
class Problem {
 public:
  /// Maps the file. Throws `Error`.
  static Problem load(const std::string& path);
  /// Copies the bytes. Throws `Error`.
  static Problem from_memory(std::span<const std::byte> bytes);

  [[nodiscard]] size_t variable_count() const;
  [[nodiscard]] std::string_view name(size_t variable) const;
  /// Whether it occurs in a constraint. Counts and enumerations range over those that do.
  [[nodiscard]] bool is_constrained(size_t variable) const;
  /// A number, or the symbol that it stands for.
  [[nodiscard]] std::string value_text(size_t variable, Value value) const;
  /// Lines of `name: value` about the file, for people.
  [[nodiscard]] std::string describe() const;

 private:
  friend class Solver;
  explicit Problem(std::shared_ptr<const rt::Model> model) : model_(std::move(model)) {}

  std::shared_ptr<const rt::Model> model_;
};

/// Each needs its own encoding; `kAuto` takes the one that fits the file.
enum class Propagation { kAuto, kAcBe, kAc3Bit, kHtac, kCompactTable, kStrBit };
enum class VarOrder { kAuto, kWeightedDegree, kActivity, kImpact, kDynamicDegree, kLexical };
enum class Restarts { kAuto, kGeometric, kLuby, kNever };
/// `kAuto` learns while the explanations are cheap and the clauses are used.
enum class Learning { kAuto, kOn, kOff };
enum class VectorLevel { kAuto, kPortable, kAvx2, kAvx512 };

struct SolverOptions {
  /// The paper's plain search: lexical values, restarts from 10 failures growing by 1.1, nothing else.
  bool paper = false;
  /// The same seed gives the same run.
  uint64_t seed = 0;
  Propagation propagation = Propagation::kAuto;
  VarOrder var_order = VarOrder::kAuto;
  Restarts restarts = Restarts::kAuto;
  Learning learning = Learning::kAuto;
  VectorLevel vector_level = VectorLevel::kAuto;
};

/// Totals over a solver's life.
struct Statistics {
  uint64_t nodes = 0;
  uint64_t fails = 0;
  uint64_t restarts = 0;
  uint64_t learned_clauses = 0;
};

struct Enumeration {
  uint64_t solutions = 0;
  /// Whether those are all the solutions.
  bool complete = false;
};

/// The state of one search. Use it from one thread at a time; only `interrupt` may come from another.
class Solver {
 public:
  /// Gets a value per variable, and returns whether to go on.
  using SolutionCallback = std::function<bool(std::span<const Value>)>;

  /// Throws `Error` if the options do not fit the file or the processor.
  explicit Solver(Problem problem, const SolverOptions& options = {});
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Visits each solution once. Without a callback it only counts them.
  Enumeration enumerate(const SolutionCallback& on_solution = {});

  /// Stops the running call, or else the next one. Safe in a signal handler.
  void interrupt() noexcept;
  [[nodiscard]] Statistics statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace becc
