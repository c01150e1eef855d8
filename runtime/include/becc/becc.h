/* The becc runtime for C and other languages. becc.hpp documents the same calls in full.
 *
 * No call prints, exits or throws. One that fails returns BECC_ERROR, or null, and becc_error says why.
 * Memory that a call returns belongs to the library. A name lasts as long as its problem, and the text of a
 * value for the thread's next 15 calls of becc_value_text. A solver's answer lasts until its next question.
 */
#ifndef BECC_BECC_H
#define BECC_BECC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct becc_problem becc_problem;
typedef struct becc_solver becc_solver;

enum { BECC_ERROR = -1, BECC_OK = 0, BECC_UNKNOWN = 0, BECC_SATISFIABLE = 1, BECC_UNSATISFIABLE = 2 };
enum { BECC_NO_OBJECTIVE = 0, BECC_MINIMIZE = 1, BECC_MAXIMIZE = 2 };

/* The message of this thread's last failure. */
const char* becc_error(void);

becc_problem* becc_load(const char* path);
becc_problem* becc_load_memory(const void* bytes, size_t size);
/* The whole file, which lasts as long as the problem. */
const void* becc_problem_bytes(const becc_problem* problem, size_t* size);
/* Its solvers stay valid. */
void becc_problem_free(becc_problem* problem);

int becc_variable_count(const becc_problem* problem, size_t* count);
int becc_find_variable(const becc_problem* problem, const char* name, size_t* variable);
const char* becc_variable_name(const becc_problem* problem, size_t variable);
/* 1 if it occurs in a constraint, else 0. */
int becc_is_constrained(const becc_problem* problem, size_t variable);
/* 1 if its values are the codes of symbols, else 0. */
int becc_is_symbolic(const becc_problem* problem, size_t variable);
/* Each 1 or 0: whether the file holds a decision graph, and the rules of its source. */
int becc_has_graph(const becc_problem* problem);
int becc_has_rules(const becc_problem* problem);
/* Range `index` of the declared domain, both ends included. Returns 1, or 0 past the last range. */
int becc_declared_range(const becc_problem* problem, size_t variable, size_t index, int64_t* low,
                        int64_t* high);
/* Of the model's objective: BECC_MINIMIZE, BECC_MAXIMIZE or BECC_NO_OBJECTIVE. */
int becc_sense(const becc_problem* problem);
int becc_find_value(const becc_problem* problem, size_t variable, const char* text, int64_t* value);
const char* becc_value_text(const becc_problem* problem, size_t variable, int64_t value);

becc_solver* becc_solver_new(const becc_problem* problem, uint64_t seed, unsigned threads);
/* The same with a limit, in bytes, on the cache of a count and on a decision graph. */
becc_solver* becc_solver_new_within(const becc_problem* problem, uint64_t seed, unsigned threads,
                                    uint64_t count_memory);
void becc_solver_free(becc_solver* solver);

/* With `equal` 0, the value is excluded. */
int becc_assume(becc_solver* solver, size_t variable, int64_t value, int equal);
/* 1 if it was assumed, else 0. */
int becc_retract(becc_solver* solver, size_t variable, int64_t value, int equal);
/* Keeps the variable from `low` to `high` until becc_retract_all. */
int becc_restrict_to(becc_solver* solver, size_t variable, int64_t low, int64_t high);
int becc_retract_all(becc_solver* solver);

/* For each question from now on; 0 is no limit. */
int becc_set_limits(becc_solver* solver, double seconds, uint64_t nodes, uint64_t fails);
/* May come from any thread. */
void becc_interrupt(becc_solver* solver);
void becc_cancel_interrupt(becc_solver* solver);
int becc_statistics(const becc_solver* solver, uint64_t* nodes, uint64_t* fails);

/* The questions. Each returns a status. */

/* If satisfiable, and unless `values` is null, points it at a value per variable. */
int becc_solve(becc_solver* solver, const int64_t** values);
/* The callback, which may be null, returns 0 to stop. The status is BECC_UNKNOWN unless `count` is the total.
 */
typedef int (*becc_solution_callback)(const int64_t* values, size_t variables, void* context);
int becc_enumerate(becc_solver* solver, becc_solution_callback callback, void* context, uint64_t* count);
/* With a `sense` of BECC_NO_OBJECTIVE, the model's own objective; else that variable. `better_than`, `start`
 * (a value per variable) and the callback may be null. The callback gets each better solution, and returns 0
 * to stop. If satisfiable, becc_best reads the best solution, and returns 1 if that is proved optimal, else
 * 0. */
typedef int (*becc_better_callback)(const int64_t* values, size_t variables, int64_t cost, void* context);
int becc_optimize(becc_solver* solver, int sense, size_t variable, const int64_t* better_than,
                  const int64_t* start, becc_better_callback callback, void* context);
int becc_best(const becc_solver* solver, const int64_t** values, int64_t* cost);
/* Returns 1 and the cost that no solution beats, or 0 if becc_optimize proved none. */
int becc_bound(const becc_solver* solver, int64_t* bound);
/* Later calls of becc_optimize stop once the cost is within either gap of the bound. `relative` is a share of
 * the larger magnitude. */
