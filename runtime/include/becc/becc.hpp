// The becc runtime: loads a .bcsp file and answers questions about it. It never prints or exits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace becc {

namespace rt {
struct CountTable;
struct Model;
struct Session;
}  // namespace rt

class Error : public std::runtime_error {
 public:
  enum class Kind {
    kInput,    ///< the file cannot be read, or is not a valid .bcsp
    kUsage,    ///< the arguments make no sense for this problem
    kStopped,  ///< the compiler was told to stop
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// An integer, or the code of a symbol.
using Value = int64_t;

struct ValueRange {
  Value low;
  Value high;  ///< included
};

struct Assumption {
  size_t variable = 0;
  Value value = 0;
  bool equal = true;  ///< false excludes the value

  bool operator==(const Assumption&) const = default;
};

/// Keeps a variable from `low` to `high`, both included.
struct Restriction {
  size_t variable = 0;
  Value low = 0;
  Value high = 0;
};

struct Subproblem {
  std::vector<Assumption> assumptions;
  std::vector<Restriction> restrictions;
};

enum class Sense { kMinimize, kMaximize };

/// Its cells are the variables named like `name[1][2]`. A cell without a domain is no variable.
struct Array {
  std::string name;
  std::vector<size_t> dimensions;
};

/// What a solution pays if the variable has that value.
struct Price {
  size_t variable = 0;
  Value value = 0;
  Value amount = 0;
};

/// What one line of a source says. A table of allowed rows goes by its header.
struct SourceRule {
  std::string file;
  uint32_t line = 0;
};

struct DecimalPrices {
  std::vector<Price> prices;
  /// Each amount counts in units of 10 to the power of minus this.
  unsigned places = 0;
};

/// A loaded file. It is immutable and cheap to copy; any number of solvers and threads may share it.
/// Variables are numbered from 0 in the order of their declaration. An unknown number, name or value throws
/// `Error`.
class Problem {
 public:
  /// Maps the file.
  static Problem load(const std::string& path);
  /// Copies the bytes.
  static Problem from_memory(std::span<const std::byte> bytes);

  [[nodiscard]] size_t variable_count() const;
  [[nodiscard]] size_t variable(std::string_view name) const;
  [[nodiscard]] std::string_view name(size_t variable) const;
  /// Whether it occurs in a constraint or the objective. Counts and enumerations range over those that do.
  [[nodiscard]] bool is_constrained(size_t variable) const;
  /// Whether its values are the codes of symbols, and not numbers.
  [[nodiscard]] bool is_symbolic(size_t variable) const;
  [[nodiscard]] std::vector<ValueRange> declared_domain(size_t variable) const;
  /// By name. A file without the optional section of arrays has none.
  [[nodiscard]] std::vector<Array> arrays() const;

  /// A declared value, from its number or symbol.
  [[nodiscard]] Value value(size_t variable, std::string_view text) const;
  [[nodiscard]] std::string value_text(size_t variable, Value value) const;
  /// From `NAME=VALUE` or `NAME!=VALUE`.
  [[nodiscard]] Assumption assumption(std::string_view text) const;
  [[nodiscard]] std::string assumption_text(const Assumption& assumption) const;

  /// Of the model's objective, if it has one.
  [[nodiscard]] std::optional<Sense> sense() const;

  /// Whether the file holds a decision graph (`becc --precount`), which makes counts and valid domains
  /// sweeps.
  [[nodiscard]] bool has_graph() const;
  /// Whether it holds the rules of its source, which `Solver::rules_against` needs.
  [[nodiscard]] bool has_rules() const;

  /// The rule as its source has it; empty if the file does not hold that.
  [[nodiscard]] std::string rule_text(const SourceRule& rule) const;

  /// The variables that the source projects on, as with DIMACS's `c ind`. If it does, counts, enumerations
  /// and samples range over those.
  [[nodiscard]] std::optional<std::vector<size_t>> projection() const;
  /// All but the abstract features, and the variables that rules define.
  [[nodiscard]] std::vector<size_t> concrete_variables() const;
  /// The names of the source's numeric attributes, or of the columns of its sheet of prices.
  [[nodiscard]] std::vector<std::string> price_lists() const;
  [[nodiscard]] DecimalPrices prices(std::string_view list) const;
  /// If the variable's symbols are all decimal numbers: each as its own price, for `Solver::cheapest`.
  [[nodiscard]] std::optional<DecimalPrices> numbers(size_t variable) const;

