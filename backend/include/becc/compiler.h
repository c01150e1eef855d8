/* The becc compiler for C and other languages. compiler.hpp documents the same calls in full.
 *
 * A becc_compiler collects either inputs or the statements of a model, and options. Use it from one thread at
 * a time. No call prints, exits or throws. One that fails returns BECC_ERROR, or null, and
 * becc_compiler_error says why. After an input, a statement or an option has been refused, every
 * becc_compiler_run fails with that error, so it is enough to check the run. Arguments are copied.
 */
#ifndef BECC_COMPILER_H
#define BECC_COMPILER_H

#include "becc/becc.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct becc_compiler becc_compiler;

/* Null if memory has run out. */
becc_compiler* becc_compiler_new(void);
void becc_compiler_free(becc_compiler* compiler);

/* With `forbids` 1, the input is a variant table of forbidden rows. */
int becc_compiler_add_file(becc_compiler* compiler, const char* path, int forbids);
int becc_compiler_add_text(becc_compiler* compiler, const char* name, const char* text, size_t size,
                           int forbids);

/* The statements of a model. Each returns its line. */
int becc_compiler_add_range(becc_compiler* compiler, const char* name, int64_t low, int64_t high);
int becc_compiler_add_values(becc_compiler* compiler, const char* name, const int64_t* values, size_t count);
int becc_compiler_add_symbols(becc_compiler* compiler, const char* name, const char* const* symbols,
                              size_t count);
int becc_compiler_add_array(becc_compiler* compiler, const char* name, const size_t* dimensions, size_t rank,
                            int64_t low, int64_t high);
/* The cells go row after row. `star` is null, or points at the cell that stands for any value. */
int becc_compiler_add_table(becc_compiler* compiler, const char* const* variables, size_t arity,
                            const int64_t* cells, size_t rows, const int64_t* star, int forbids);
int becc_compiler_add_text_table(becc_compiler* compiler, const char* const* variables, size_t arity,
                                 const char* const* cells, size_t rows, int forbids);
int becc_compiler_add_constraint(becc_compiler* compiler, const char* text);
int becc_compiler_add_rule(becc_compiler* compiler, const char* text);
/* `sense` is BECC_MINIMIZE or BECC_MAXIMIZE. */
int becc_compiler_add_objective(becc_compiler* compiler, int sense, const char* expression);

/* "auto", "xcsp", "csv", "uvl", "dimacs" or "flatzinc". */
int becc_compiler_set_format(becc_compiler* compiler, const char* format);
/* "auto", "never" or "always". */
int becc_compiler_set_rules(becc_compiler* compiler, const char* when);
/* Stores the decision graph if that takes no longer. 0, the default, stores none. */
int becc_compiler_set_precount(becc_compiler* compiler, double seconds);
int becc_compiler_set_memory_limit(becc_compiler* compiler, uint64_t bytes);

/* The caller frees the problem, and becc_problem_bytes reads its .bcsp file. */
becc_problem* becc_compiler_run(becc_compiler* compiler);
/* Stops the running becc_compiler_run, or else the next one. May come from any thread. */
void becc_compiler_interrupt(becc_compiler* compiler);

/* The message of the last failure. `file` and `line` may be null; they get "" and 0 where nothing is to
 * blame. Its texts, and a warning's, last until the compiler's next failure or run. */
const char* becc_compiler_error(const becc_compiler* compiler, const char** file, uint32_t* line);
enum { BECC_NO_FAULT = 0, BECC_BAD_INPUT = 1, BECC_UNSUPPORTED = 2, BECC_BAD_CALL = 3, BECC_STOPPED = 4 };
int becc_compiler_error_kind(const becc_compiler* compiler);
/* Warning `index` of the last run, or null past the last. */
const char* becc_compiler_warning(const becc_compiler* compiler, size_t index, const char** file,
                                  uint32_t* line);

#ifdef __cplusplus
}
#endif

#endif
