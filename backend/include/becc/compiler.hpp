// The becc compiler: makes a `Problem` from files, from text, or from a model in memory.
// It never prints, exits or sets a limit on the process. Any number of threads may compile at once.
#pragma once

#include <atomic>

#include "becc/becc.hpp"

namespace becc::api {
struct Statements;
}

namespace becc::compiler {

/// A remark about a source.
struct Diagnostic {
  std::string file;   ///< empty if no file is to blame
  uint32_t line = 0;  ///< 0 if no line is
  std::string message;

  /// `file:line: message`.
  [[nodiscard]] std::string text() const;
};

/// A source that cannot be read or compiled. `what()` is the diagnostic's text.
class SourceError : public Error {
 public:
  SourceError(Diagnostic diagnostic, bool is_unsupported)
      : Error(Kind::kInput, diagnostic.text()),
        diagnostic_(std::move(diagnostic)),
        is_unsupported_(is_unsupported) {}

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  /// Whether the source may be valid, but is beyond this compiler or one of its limits.
  [[nodiscard]] bool is_unsupported() const { return is_unsupported_; }

 private:
  Diagnostic diagnostic_;
  bool is_unsupported_;
};

/// `kAuto` goes by the name and the content.
enum class Format { kAuto, kXcsp, kCsv, kUvl, kDimacs, kFlatZinc };
/// Whether to keep what `Solver::rules_against` needs. `kAuto` keeps it for CSV, UVL and DIMACS.
enum class Rules { kAuto, kNever, kAlways };

struct Options {
  Format format = Format::kAuto;
  Rules rules = Rules::kAuto;
  /// Stores the decision graph, unless that takes longer than `precount_seconds`, which is a warning.
  bool precount = false;
  double precount_seconds = 60;
  /// In bytes. A table that is estimated to need more is refused; the total is not measured.
  uint64_t memory_limit = uint64_t{8} << 30;
  std::function<void(const Diagnostic&)> on_warning = {};
  /// Once this is true, compiling throws `Error` of `kStopped`: after the running pass, or at once while it
  /// counts.
  const std::atomic<bool>* stop = nullptr;
};

struct Input {
  /// The path to read, or else only what diagnostics call the text.
  std::string name;
  /// In place of the file's bytes. Like those, it may be compressed.
  std::optional<std::string> text = {};
  /// It is a variant table of forbidden rows.
  bool forbids = false;
};

/// Only variant tables, workbooks and their .rules come as several inputs. All that compiles throws
/// `SourceError`.
Problem compile(const std::vector<Input>& inputs, const Options& options = {});
Problem compile_file(const std::string& path, const Options& options = {});
Problem compile_text(std::string text, const Options& options = {});

/// Writes a .bcsp file in one step, so that a failure leaves an older one whole. Throws `std::system_error`.
void save(const Problem& problem, const std::string& path);

/// How to read the cells of a table.
struct TableOptions {
  /// The rows are the forbidden ones.
  bool forbids = false;
  /// The cell that stands for any value.
  std::optional<Value> star = {};
  /// None, or a list per column. Where that is not empty, the column's cells are positions in it.
  std::vector<std::vector<std::string>> symbols = {};
};

/// The number of a call of `Model`. It is no variable's number.
struct Line {
  uint32_t number = 0;
};

/// A problem stated call by call. Each call is one line, counted from 1, of a file named `<model>`; errors
/// and rules name those lines, and each call returns its own. Most faults show only in `compile`.
///
/// The problem has the declared variables in order, and then those that only tables name. Each of the latter
/// takes the values that its tables list, and must be in one that allows rows. Counts range over all of them.
class Model {
 public:
  Model();
  Model(Model&& other) noexcept;
  Model& operator=(Model&& other) noexcept;
  ~Model();

  Line variable(std::string name, Value low, Value high);
  Line variable(std::string name, std::vector<ValueRange> domain);
  Line symbolic_variable(std::string name, std::vector<std::string> symbols);
  /// Variables named like `name[0][1]`.
  Line array(std::string name, std::vector<size_t> dimensions, std::vector<ValueRange> domain);

  /// Copies the cells, which go row after row. A row with an integer outside a declared domain matches
  /// nothing, but an undeclared symbol is an error.
  Line table(std::vector<std::string> variables, std::span<const Value> cells, TableOptions options = {});
  /// The same for cells as a CSV file has them: `*` is any value, and an undeclared variable is an integer if
  /// all its cells are plain integers.
  Line text_table(std::vector<std::string> variables, std::span<const std::string> cells,
                  bool forbids = false);
  /// XCSP3 text: a predicate such as `le(add(x,y),z)`, or elements such as
  /// `<allDifferent>x[]</allDifferent>`.
  Line constraint(std::string text);
  /// A rule as in a .rules file, such as `frame = Cargo => motor != none`. It may define a variable.
  Line rule(std::string text);
  /// An XCSP3 expression. It replaces an earlier objective.
  Line objective(Sense sense, std::string expression);

  /// The model stays as it is, and may grow.
  [[nodiscard]] Problem compile(const Options& options = {}) const;

 private:
  std::unique_ptr<api::Statements> statements_;
};

}  // namespace becc::compiler