  /// The file's checksum, which tells it from others.
  [[nodiscard]] uint64_t checksum() const;
  /// The whole file, for as long as the problem or a copy of it lives.
  [[nodiscard]] std::span<const std::byte> bytes() const;
  /// Lines of `name: value` about the file, for people.
  [[nodiscard]] std::string describe() const;

 private:
  friend class Solver;
  explicit Problem(std::shared_ptr<const rt::Model> model) : model_(std::move(model)) {}

  std::shared_ptr<const rt::Model> model_;
};

/// Each needs its own encoding; `kAuto` takes the one that fits the file.
enum class Propagation {
  kAuto,
  kAcBe,
  kAc3Bit,
  kHtac,
  kCompactTable,
  kStrBit,
  kStr2,
  kPwCt,
  kHac,
  kPwAc,
  kCompactDiagram
};
enum class VarOrder { kAuto, kWeightedDegree, kActivity, kImpact, kDynamicDegree, kLexical };
enum class Restarts { kAuto, kGeometric, kLuby, kNever };
/// `kAuto` learns, except on tables alone or while enumerating, where it pauses if that does not pay.
enum class Learning { kAuto, kOn, kOff };
enum class VectorLevel { kAuto, kPortable, kAvx2, kAvx512 };

/// Some variables, and the order in which to decide them and their values.
struct SearchPhase {
  // clang-format off
  enum class Variables {
    kInOrder, kFewestValues, kMostValues, kSmallestValue, kLargestValue, kMostConstraints,
    kFewestValuesThenMostConstraints, kLargestRegret, kMostFailures,
  };
  /// A half ends at the mean of the bounds. `kFirstRun` takes the values up to the first gap, or else the
  /// lower half. The `kNot` choices first exclude that value.
  enum class Values {
    kLeast, kGreatest, kLowerHalf, kUpperHalf, kMedian, kMiddle, kRandom,
    kRandomHalf, kFirstRun, kNotLeast, kNotGreatest, kNotMedian, kNotRandom,
  };
  // clang-format on

  std::vector<size_t> variables;
  Variables variable_choice = Variables::kInOrder;
  Values value_choice = Values::kLeast;
  /// None, or a value per variable. The phase then only tries those.
  std::vector<Value> start = {};
};

/// The failures that run n may have, from 1: `scale` times 1, n, `base` to the power n - 1, or Luby's term n.
struct RestartPlan {
  enum class Growth { kNoRestarts, kConstant, kLinear, kGeometric, kLuby };

  Growth growth = Growth::kNoRestarts;
  uint64_t scale = 1;
  double base = 1;
};

/// For large neighbourhood search: each of the variables keeps its value with that chance.
struct RandomNeighbourhood {
  std::vector<size_t> variables;
  double percent_kept = 0;
};

/// The phases go in order, and then search decides the remaining variables.
struct SearchPlan {
  std::vector<SearchPhase> phases;
  /// Otherwise the plan goes first, and then takes turns with the solver's own orders.
  bool is_strict = true;
  /// In place of `SolverOptions::restarts`.
  std::optional<RestartPlan> restarts = {};
  /// They join those of `Strategies::neighbourhoods`, and in a strict plan replace them.
  std::vector<RandomNeighbourhood> neighbourhoods = {};
};

/// Only solutions whose prices add up to at most that count.
struct Budget {
  std::vector<Price> prices;
  Value most = 0;
};

struct SolverOptions {
  /// The paper's plain search: lexical values, restarts from 10 failures growing by 1.1, nothing else.
  bool paper = false;
  /// With one thread, the same seed gives the same run.
  uint64_t seed = 0;
  Propagation propagation = Propagation::kAuto;
  VarOrder var_order = VarOrder::kAuto;
  Restarts restarts = Restarts::kAuto;
  Learning learning = Learning::kAuto;
  VectorLevel vector_level = VectorLevel::kAuto;
  /// For `solve`, `enumerate` and `optimize`.
  unsigned threads = 1;
  /// In bytes, for the cache of a count and for a decision graph.
  uint64_t count_memory = uint64_t{4} << 30;
  std::shared_ptr<const SearchPlan> plan = {};
  /// It holds for every question, as if it were part of the problem, but is no rule.
  std::optional<Budget> budget = {};
};

/// For each call of a solver; 0 is no limit. Threads share the nodes and failures equally.
struct Limits {
  double seconds = 0;
  uint64_t nodes = 0;
  uint64_t fails = 0;
};

/// Totals over a solver's life.
struct Statistics {
  uint64_t nodes = 0;
  uint64_t fails = 0;
  uint64_t restarts = 0;
  uint64_t learned_clauses = 0;
};

/// `kUnknown`: a limit or an interruption came first.
enum class Status { kUnknown, kSatisfiable, kUnsatisfiable };

struct Answer {
  Status status = Status::kUnknown;
  /// If satisfiable, a value per variable. One in no constraint has the lowest that the assumptions allow.
  std::vector<Value> values;
};

struct Enumeration {
  uint64_t solutions = 0;
  /// Whether those are all the solutions.
  bool complete = false;
};

/// A whole number of any size.
struct Natural {
  /// In base 2^64, the least significant first. 0 has none.
  std::vector<uint64_t> words;