int becc_set_gaps(becc_solver* solver, int64_t absolute, double relative);
/* They also report each better solution or bound, and who found it. `cost` and `bound` are null while there
 * is none. A null callback ends the log. */
typedef void (*becc_log_callback)(int is_solution, const int64_t* cost, const int64_t* bound,
                                  const char* worker, unsigned thread, void* context);
int becc_set_log(becc_solver* solver, becc_log_callback callback, void* context);
/* After these two, becc_domain reads the values. */
int becc_propagate(becc_solver* solver);
int becc_valid_domains(becc_solver* solver);
int becc_domain(const becc_solver* solver, size_t variable, const int64_t** values, size_t* count);
/* For variables of any width. After it, becc_valid_range reads range `index` of a variable, and returns 1, or
 * 0 past the last. If `exact` is 0, only the two ends are known to be valid. */
int becc_valid_ranges(becc_solver* solver);
int becc_valid_range(const becc_solver* solver, size_t variable, size_t index, int64_t* low, int64_t* high,
                     int* exact);
/* If unsatisfiable, becc_conflict_member reads the `count` assumptions of a minimal conflict. */
int becc_conflict(becc_solver* solver, size_t* count);
int becc_conflict_member(const becc_solver* solver, size_t index, size_t* variable, int64_t* value,
                         int* equal);
/* After an unsatisfiable becc_conflict: a minimal set of `count` rules that refuse it, which becc_rule reads.
 */
int becc_conflict_rules(becc_solver* solver, size_t* count);
int becc_rule(const becc_solver* solver, size_t index, const char** file, uint32_t* line);

/* Counts are decimal digits. With BECC_UNKNOWN this one is only a lower bound. */
int becc_count(becc_solver* solver, const char** solutions);
/* `total` may be null. If satisfiable, becc_value_count reads how many solutions have a declared value; that
 * text lasts until its next call. */
int becc_value_counts(becc_solver* solver, const char** total);
int becc_value_count(becc_solver* solver, size_t variable, int64_t value, const char** solutions);
/* Draws uniform random solutions until the callback returns 0. */
int becc_sample(becc_solver* solver, uint64_t seed, becc_solution_callback callback, void* context);
/* becc_best and becc_bound read the answer. */
typedef struct becc_price {
  size_t variable;
  int64_t value;
  int64_t amount;
} becc_price;
int becc_cheapest(becc_solver* solver, const becc_price* prices, size_t count);
/* The callback gets the `wanted` cheapest solutions in order. */
int becc_ranking(becc_solver* solver, const becc_price* prices, size_t count, size_t wanted,
                 becc_better_callback callback, void* context);
/* A solver for which only solutions that cost at most that count. */
becc_solver* becc_solver_new_with_budget(const becc_problem* problem, uint64_t seed, unsigned threads,
                                         const becc_price* prices, size_t count, int64_t most);
/* The callback gets each price of an attribute, or of a column of prices, in units of 10 to the power of
 * -`places`. */
typedef void (*becc_price_callback)(const becc_price* price, unsigned places, void* context);
int becc_stored_prices(const becc_problem* problem, const char* list, becc_price_callback callback,
                       void* context);

/* becc_count and becc_sample leave out the variables in no constraint. These two range over the `count`
 * variables that they are given. */
int becc_count_over(becc_solver* solver, const size_t* variables, size_t count, const char** solutions);
int becc_sample_over(becc_solver* solver, const size_t* variables, size_t count, uint64_t seed,
                     becc_solution_callback callback, void* context);
/* Fills in all but the abstract features and the variables that rules define. `variables` has room for all.
 */
int becc_concrete_variables(const becc_problem* problem, size_t* variables, size_t* count);
/* The callback gets the products of a t-wise sample. `variables` may be null. */
int becc_cover(becc_solver* solver, unsigned strength, const size_t* variables, size_t count,
               int shrinks_until_stopped, becc_solution_callback callback, void* context);

/* As becc_conflict, for the fewest assumptions to give up. */
int becc_correction(becc_solver* solver, size_t* count);
/* Empty if the file does not hold it. It lasts as the text of a value does. */
const char* becc_rule_text(const becc_problem* problem, const char* file, uint32_t line);
/* The callback gets each finding of a health report. The first four kinds name a variable and its values from
 * `low` to `high`; values that go together share a `set`. The next two name a line. */
enum {
  BECC_DEAD,
  BECC_FORCED,
  BECC_FALSELY_OPTIONAL,
  BECC_TOGETHER,
  BECC_REDUNDANT_ROW,
  BECC_REDUNDANT_RULE,
  BECC_RULES_UNCHECKED
};
typedef struct becc_finding {
  int kind;
  size_t variable;
  int64_t low;
  int64_t high;
  size_t set;
  const char* file;
  uint32_t line;
} becc_finding;
typedef void (*becc_finding_callback)(const becc_finding* finding, void* context);
int becc_health(becc_solver* solver, becc_finding_callback callback, void* context);

#ifdef __cplusplus
}
#endif

#endif