  /// In decimal.
  [[nodiscard]] std::string text() const;
  bool operator==(const Natural&) const = default;
};

struct CountAnswer {
  /// Only a lower bound, unless complete.
  Natural solutions;
  bool complete = false;
};

struct CountedRange {
  Value low = 0;
  Value high = 0;  ///< included
  Natural each;    ///< the solutions with any one of these values
};

class ValueCounts {
 public:
  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] const Natural& total() const { return total_; }
  /// If satisfiable: ascending ranges that make up its declared domain. None for a variable in no constraint.
  [[nodiscard]] std::vector<CountedRange> of(size_t variable) const;

 private:
  friend class Solver;

  Status status_ = Status::kUnknown;
  Natural total_;
  std::shared_ptr<const rt::Model> model_;
  std::shared_ptr<const rt::CountTable> table_;
};

struct RulesAnswer {
  Status status = Status::kUnknown;
  /// If unsatisfiable: rules that refuse the assumptions together, though all but any one of them do not.
  std::vector<SourceRule> rules;
};

/// The most values of one variable that an answer lists one by one.
constexpr Value kMostListedValues = 10'000'000;

struct DomainsAnswer {
  Status status = Status::kUnknown;
  /// Per variable, ascending. Empty for a variable in no constraint.
  std::vector<std::vector<Value>> values;
};

struct RangesAnswer {
  Status status = Status::kUnknown;
  /// Per variable, ascending and separated. Empty for a variable in no constraint.
  std::vector<std::vector<ValueRange>> ranges;
  /// Per variable. False only if its valid values span more than `kMostListedValues`, and were too scattered
  /// to find. It then has one range, of which only the two ends are known to be valid.
  std::vector<bool> exact;
};

struct ConflictAnswer {
  Status status = Status::kUnknown;
  /// If unsatisfiable: assumptions that cannot hold together, though all but any one of them can. None if the
  /// problem itself has no solution.
  std::vector<Assumption> assumptions;
};

struct Optimum {
  /// `kUnsatisfiable` if no solution beats `Optimization::better_than`, or there is none at all.
  Status status = Status::kUnknown;
  /// If satisfiable: the best solution found, and its cost.
  std::vector<Value> values = {};
  Value cost = 0;
  /// No solution is better than this.
  std::optional<Value> bound = {};

  [[nodiscard]] bool is_proved() const { return status == Status::kSatisfiable && bound == cost; }
};

struct Ranking {
  /// `kUnknown` if a limit came first.
  Status status = Status::kUnknown;
  /// By ascending cost. No other solution is cheaper than any of them.
  std::vector<Optimum> best = {};
};

/// What a t-wise sample must have.
struct Covering {
  /// Every combination of that many values that some solution has: 1, 2 or 3.
  unsigned strength = 2;
  /// By default the problem's projection, or else those that occur in a constraint.
  std::optional<std::vector<size_t>> variables = {};
  /// Otherwise it ends once a smaller sample is hard to find. With this, set a limit or interrupt it.
  bool shrinks_until_stopped = false;
};

struct CoveringSample {
  /// `kUnknown` if a limit came before everything was covered.
  Status status = Status::kUnknown;
  /// A value per variable each.
  std::vector<std::vector<Value>> products = {};
};

/// Of a variable that is 0 or 1, `dead` and `forced` speak only of the value 1.
struct HealthReport {
  /// The rest is filled in only if satisfiable.
  Status status = Status::kUnknown;
  /// Runs of values that no solution has.
  std::vector<Restriction> dead = {};
  std::vector<Assumption> forced = {};
  /// Features that look optional, but come with their parent.
  std::vector<size_t> falsely_optional = {};
  /// Sets of values of which a solution has all or none. Variables that are kept as ranges are in none.
  std::vector<std::vector<Assumption>> together = {};
  /// Whether the file holds what the next two need: its rules, if it is a product line of moderate size.
  bool has_checked_rules = false;
  /// Allowed rows that are in no solution, or that repeat an earlier one.
  std::vector<SourceRule> redundant_rows = {};
  /// Each follows from all the others, so any one of them can go.
  std::vector<SourceRule> redundant_rules = {};
};

struct Objective {
  size_t variable = 0;
  Sense sense = Sense::kMinimize;
};

/// What takes turns with branch and bound. Switching one off changes only the time.
struct Strategies {
  bool guidance = true;         ///< solution guidance: the best solution's values go first
  bool favoured_values = true;  ///< then those that make the objective better
  bool probing = true;          ///< objective probing: bounds are tried in growing steps, from both sides
  bool neighbourhoods = true;   ///< large neighbourhood search (LNS)
  bool cores = true;            ///< core-guided search, if the cost is a sum
  bool jumps = true;            ///< feasibility jump and dispatching, for a first solution
  bool relaxation =
      true;  ///< branch and cut on the linear relaxation, unless the file was compiled without it
};

/// One line of an optimisation's log.
struct Improvement {
  bool is_solution = false;  ///< or else a tighter bound
  std::optional<Value> cost = {};
  std::optional<Value> bound = {};
  const char* worker = "";  ///< who found it, such as "LNS"; the names may change
  unsigned thread = 0;
};

struct Optimization {
  /// In place of the model's own, which need not exist.
  std::optional<Objective> objective = {};
  /// Only solutions that beat this cost count.
  std::optional<Value> better_than = {};
  /// None, or a value per variable for search to start from. They need not be a solution.
  std::vector<Value> start = {};
  /// Gets each better solution, and returns whether to go on. With threads, the two callbacks run on any of
  /// them, one call at a time.
  std::function<bool(const Optimum&)> on_solution = {};
  /// Gets each tighter bound.
  std::function<void(Value)> on_bound = {};
  Strategies strategies = {};
  /// It stops once the cost and the bound differ by no more than this, or by that share of the larger of
  /// their magnitudes.
  Value absolute_gap = 0;
  double relative_gap = 0;
  /// Gets each better solution and bound, with its finder. It runs as the other callbacks do.
  std::function<void(const Improvement&)> on_improvement = {};

  /// Whether that is proved, or within one of the gaps.
  [[nodiscard]] bool is_met_by(const Optimum& optimum) const {
    if (optimum.status != Status::kSatisfiable || !optimum.bound) return false;
    const Value low = optimum.cost < *optimum.bound ? optimum.cost : *optimum.bound;
    const Value high = optimum.cost < *optimum.bound ? *optimum.bound : optimum.cost;
    const uint64_t gap = static_cast<uint64_t>(high) - static_cast<uint64_t>(low);
    const auto magnitude = static_cast<double>(high) > -static_cast<double>(low) ? static_cast<double>(high)
                                                                                 : -static_cast<double>(low);
    return gap <= static_cast<uint64_t>(absolute_gap) || static_cast<double>(gap) <= relative_gap * magnitude;
  }
};

/// Answers questions under a set of assumptions, and keeps what it learns from one to the next. Use it from
/// one thread at a time; only `interrupt` may come from another, or from a callback.
class Solver {
 public:
  /// Gets a value per variable, and returns whether to go on.
  using SolutionCallback = std::function<bool(std::span<const Value>)>;

  /// Throws `Error` if the options do not fit the file or the processor.
  explicit Solver(Problem problem, const SolverOptions& options = {});
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Throws `Error` for a value that was not declared. Assuming twice is assuming once.
  void assume(const Assumption& assumption);
  /// In any order. Returns whether it was assumed.
  bool retract(const Assumption& assumption);
  /// Holds until `retract_all`. A conflict takes it as part of the problem.
  void restrict_to(const Restriction& restriction);
  void retract_all();
  [[nodiscard]] const std::vector<Assumption>& assumptions() const;

  /// Without search: values that include all the valid ones. The status is `kUnsatisfiable` or `kUnknown`.
  DomainsAnswer propagate();
  /// Any solution. Only `optimize` heeds the objective.
  Answer solve();
  /// After a limit or an interruption, the best so far. It keeps nothing of what it learns.
  Optimum optimize(const Optimization& request = {});
  /// Visits each solution once; without a callback it only counts. With threads, the callback runs on any of
  /// them, one call at a time.
  Enumeration enumerate(const SolutionCallback& on_solution = {});
  /// The same, but of the solutions that agree on those variables it visits only one (projection).
  Enumeration enumerate_over(std::span<const size_t> variables, const SolutionCallback& on_solution = {});
  /// The number of solutions, without visiting each. A variable in no constraint does not multiply it.
  CountAnswer count();
  /// The number of assignments of those variables that some solution has. One in no constraint multiplies it.
  CountAnswer count_over(std::span<const size_t> variables);
  /// This and the next two need a decision graph. If the file has none, they trace one under the assumptions,
  /// and keep it while those hold. The first two throw `Error` if it would pass `count_memory`.
  ValueCounts value_counts();
  /// Draws solutions, each as likely as any other and independently, until the callback returns false. The
  /// seed fixes them, given the same file and, if that has no graph, the same earlier questions.
  Status sample(uint64_t seed, const SolutionCallback& on_sample);
  /// A value without a price costs 0, and several prices add up. Where the graph is too large, it searches as
  /// `optimize` does.
  Optimum cheapest(std::span<const Price> prices);
  /// The `count` cheapest, or all if there are fewer.
  Ranking ranking(std::span<const Price> prices, size_t count);
  /// As `sample`, but each assignment that `count_over` counts is as likely as any other.
  Status sample_over(std::span<const size_t> variables, uint64_t seed, const SolutionCallback& on_sample);
  /// A t-wise sample. It needs no count, and the options' seed varies it.
  CoveringSample cover(const Covering& request = {});
  HealthReport health();
  /// If satisfiable: exactly the values that belong to some solution.
  /// This and `propagate` throw `Error` if a variable has more than `kMostListedValues`.
  DomainsAnswer valid_domains();
  /// The same for variables of any width.
  RangesAnswer valid_ranges();
  ConflictAnswer conflict();
  /// If unsatisfiable: as few assumptions as possible without which there is a solution. None if that would
  /// not help.
  ConflictAnswer correction();
  /// Why those assumptions, such as a conflict's, are impossible under the restrictions. Throws `Error`
  /// unless the problem `has_rules`.
  RulesAnswer rules_against(std::span<const Assumption> assumptions);
  /// At most `parts` sets of assumptions, each including the current ones, such that every solution meets
  /// exactly one. A limit or an interruption only makes them fewer.
  std::vector<std::vector<Assumption>> split(size_t parts);
  /// The same, but it can also halve the wide variables that `split` must leave whole.
  std::vector<Subproblem> subproblems(size_t parts);

  void set_limits(const Limits& limits);
  /// Stops the running search, or else the next one. Safe in a signal handler.
  void interrupt() noexcept;
  /// Withdraws an interruption that came too late for the search that it was meant for.
  void cancel_interrupt() noexcept;
  [[nodiscard]] Statistics statistics() const;
  /// More figures, by name: `backjumps`, `imported_clauses`, `open_nodes`, `peak_depth`, `propagations`,
  /// `propagators`, and `work`, a count of steps that take a nanosecond or two each. Later releases may add
  /// names.
  [[nodiscard]] std::map<std::string, uint64_t> counters() const;

 private:
  std::unique_ptr<rt::Session> session_;
};

}  // namespace becc
